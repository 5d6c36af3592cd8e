#include "physics/sources/galaxies.hpp"

#include <array>

#include "physics/sources/conditional_light.hpp"
#include "physics/sources/luminosity_function.hpp"
#include "solver_support/park_galaxies.hpp"
#include "support/catch.hpp"

namespace arc::test {
namespace {

double light_of(const MassFunction& halos, double redshift) {
  const LinearTheory& theory = planck_universe();
  return pace_of(park_galaxies(), theory.cosmology(), redshift) *
         emissivity_of(park_galaxies(), halos, theory, theory.growth(redshift));
}

std::vector<double> phi_of(const HaloPopulation& galaxies, double redshift) {
  LuminosityFunction function;
  function.add(planck_universe(), {}, galaxies, redshift,
               [&](double mass) { return active_share(galaxies, mass); });
  return function.phi;
}

kernel::LightTable view_of(const ConditionalLight& light) {
  const std::vector<float>& values = light.log_ratios();
  return light.table(DeviceSpan<const float>::vouch_for(values.data(), values.size()));
}

}  // namespace

TEST_CASE("The galaxies' mean emissivity matches an independent calculation") {
  for (const auto& [z, low, high, first, second] :
       {std::array{6.0, 1e6, 1e16, 5.03845e50, 5.61294e50},
        {8.0, 1e8, 1e9, 7.16236e49, 8.01772e49},
        {10.0, 1e9, 1e16, 7.23656e49, 7.73847e49},
        {15.0, 1e10, 1e16, 4.74822e46, 4.10043e46}}) {
    CHECK(light_of({planck_universe(), sheth_tormen, low, high}, z) == within(first, 3e-3));
    CHECK(light_of({planck_universe(), jenkins, low, high}, z) == within(second, 3e-3));
  }
}

TEST_CASE("A region's emissivity, and its table, match an independent calculation") {
  const LinearTheory& theory = planck_universe();
  ConditionalLight table(theory, sheth_tormen, park_galaxies(), 1e8, 1e10, 8);
  for (const auto& [z, overdensity, expected] : {std::array{6.0, 0.3, 1.85911e47},
                                                 {6.0, 1.0, 2.56723e50},
                                                 {6.0, 100.0, 3.94459e52},
                                                 {10.0, 0.5, 1.02931e47},
                                                 {10.0, 2.0, 9.32628e50}}) {
    CHECK(light_of({theory, sheth_tormen, 1e8, 1e10, 8, overdensity}, z) == within(expected, 3e-3));
    table.move_to(theory.growth(z));
    CHECK(kernel::RegionLight(view_of(table), static_cast<float>(overdensity)).unheated() *
              light_of({theory, sheth_tormen, 1e8, 1e10}, z) ==
          within(expected, 0.015));
  }
  CHECK(kernel::RegionLight(view_of(table), 0).unheated() == 0);
  CHECK(kernel::RegionLight(view_of(table), 4000).unheated() ==
        within(4 * kernel::RegionLight(view_of(table), 1000).unheated(), 1e-5));
}

TEST_CASE("A heated region shines as galaxies with that turnover mass would") {
  const LinearTheory& theory = planck_universe();
  HaloPopulation galaxies = park_galaxies();
  galaxies.stars->photoheating = true;
  ConditionalLight table(theory, sheth_tormen, galaxies, 1e7, 1e11, 40);
  const double growth = theory.growth(7);
  table.move_to(growth);
  const double mean = emissivity_of(galaxies, {theory, sheth_tormen, 1e7, 1e11}, theory, growth);
  RandomStream random(4);
  for (int trial = 0; trial < 20; ++trial) {
    const auto overdensity = static_cast<float>(0.6 + 3 * random.uniform());
    const auto turnover = static_cast<float>(5.1e8 * std::exp(3 * random.uniform()));
    galaxies.stars->turnover_mass = turnover;
    const MassFunction halos(theory, sheth_tormen, 1e7, 1e11, 40, overdensity);
    CHECK(kernel::RegionLight(view_of(table), overdensity)
                  .heated(view_of(table).turnover_place(turnover)) *
              mean ==
          within(emissivity_of(galaxies, halos, theory, growth), 0.01));
  }
}

TEST_CASE("The critical mass is Sobacchi and Mesinger's") {
  const CriticalMass at_seven(7);
  // 3e9 x 0.3^0.17 x 0.8^-2.1 x (1 - (8/11)^2)^2.5
  CHECK(at_seven(CriticalMass::strength(3e-13F), 11) == within(5.949e8, 1e-3));
  CHECK(at_seven(1, 8) == 0);
  CHECK(at_seven(1, 0) == 0);
}

TEST_CASE("The luminosity function matches an independent calculation") {
  for (const auto& [z, magnitude, expected] : {std::array{6.0, -22.0, 6.54608e-5},
                                               {7.0, -18.0, 2.79766e-3},
                                               {8.0, -12.0, 0.165193},
                                               {10.0, -22.0, 3.81861e-7}}) {
    CHECK(phi_of(park_galaxies(), z)[std::lround(2 * (magnitude + 25))] == within(expected, 3e-3));
  }
}

TEST_CASE("Scatter keeps the mean star formation, and brightens the bright end") {
  HaloPopulation galaxies = park_galaxies();
  const std::vector<double> sharp = phi_of(galaxies, 8);
  galaxies.stars->scatter = 0.3;
  const std::vector<double> scattered = phi_of(galaxies, 8);
  const auto light = [](const std::vector<double>& phi) {
    double sum = 0;
    for (int bin = 0; bin < LuminosityFunction::bins; ++bin) {
      sum += phi[bin] * std::pow(10, -0.4 * LuminosityFunction::magnitude(bin));
    }
    return sum;
  };
  CHECK(light(scattered) == within(light(sharp), 2e-3));
  CHECK(scattered[4] > 1.5 * sharp[4]);

  constexpr int count = 20000;
  double mean = 0;
  double squares = 0;
  for (int id = 0; id < count; ++id) {
    const double factor = scatter_factor(*galaxies.stars, 1, id);
    mean += factor / count;
    squares += std::pow(std::log10(factor) + 0.1036, 2) / count;
  }
  CHECK(mean == within(1, 0.02));
  CHECK(std::sqrt(squares) == within(0.3, 0.02));
}

}  // namespace arc::test
