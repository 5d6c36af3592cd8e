#include "reduce/light_cone/light_cone.hpp"

#include <algorithm>
#include <exception>

namespace arc {
namespace {

/// The first ranks each hold one of `slices`; the root writes them. Collective.
void store_slices(GrowingCone& cone, std::span<const int> slices, std::vector<float>& values,
                  const Communicator& ranks) {
  const auto bytes = std::as_writable_bytes(std::span(values));
  if (!ranks.is_root() && ranks.rank() < std::ssize(slices)) ranks.send(bytes, 0);
  // The root takes every slice even after a failed write, so that no sender is left waiting.
  std::exception_ptr failure;
  for (int rank = 0; ranks.is_root() && rank < std::ssize(slices); ++rank) {
    if (rank > 0) ranks.receive(bytes, rank);
    try {
      cone.write(slices[rank], values);
    } catch (...) {
      failure = std::current_exception();
    }
  }
  ranks.together([&] {
    if (failure) std::rethrow_exception(failure);
  });
}

}  // namespace

void add_hot_slices(GrowingCone& cone, const RunDescription& run,
                    const std::vector<RunOutput>& outputs, std::size_t position,
                    const Communicator& ranks) {
  ConeSampler sampler(run, outputs);
  const std::vector<int> slices = cone.slices_before(position);
  for (std::size_t first = 0; first < slices.size(); first += ranks.size()) {
    const auto round = std::span(slices).subspan(
        first, std::min<std::size_t>(ranks.size(), slices.size() - first));
    std::vector<float> values;
    ranks.together([&] {
      if (ranks.rank() >= std::ssize(round)) return;
      const int mine = round[ranks.rank()];
      const int z = cone.slices().plane(mine);
      values = sampler.brightness(cone.slices().redshifts[mine],
                                  {{0, 0, z}, {run.cells, run.cells, z + 1}});
    });
    store_slices(cone, round, values, ranks);
  }
}

}  // namespace arc
