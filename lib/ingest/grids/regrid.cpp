#include "ingest/grids/regrid.hpp"

#include <algorithm>
#include <cmath>
#include <set>

namespace arc::ingest {

Transfers overlap_transfers(int source_cells, int target_cells) {
  // In units of 1 / (source_cells target_cells), every edge is a whole number.
  const std::int64_t source_width = target_cells;
  const std::int64_t target_width = source_cells;
  Transfers transfers;
  for (std::int64_t edge = 0; edge < source_width * target_width;) {
    const std::int64_t source = edge / source_width;
    const std::int64_t target = edge / target_width;
    const std::int64_t next = std::min((source + 1) * source_width, (target + 1) * target_width);
    transfers.push_back({static_cast<int>(source), static_cast<int>(target),
                         static_cast<double>(next - edge) / static_cast<double>(source_width)});
    edge = next;
  }
  return transfers;
}

Transfers linear_transfers(int source_cells, int target_cells) {
  const bool refines = target_cells > source_cells;
  const int fine = std::max(source_cells, target_cells);
  const int coarse = std::min(source_cells, target_cells);
  const double ratio = static_cast<double>(coarse) / fine;
  // The integral of the unit tent from minus infinity.
  const auto tent_below = [](double x) {
    const double rest = std::max(1 - std::abs(x), 0.0);
    return x < 0 ? 0.5 * rest * rest : 1 - 0.5 * rest * rest;
  };
  Transfers transfers;
  for (int cell = 0; cell < fine; ++cell) {
    const double low = cell * ratio - 0.5;
    for (int centre = static_cast<int>(std::floor(low)); centre < low + ratio + 1; ++centre) {
      const double share = tent_below(low + ratio - centre) - tent_below(low - centre);
      const int wrapped = (centre + coarse) % coarse;
      transfers.push_back(refines ? Transfer{wrapped, cell, share}
                                  : Transfer{cell, wrapped, share / ratio});
    }
  }
  std::ranges::stable_sort(transfers, {}, &Transfer::source);
  return transfers;
}

Regridder::Regridder(int source_cells, const Transfers& transfers, bool x_is_slowest, Field& target)
    : target_(target), x_is_slowest_(x_is_slowest), into_row_(target.cells) {
  Transfers along_z;
  for (const Transfer& transfer : transfers) {
    into_row_[transfer.target].push_back(transfer);
    if (target.holds_plane(transfer.target)) {
      along_z.push_back({transfer.source, transfer.target - target.box.low[2], transfer.weight});
    }
  }
  if (along_z.empty()) return;
  slow_ = x_is_slowest ? transfers : along_z;
  fast_ = x_is_slowest ? along_z : transfers;
  needed_ = {{fast_.front().source, 0, slow_.front().source},
             {fast_.back().source + 1, source_cells, slow_.back().source + 1}};
  for (Transfer& step : fast_) step.source -= needed_.low[0];
}

std::span<const Transfer> Regridder::planes_of(int source) const {
  return {std::ranges::lower_bound(slow_, source, {}, &Transfer::source),
          std::ranges::upper_bound(slow_, source, {}, &Transfer::source)};
}

void Regridder::add(int plane, const double* values) {
  const int cells = target_.cells;
  const std::size_t slow_stride = x_is_slowest_ ? 1 : target_.plane_size();
  const std::size_t fast_stride = x_is_slowest_ ? target_.plane_size() : 1;
  const int row_length = target_.box.extent(x_is_slowest_ ? 2 : 0);
  const std::span<const Transfer> planes = planes_of(plane);
#pragma omp parallel for
  for (int y = 0; y < cells; ++y) {
    std::vector<double> row(row_length);
    for (const Transfer& from : into_row_[y]) {
      const double* source = values + static_cast<std::size_t>(from.source) * needed_.extent(0);
      for (const Transfer& step : fast_) {
        row[step.target] += from.weight * step.weight * source[step.source];
      }
    }
    for (const Transfer& step : planes) {
      double* sums = target_.values.data() + step.target * slow_stride + y * cells;
      for (int cell = 0; cell < row_length; ++cell) {
        sums[cell * fast_stride] += step.weight * row[cell];
      }
    }
  }
}

void regrid(const Field& source, const Transfers& transfers, Field& target,
            const Communicator& ranks) {
  const auto source_owners = plane_owners(source.cells, ranks);
  const auto target_owners = plane_owners(target.cells, ranks);
  std::set<std::pair<int, int>> sent;
  std::vector<std::vector<double>> outgoing(ranks.size());
  for (const Transfer& transfer : transfers) {
    const int to = target_owners[transfer.target];
    if (source.holds_plane(transfer.source) && to != ranks.rank() &&
        sent.emplace(transfer.source, to).second) {
      const double* plane = source.plane(transfer.source);
      outgoing[to].insert(outgoing[to].end(), plane, plane + source.plane_size());
    }
  }
  const auto incoming = ranks.exchange(outgoing);
  std::vector<std::size_t> taken(ranks.size());
  Regridder regridder(source.cells, transfers, false, target);
  for (int z = 0; z < source.cells; ++z) {
    if (!regridder.needs(z)) continue;
    const int from = source_owners[z];
    regridder.add(z, from == ranks.rank() ? source.plane(z)
                                          : &incoming[from][taken[from]++ * source.plane_size()]);
  }
}

}  // namespace arc::ingest
