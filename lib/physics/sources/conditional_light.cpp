#include "physics/sources/conditional_light.hpp"

#include <algorithm>
#include <cmath>

#include "core/constants.hpp"
#include "physics/sources/emission.hpp"
#include "physics/sources/galaxies.hpp"

namespace arc {
namespace {

double rate_in(const LinearTheory& theory, const HaloPopulation& population, double mass) {
  return mean_halo_rate(population, mass, theory.cosmology().omega_b / theory.cosmology().omega_m);
}

}  // namespace

double emissivity_of(const HaloPopulation& population, const MassFunction& halos,
                     const LinearTheory& theory, double growth) {
  return halos.total(growth, [&](double mass) {
    return active_share(population, mass) * rate_in(theory, population, mass);
  });
}

double volume_of_window(double variance) {
  return 4 * constants::pi / 3 * std::pow(5 * variance, 1.5);
}

double least_window_variance(const LinearTheory& theory, const UnresolvedHalos& halos,
                             const HaloPopulation& population, double redshift) {
  const double growth = theory.growth(redshift);
  const double low = std::max(halos.min_mass, population.min_mass);
  const auto light_below = [&](double mass) {
    const MassFunction function(theory, halos.multiplicity, low,
                                std::min(mass, population.max_mass));
    return emissivity_of(with_unit_light(population), function, theory, growth);
  };
  if (low >= halos.below) return 0;
  const double most_light = 0.9 * light_below(unbounded);
  double top = low;
  while (top < halos.below && light_below(top) < most_light) top *= 1.2;
  // A region holds halos of up to half its mass, and an underdense one weighs less.
  const double volume = 4 * std::min(top, halos.below) / theory.matter_density();
  return std::pow(volume / volume_of_window(1), 2.0 / 3);
}

ConditionalLight::ConditionalLight(const LinearTheory& theory, const Multiplicity& form,
                                   const HaloPopulation& population, double low, double high,
                                   double volume)
    : turnovers_{population.stars ? population.stars->turnover_mass : 0} {
  if (population.stars && population.stars->photoheating) {
    constexpr double highest_turnover = 1e12;
    const double step =
        std::log(std::max(highest_turnover / turnovers_[0], 2.0)) / (turnover_nodes - 1);
    for (int i = 1; i < turnover_nodes; ++i)
      turnovers_.push_back(turnovers_[0] * std::exp(i * step));
    per_turnover_ = static_cast<float>(1 / turnovers_[0]);
    per_turnover_step_ = static_cast<float>(1 / step);
  }
  for (int i = 0; i < density_nodes; ++i) {
    const double overdensity = kernel::LightTable::least_density *
                               std::exp(i / double{kernel::LightTable::per_density_step});
    halos_.push_back({{theory, form, low, high, volume, overdensity}});
  }
  halos_.push_back({{theory, form, low, high}});
  const HaloPopulation lit = with_unit_light(population);
  for (Halos& halos : halos_) {
    for (const double mass : halos.function.masses()) {
      const double rate = rate_in(theory, lit, mass);
      for (const double turnover : turnovers_) {
        halos.rates.push_back(rate * active_share(turnover, mass));
      }
    }
  }
  log_ratio_.resize(turnovers_.size() * density_nodes);
}

std::vector<double> ConditionalLight::emissivities(const Halos& halos, double growth) const {
  std::vector<double> sums(turnovers_.size());
  const double* rate = halos.rates.data();
  for (const double count : halos.function.counts(growth)) {
    for (double& sum : sums) sum += count * *rate++;
  }
  return sums;
}

void ConditionalLight::move_to(double growth) {
  constexpr double widest = 1e26;  // well within a float
  const double mean = emissivities(halos_.back(), growth)[0];
#pragma omp parallel for schedule(dynamic, 8)
  for (int density = 0; density < density_nodes; ++density) {
    const std::vector<double> light = emissivities(halos_[density], growth);
    for (std::size_t turnover = 0; turnover < light.size(); ++turnover) {
      const double ratio = mean > 0 ? light[turnover] / mean : 0;
      log_ratio_[turnover * density_nodes + density] =
          static_cast<float>(std::log(std::clamp(ratio, 1 / widest, widest)));
    }
  }
}

}  // namespace arc
