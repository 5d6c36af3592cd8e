// The expected values are from an independent calculation of the same equations.

#include <cmath>

#include "../synthetic.hpp"
#include "reduce/signal/global_signal.hpp"
#include "reduce/signal/lyman_alpha.hpp"
#include "support/catch.hpp"

namespace arc {
namespace {

const Cosmology spin_cosmology{0.6766, 0.3111, 0.049, 1 - 0.3111};

}  // namespace

TEST_CASE("The spin temperature is the CMB's without coupling, and the gas's with much of it") {
  const double hubble = spin_cosmology.hubble_rate(19);
  CHECK(spin_temperature({19, hubble, 300, 0, 0, 0}) == Approx(2.7255 * 20));
  CHECK(spin_temperature({19, hubble, 300, 1e6, 0, 0}) == within(300, 1e-6));
  CHECK(spin_temperature({19, hubble, 9, 1e-3, 0, 1e-2}) == within(9, 1e-6));
}

TEST_CASE("The spin temperature has its reference values") {
  const auto [z, kinetic, density, electrons, light, expected] =
      GENERATE(table<double, double, double, double, double, double>({
          {40, 33, 0.0131876, 0.0002, 0, 89.4768},
          {20, 9.3, 0.00177203, 0.0002, 0, 56.7269},
          {20, 9.3, 0.00177203, 0.0002, 1e-10, 19.9055},
          {15, 5.5, 0.000783744, 0.0002, 1e-09, 6.21127},
          {12, 30, 0.000420382, 0.001, 1e-10, 32.2434},
          {10, 300, 0.000254678, 0.01, 1e-09, 196.086},
          {8, 5000, 0.00013949, 0.1, 0, 29.1339},
      }));
  CHECK(spin_temperature({z, spin_cosmology.hubble_rate(z), kinetic, density, electrons, light}) ==
        within(expected, 1e-4));
}

TEST_CASE("Steady star formation makes the reference Lyman-alpha background") {
  for (const auto& [z, expected] : {std::pair{8.0, 1.66991e-10}, {20.0, 5.95854e-10}}) {
    CHECK(lyman_alpha_background(
              spin_cosmology, [](double) { return 1e-3; }, z) == within(expected, 2e-3));
  }
}

TEST_CASE("The mean spin temperature at an output is that of its cells") {
  const RunDescription run = test::planck_box(6);
  SpinHistory spin(
      run, [](double z) { return std::exp(-0.6 * z); }, XRaySources{}, 9);
  const SlabField density =
      test::make_field(6, [](double x, double y, double) { return x * y / 9; });
  const SlabField neutral = test::make_field(6, test::noise(3));
  spin.add_output(11, SpinHistory::masses_by_density(density, density));
  spin.add_output(10, SpinHistory::masses_by_density(density, neutral));
  SlabField coldness = density;
  spin.to_coldness(coldness, 10);
  double sum = 0;
  double mass = 0;
  for (std::size_t i = 0; i < density.values.size(); ++i) {
    mass += density.values[i] * neutral.values[i];
    sum += density.values[i] * neutral.values[i] * coldness.values[i];
  }
  CHECK(spin.mean_coldness(10) == within(sum / mass, 1e-6));
  CHECK(coldness.values.front() > coldness.values.back());  // voids are colder
}

TEST_CASE("Star formation before the start follows its shape, and meets the run's") {
  const auto rate = star_formation_history({10, 8}, {2, 8}, [](double z) { return std::exp(-z); });
  CHECK(rate(9) == Approx(4));
  CHECK(rate(40) == within(2 * std::exp(-30), 1e-9));
  CHECK(star_formation_history({10, 8}, {0, 8}, {})(12) < 1e-100);
}

}  // namespace arc
