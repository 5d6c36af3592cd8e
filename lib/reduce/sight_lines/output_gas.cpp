#include "reduce/sight_lines/output_gas.hpp"

#include <cmath>

#include "core/constants.hpp"
#include "core/errors.hpp"
#include "fourier/grid_filter.hpp"
#include "physics/structure/matter_share.hpp"
#include "reduce/sight_lines/lines.hpp"
#include "reduce/stored_fields.hpp"

namespace arc {

double cell_speed(const RunDescription& run, double redshift) {
  return run.cosmology->hubble_rate(redshift) * run.box_size / run.cells / (1 + redshift) / 1e5;
}

double growth_rate(const Cosmology& cosmology, double redshift) {
  return std::pow(matter_share(cosmology, redshift), 5.0 / 9);
}

LinearFlow::LinearFlow(SlabField overdensity, const RunDescription& run, double redshift)
    : potential_(std::move(overdensity)),
      periodic_(run.periodic),
      scale_(-growth_rate(*run.cosmology, redshift) * cell_speed(run, redshift)) {
  for (float& value : potential_.values) value -= 1;
  const Box box = potential_.box();
  potential_.values = GridFilter(run.cells, run.periodic, potential_.ranks)
                          .solve_poisson({box, std::move(potential_.values)}, box)
                          .values;
}

std::vector<float> LinearFlow::velocity(int axis) const {
  const int cells = potential_.cells;
  const Lines lines(cells, axis, potential_.ranks);
  std::vector<float> values = potential_.values;
  lines.from_slab(values);
#pragma omp parallel for
  for (int sheet = 0; sheet < lines.sheets(); ++sheet) {
    const std::vector<float> potential = lines.sheet(values, sheet);
    std::vector<float> slopes(potential.size());
    for (std::size_t start = 0; start < slopes.size(); start += cells) {
      for (int i = 0; i < cells; ++i) {
        const int behind = i > 0 ? i - 1 : periodic_ ? cells - 1 : 0;
        const int ahead = i + 1 < cells ? i + 1 : periodic_ ? 0 : i;
        slopes[start + i] = scale_ / 2 * (potential[start + ahead] - potential[start + behind]);
      }
    }
    lines.set_sheet(values, sheet, slopes);
  }
  return values;
}

EpochShares velocity_shares(const RunDescription& run, const RunOutput& output,
                            const std::vector<EpochFile>& epochs) {
  if (epochs.empty() || !run.cosmology) return {};
  const double now = run.cosmology->age(output.redshift);
  const auto time = [&](std::size_t epoch) { return epochs[epoch].header().time; };
  std::size_t later = 0;
  while (later + 1 < epochs.size() && time(later) < now) ++later;
  const double share =
      later == 0 ? 1 : std::min((now - time(later - 1)) / (time(later) - time(later - 1)), 1.0);
  constexpr double negligible = 1e-6;
  EpochShares shares;
  if (share > negligible) shares.emplace_back(&epochs[later], share);
  if (share < 1 - negligible) shares.emplace_back(&epochs[later - 1], 1 - share);
  const auto moves = [](const auto& part) { return part.first->has_velocity(); };
  return std::ranges::all_of(shares, moves) ? shares : EpochShares();
}

OutputGas::OutputGas(const RunDescription& run, const RunOutput& output,
                     const std::vector<EpochFile>& epochs, Communicator ranks)
    : run_(run),
      output_(output),
      ranks_(std::move(ranks)),
      shares_(velocity_shares(run, output, epochs)) {}

const StateFileReader& OutputGas::state() const {
  if (!state_) ranks_.together([&] { state_.emplace(output_.path); });
  return *state_;
}

SlabField OutputGas::read(const std::string& field) const {
  SlabField values{ranks_, run().cells};
  const StateFileReader& file = state();
  ranks_.together([&] { values.values = read_field(file, field, values.box()); });
  return values;
}

SlabField OutputGas::overdensity() const {
  SlabField density = read("n_H");
  const double scale = output_.mean_density > 0 ? 1 / output_.mean_density : 0;
  for (float& value : density.values) value = static_cast<float>(value * scale);
  return density;
}

std::vector<float> OutputGas::velocity(int axis) {
  if (shares_.empty()) {
    if (!flow_) flow_.emplace(overdensity(), run(), redshift());
    return flow_->velocity(axis);
  }
  const Box box = Lines(run().cells, axis, ranks_).box();
  std::vector<float> sum(box.volume());
  ranks_.together([&] {
    for (const auto& [epoch, share] : shares_) {
      const std::vector<float> values = epoch->velocity(axis, box);
      if (!std::ranges::all_of(values, [](float value) { return std::isfinite(value); })) {
        reject("{}: its velocities are not all finite; run arc-ingest again",
               epoch->path().string());
      }
      for (std::size_t i = 0; i < sum.size(); ++i) sum[i] += static_cast<float>(share * values[i]);
    }
  });
  return sum;
}

SlabField product_of(SlabField field, const SlabField& factor) {
  for (std::size_t i = 0; i < field.values.size(); ++i) field.values[i] *= factor.values[i];
  return field;
}

}  // namespace arc
