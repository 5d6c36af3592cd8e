#include "problem/spectrum_input.hpp"

#include <algorithm>
#include <cmath>

#include "core/constants.hpp"
#include "core/log.hpp"
#include "problem/spectrum_table.hpp"

namespace arc {
namespace {

/// In eV. Rounding keeps "24.6 eV" on the side of a threshold where the user put it, and hydrogen's
/// 13.598 eV counts as 13.6.
double ionizing_energy(const Entry& entry) {
  const double energy = entry.cgs(Dimension::energy) / constants::electron_volt;
  if (energy < 13.59 || energy > 5.0001e4) {
    entry.reject("{} is out of range; give 13.6 eV to 50 keV", entry.text());
  }
  return std::clamp(std::round(energy * 1e9) / 1e9, 13.6, 5e4);
}

Spectrum blackbody_of(const Entry& entry) {
  Spectrum spectrum{Spectrum::Kind::blackbody, entry.cgs(Dimension::temperature)};
  if (spectrum.temperature < 1e3 || spectrum.temperature > 1e8) {
    entry.reject("{} is out of range; give 1e3 K to 1e8 K", entry.text());
  }
  return spectrum;
}

Spectrum power_law_of(const Entry& entry) {
  Spectrum spectrum{Spectrum::Kind::power_law};
  spectrum.index = (entry.is_object() ? entry["index"] : entry).number();
  if (spectrum.index < 0) {
    log::warn(
        "{}: L_nu goes as nu^-index, so this spectrum rises; a falling one has an index above 0",
        entry.place());
  }
  if (entry["min_energy"]) spectrum.min_energy = ionizing_energy(entry["min_energy"]);
  if (entry["max_energy"]) spectrum.max_energy = ionizing_energy(entry["max_energy"]);
  if (spectrum.max_energy <= spectrum.min_energy) {
    entry.reject("max_energy, {} eV, must be above min_energy, {} eV", spectrum.max_energy,
                 spectrum.min_energy);
  }
  return spectrum;
}

Spectrum lines_of(const Entry& entry) {
  Spectrum spectrum{Spectrum::Kind::lines};
  double total = 0;
  for (const Entry& line : entry.items()) {
    spectrum.energies.push_back(ionizing_energy(line["energy"]));
    total += spectrum.weights.emplace_back(line["photon_fraction"].number());
  }
  if (total == 0) entry.reject("every photon_fraction is 0; give shares that sum to 1");
  if (std::abs(total - 1) > 0.01) {
    log::warn("{}: the photon fractions sum to {:g}, and are scaled to 1", entry.place(), total);
  }
  return spectrum;
}

Spectrum table_of(const Entry& entry, std::vector<Path>& tables, Turns& turns) {
  const auto optional_text = [](const Entry& key) { return key ? key.text() : ""; };
  SpectrumChoices choices{optional_text(entry["unit"]), optional_text(entry["quantity"])};
  if (entry["age"]) choices.age = entry["age"].cgs(Dimension::time);
  const Path path = turns.one([&] { return (entry.is_object() ? entry["path"] : entry).file(); });
  return read_spectrum_table(tables.emplace_back(path), choices, turns.ranks());
}

}  // namespace

Spectrum read_spectrum(const Entry& entry, std::vector<Path>& tables, Turns& turns) {
  Spectrum spectrum = entry["blackbody"]   ? blackbody_of(entry["blackbody"])
                      : entry["power_law"] ? power_law_of(entry["power_law"])
                      : entry["lines"]     ? lines_of(entry["lines"])
                                           : table_of(entry["table"], tables, turns);
  if (entry["bins"]) spectrum.bins = static_cast<int>(entry["bins"].integer());
  return spectrum;
}

}  // namespace arc
