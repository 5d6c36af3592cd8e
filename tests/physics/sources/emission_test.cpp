#include "physics/sources/emission.hpp"

#include "core/random.hpp"
#include "physics/sources/activity.hpp"
#include "solver_support/setups.hpp"
#include "support/catch.hpp"

namespace arc::test {

TEST_CASE("A halo's rate follows its population's power laws and mass range") {
  HaloPopulation population{250, 100 * megayear, 0.1, 1e8, 1e12};
  const double plain = 0.1 * 250 * 1e9 * 1.98841e33 * 0.15 / (1.673533e-24 * 3.15576e15);
  CHECK(mean_halo_rate(population, 1e9, 0.15) == within(plain, 1e-9));
  CHECK(mean_halo_rate(population, 0.99e8, 0.15) == 0);
  CHECK(mean_halo_rate(population, 1e12, 0.15) == 0);
  population.efficiency_slope = 0.5;
  population.escape_slope = -2;  // would be 10, so it stops at 1
  CHECK(mean_halo_rate(population, 1e9, 0.15) == within(plain * 10 / std::sqrt(10), 1e-9));
}

TEST_CASE("Bursts emit the same photons however the time is cut, and keep the mean") {
  const Bursts bursts{0.2, 3 * megayear};
  RandomStream random(3);
  int shining = 0;
  constexpr int halos = 2000;
  for (std::uint64_t id = 0; id < halos; ++id) {
    const auto photons = [&](double start, double end) {
      return bursts.factor(burst_phase(0, {{}, 1e9, id}, 7), start, end) * (end - start);
    };
    const double start = 40 * megayear * random.uniform();
    const double cut = start + 30 * megayear * random.uniform();
    REQUIRE(photons(start, cut) + photons(cut, start + 30 * megayear) ==
            within(30 * megayear, 1e-9));
    shining += photons(0, 1e-3 * megayear) > 0 ? 1 : 0;
  }
  CHECK(shining == within(0.2 * halos, 0.15));
}

}  // namespace arc::test
