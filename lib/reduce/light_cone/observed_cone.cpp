#include "reduce/light_cone/observed_cone.hpp"

#include <boost/filesystem/operations.hpp>
#include <fstream>

#include "core/errors.hpp"
#include "io/files/durable_file.hpp"
#include "reduce/brightness.hpp"

namespace arc {

ObservedCone::ObservedCone(Workplace& place, Basis basis, const RunDescription& run,
                           const std::vector<RunOutput>& outputs, int max_slices,
                           Communicator ranks)
    : place_(place),
      run_(run),
      ranks_(std::move(ranks)),
      cone_(place, "light_cone_observed.h5", std::move(basis), run, outputs, max_slices, ranks_) {
  const std::size_t taken = cone_.taken();
  if (taken == 0 || taken == outputs.size()) return;
  if (ranks_.any(ranks_.is_root() && !fs::exists(planes_left_by(taken - 1)))) cone_.start_again();
}

Path ObservedCone::planes_left_by(std::size_t position) const {
  return place_.work_file(fmt::format("observed_planes_{}", position % 2));
}

void ObservedCone::add(std::size_t position, const ObservedSignal& signal,
                       const RedshiftFunction& coldness) {
  struct Uses {
    std::vector<int> slices;  ///< before this output
    bool later = false;
  };
  std::map<int, Uses> planes;
  for (const int slice : cone_.slices_before(position)) {
    planes[cone_.slices().plane(slice)].slices.push_back(slice);
  }
  for (const int slice : cone_.slices_before(position + 1)) {
    planes[cone_.slices().plane(slice)].later = true;
  }

  std::ifstream source;
  std::ofstream store;
  if (ranks_.is_root()) {
    if (position > 0) source.open(planes_left_by(position - 1).string(), std::ios::binary);
    store.open(partial_name(planes_left_by(position)).string(), std::ios::binary);
  }
  const bool has_cold = ranks_.any(!signal.cold.values.empty());
  for (const auto& entry : planes) {
    const Uses& uses = entry.second;
    const std::vector<float> own = gather_plane(signal, entry.first, has_cold);
    ranks_.on_root([&] {
      const auto bytes = static_cast<std::streamsize>(own.size() * sizeof(float));
      if (uses.later) store.write(reinterpret_cast<const char*>(own.data()), bytes);
      if (uses.slices.empty()) return;
      std::vector<float> earlier(own.size());
      if (!source.read(reinterpret_cast<char*>(earlier.data()), bytes)) {
        fail("{}: cannot be read; remove it, and run again", planes_left_by(position - 1).string());
      }
      for (const int slice : uses.slices) write_slice(slice, earlier, own, coldness);
    });
  }
  ranks_.on_root([&] {
    store.close();
    if (!store) {
      fail("{}: cannot be written; check the free space and permissions, then run again",
           planes_left_by(position).string());
    }
    publish(planes_left_by(position));
  });
  cone_.advance();
}

std::vector<float> ObservedCone::gather_plane(const ObservedSignal& signal, int plane,
                                              bool has_cold) const {
  int owner = 0;
  while (slab(run_.cells, ranks_.size(), owner).high[2] <= plane) ++owner;
  if (owner != ranks_.rank() && !ranks_.is_root()) return {};
  const std::size_t size = signal.neutral.plane_size();
  std::vector<float> values(has_cold ? 2 * size : size);
  const auto bytes = std::as_writable_bytes(std::span(values));
  if (owner != ranks_.rank()) {
    ranks_.receive(bytes, owner);
    return values;
  }
  const int index = plane - signal.neutral.box().low[2];
  std::ranges::copy(signal.neutral.plane(index), values.data());
  if (has_cold) std::ranges::copy(signal.cold.plane(index), values.data() + size);
  if (!ranks_.is_root()) ranks_.send(bytes, 0);
  return values;
}

void ObservedCone::write_slice(int slice, std::span<const float> earlier,
                               std::span<const float> later, const RedshiftFunction& coldness) {
  const double z = cone_.slices().redshifts[slice];
  const double brightness = neutral_brightness(*run_.cosmology, run_.helium_mass_fraction, z);
  const double share = cone_.place_of(slice).share;
  const double mean_coldness = coldness(z);
  const std::size_t size = std::size_t{1} * run_.cells * run_.cells;
  std::vector<float> values(size);
  for (const auto& [plane, weight] : {std::pair{earlier, 1 - share}, {later, share}}) {
    add_signal(values, plane.first(size), plane.subspan(size), brightness * weight, mean_coldness);
  }
  cone_.write(slice, values);
}

}  // namespace arc
