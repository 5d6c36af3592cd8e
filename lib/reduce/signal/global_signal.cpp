#include "reduce/signal/global_signal.hpp"

#include <algorithm>
#include <cmath>

#include "reduce/brightness.hpp"
#include "reduce/distributions/plane_sums.hpp"
#include "reduce/interpolate.hpp"
#include "reduce/signal/lyman_alpha.hpp"

namespace arc {
namespace {

// Densities are tabulated at nodes that are evenly spaced in ln Delta.
constexpr int density_nodes = 161;
constexpr int mean_density_node = 70;
constexpr double density_node_step = 0.1;

struct NodePlace {
  int node;
  double beyond;  ///< from 0 to 1

  explicit NodePlace(float overdensity) {
    const double place =
        std::clamp(std::log(std::max(overdensity, 1e-30F)) / density_node_step + mean_density_node,
                   0.0, density_nodes - 1.0);
    node = std::min(static_cast<int>(place), density_nodes - 2);
    beyond = place - node;
  }
};

double coldness_at(SpinConditions gas, int node, double growth) {
  const double ln_density = (node - mean_density_node) * density_node_step * growth;
  gas.density *= std::exp(ln_density);
  gas.temperature += NeutralGas::unheated_temperature(gas.redshift) * std::expm1(0.58 * ln_density);
  return constants::cmb_temperature * (1 + gas.redshift) / spin_temperature(gas);
}

/// From `first` down to `last`, evenly in ln(1 + z).
std::vector<double> table_redshifts(double first, double last) {
  const double span = std::log((1 + first) / (1 + last));
  const int steps = 1 + static_cast<int>(span / 0.005);
  std::vector<double> redshifts;
  for (int step = steps; step >= 0; --step) {
    redshifts.push_back(last + (1 + last) * std::expm1(span * step / steps));
  }
  return redshifts;
}

}  // namespace

SpinHistory::SpinHistory(const RunDescription& run, RedshiftFunction star_formation,
                         const std::optional<XRaySources>& x_rays, double last_redshift)
    : run_(run),
      star_formation_(std::move(star_formation)),
      gas_(run, star_formation_, x_rays, last_redshift),
      atoms_{{run.start_redshift, run.start_redshift, std::vector<double>(density_nodes)}} {
  atoms_[0].masses[mean_density_node] = 1;
}

std::vector<double> SpinHistory::masses_by_density(const SlabField& overdensity,
                                                   const SlabField& neutral_fraction) {
  return sum_over_planes(overdensity.planes(), 2 * density_nodes, overdensity.ranks,
                         [&](int index, std::span<double> masses) {
                           const auto densities = overdensity.plane(index);
                           const auto fractions = neutral_fraction.plane(index);
                           for (std::size_t i = 0; i < densities.size(); ++i) {
                             const NodePlace place(densities[i]);
                             const double above = densities[i] * place.beyond;
                             const double below = densities[i] - above;
                             masses[place.node] += below * fractions[i];
                             masses[place.node + 1] += above * fractions[i];
                             masses[density_nodes + place.node] += below;
                             masses[density_nodes + place.node + 1] += above;
                           }
                         });
}

void SpinHistory::add_output(double redshift, const std::vector<double>& masses) {
  const auto middle = masses.begin() + density_nodes;
  if (atoms_.size() == 1) atoms_[0] = {run_.start_redshift, redshift, {middle, masses.end()}};
  atoms_.push_back({redshift, redshift, {masses.begin(), middle}});
}

std::vector<double> SpinHistory::conditions(double redshift) const {
  const SpinConditions gas = mean_gas(redshift);
  return {gas.temperature, gas.electrons, gas.lyman_alpha};
}

SpinConditions SpinHistory::mean_gas(double redshift) const {
  const Cosmology& cosmology = *run_.cosmology;
  return {redshift,
          cosmology.hubble_rate(redshift),
          gas_.temperature(redshift),
          cosmology.mean_hydrogen_density(run_.helium_mass_fraction) * std::pow(1 + redshift, 3),
          gas_.electrons(redshift),
          lyman_alpha_background(cosmology, star_formation_, redshift)};
}

double SpinHistory::mean_coldness(double redshift) const {
  std::size_t later = 0;
  while (later + 1 < atoms_.size() && atoms_[later].redshift > redshift) ++later;
  const Atoms& before = atoms_[later == 0 ? 0 : later - 1];
  const Atoms& after = atoms_[later];
  const double gap = before.redshift - after.redshift;
  const double share = gap > 0 ? std::min((before.redshift - redshift) / gap, 1.0) : 1;

  const SpinConditions gas = mean_gas(redshift);
  double sum = 0;
  double total = 0;
  for (const auto& [atoms, weight] : {std::pair{&before, 1 - share}, {&after, share}}) {
    const double growth = (1 + atoms->density_redshift) / (1 + redshift);
    for (int node = 0; node < density_nodes; ++node) {
      const double mass = weight * atoms->masses[node];
      if (mass > 0) sum += mass * coldness_at(gas, node, growth);
      total += mass;
    }
  }
  return total > 0 ? sum / total : coldness_at(gas, mean_density_node, 1);
}

RedshiftFunction SpinHistory::mean_coldness_between(double earlier, double later) const {
  const std::vector<double> redshifts = table_redshifts(earlier, later);
  std::vector<double> coldness = redshifts;
  for (double& value : coldness) value = mean_coldness(value);
  return [redshifts, coldness](double z) { return interpolate(redshifts, coldness, z); };
}

void SpinHistory::to_coldness(SlabField& overdensity, double redshift) const {
  const SpinConditions gas = mean_gas(redshift);
  std::vector<double> coldness(density_nodes);
  for (int node = 0; node < density_nodes; ++node) coldness[node] = coldness_at(gas, node, 1);
#pragma omp parallel for
  for (float& value : overdensity.values) {
    const NodePlace place(value);
    const double below = coldness[place.node];
    value = static_cast<float>(below + (coldness[place.node + 1] - below) * place.beyond);
  }
}

EcsvTable SpinHistory::table(const std::vector<double>& redshifts,
                             const std::vector<double>& neutral) const {
  EcsvTable table;
  table.columns = {{"redshift", "", "From before the run's start"},
                   {"frequency", "MHz", "As observed"},
                   {"star_formation_rate", "solMass / (yr Mpc3)", "Comoving"},
                   {"J_alpha", "1 / (s cm2 Hz sr)", "Lyman-alpha photons"},
                   {"kinetic_temperature", "K", "Of neutral gas at the mean density"},
                   {"x_e", "", "Electrons per hydrogen nucleus in that gas"},
                   {"spin_temperature", "K", "Harmonic mean over the hydrogen atoms"},
                   {"global_signal", "mK", "Mean 21-cm signal, with that spin temperature"}};
  const double first = std::max(NeutralGas::first_redshift, redshifts.front());
  for (const double z : table_redshifts(first, redshifts.back())) {
    const SpinConditions gas = mean_gas(z);
    const double coldness = mean_coldness(z);
    table.add_row({z, rest_frequency_21cm / (1 + z), star_formation_(z), gas.lyman_alpha,
                   gas.temperature, gas.electrons, constants::cmb_temperature * (1 + z) / coldness,
                   neutral_brightness(*run_.cosmology, run_.helium_mass_fraction, z) *
                       interpolate(redshifts, neutral, z) * (1 - coldness)});
  }
  return table;
}

RedshiftFunction star_formation_history(std::vector<double> redshifts, std::vector<double> rates,
                                        const RedshiftFunction& shape) {
  constexpr double none = 1e-200;
  const double start = redshifts.front();
  const double scale = shape ? rates.front() / std::max(shape(start), none) : 0;
  // Lyman-alpha light from 1.19 (1 + z) reaches z.
  const double earliest = 1.2 * (1 + std::max(start, NeutralGas::first_redshift));
  for (int step = 1; redshifts.front() < earliest; ++step) {
    redshifts.insert(redshifts.begin(), (1 + start) * std::exp(0.01 * step) - 1);
    rates.insert(rates.begin(), scale > 0 ? scale * shape(redshifts.front()) : 0);
  }
  for (double& rate : rates) rate = std::log(std::max(rate, none));
  return [redshifts, rates](double z) { return std::exp(interpolate(redshifts, rates, z)); };
}

}  // namespace arc
