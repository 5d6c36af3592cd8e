#include <numeric>

#include "core/random.hpp"
#include "cpu/cpu_device.hpp"
#include "cuda/cuda_device.hpp"
#include "evolve/light/rays/ray_pass.hpp"
#include "evolve/ranks/device_choice.hpp"
#include "solver_support/setups.hpp"
#include "support/catch.hpp"

namespace arc::test {
namespace {

struct Traced {
  std::vector<float> flux;
  double accounted = 0;  ///< absorbed, escaped or left at the end
  double segments = 0;
};

/// One pass of a few sources through seeded opacities that span six decades.
Traced trace_random_box(Device& device, std::uint64_t seed) {
  RandomStream random(seed);
  Problem problem{5 + static_cast<int>(seed * 7 % 12), 1, seed % 2 == 0};
  Spectrum spectrum = black_body(1e5);
  spectrum.bins = std::array{1, 3, 8, 10}[seed % 4];
  problem.rays.thin_approximation = seed % 3 == 0;
  const FrequencyBins bins({spectrum}, 0);
  const Decomposition decomposition(problem.cells, problem.periodic, {}, {});
  RadiationField fields(device, decomposition.domain(), bins.count());
  std::vector<float> opacity(box_of(decomposition.domain().stored).volume() *
                             fields.view().bin_stride);
  const double largest = problem.rays.thin_approximation ? -1.8 : seed % 5 - 2.0;
  for (float& value : opacity) value = std::pow(10, largest - 6 * random.uniform());
  device.upload(fields.view().opacity.data(), opacity.data(), opacity.size() * sizeof(float));

  Shining shining{.total_rate = 3, .has_rays = true};
  for (std::uint64_t key = 0; key < 3; ++key) {
    Emitter& emitter = shining.emitters.emplace_back(Emitter{{}, 1, key});
    for (double& x : emitter.position) x = key == 0 ? 0 : problem.cells * random.uniform();
  }
  shining.emitters[1].beam = static_cast<BeamShape>(seed % 4);
  shining.emitters[1].open_fraction = 0.1;
  problem.rays.flux_limit = seed % 5;
  Delivery result{0, 0, std::vector<double>(bins.count())};
  RayPass(problem, bins, device, decomposition, fields).carry({shining, seed}, result);

  Traced traced{{}, result.escaped + result.faded, result.segments};
  for (int b = 0; b < bins.count(); ++b) {
    const std::vector<float> flux = fields.copy_flux(b).to_host();
    traced.flux.insert(traced.flux.end(), flux.begin(), flux.end());
    traced.accounted += result.reached_length[b];
    for_each_cell(problem.cells, {}, [&](std::size_t i, const Vector3& centre, double) {
      const auto place = decomposition.domain().stored.offset(
          static_cast<int>(centre[0]), static_cast<int>(centre[1]), static_cast<int>(centre[2]));
      traced.accounted += flux[i] * opacity[place * fields.view().bin_stride + b];
    });
  }
  return traced;
}

void check_same_as_cpu(const std::function<std::unique_ptr<Device>()>& make) {
  for (std::uint64_t seed = 0; seed < 6; ++seed) {
    const Traced expected = trace_random_box(*make_cpu_device(), seed);
    const Traced found = trace_random_box(*make(), seed);
    CHECK(found.segments == expected.segments);
    CHECK(mean_difference(found.flux, expected.flux) < 1e-9 * mean_of(expected.flux));
  }
}

}  // namespace

// Only a back end's own arrays can be handed to a kernel.
static_assert(!std::is_constructible_v<DeviceSpan<float>, float*> &&
              !std::is_constructible_v<DeviceSpan<float>, float*, std::size_t> &&
              !std::is_constructible_v<DeviceSpan<float>, std::span<float>> &&
              !std::is_assignable_v<decltype(kernel::MeasureRate::rate)&, float*>);

TEST_CASE("A pass accounts for every photon, whatever the opacities") {
  for (std::uint64_t seed = 0; seed < 30; ++seed) {
    CAPTURE(seed);
    CHECK(trace_random_box(*make_cpu_device(), seed).accounted == within(1, 1e-5));
  }
}

TEST_CASE("Every instruction set traces the same rays") {
  for (const std::string& name : instruction_sets()) {
    CAPTURE(name);
    check_same_as_cpu([&] { return make_cpu_device(name); });
  }
  CHECK_THROWS_WITH(make_cpu_device("mmx"), ContainsSubstring("scalar"));
}

TEST_CASE("A sub-volume too wide for 32-bit offsets is refused before anything is allocated") {
  const kernel::Domain slab = make_domain(2048, true, {{}, {2048, 2048, 8}});
  CHECK_NOTHROW(make_cpu_device()->room_for(slab, 4));
  CHECK_THROWS_WITH(make_cpu_device()->room_for(slab, 256), ContainsSubstring("too wide"));
}

TEST_CASE("The CUDA back end drops no ray when its queue overflows") {
  if (!has_cuda_host()) {
    CHECK_THROWS_WITH(make_cuda_host_device(), ContainsSubstring("built without"));
    return;
  }
  check_same_as_cpu([] { return make_cuda_host_device(16); });
  CHECK_THROWS_WITH(require_room(*make_cuda_host_device(), {}, {}, 4, 1e18),
                    ContainsSubstring("on the device, but"));
}

}  // namespace arc::test
