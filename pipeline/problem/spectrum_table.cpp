#include "problem/spectrum_table.hpp"

#include <algorithm>
#include <cmath>

#include "core/constants.hpp"
#include "core/errors.hpp"
#include "core/log.hpp"
#include "io/ranks/shared_table.hpp"

namespace arc {
namespace {

void require_ionizing_photons(const Spectrum& spectrum, const std::string& file) {
  for (std::size_t row = 1; row < spectrum.energies.size(); ++row) {
    if (spectrum.energies[row] > 13.6 && spectrum.energies[row - 1] < 5e4 &&
        spectrum.weights[row] + spectrum.weights[row - 1] > 0) {
      return;
    }
  }
  reject("{}: it has no photons from 13.6 eV to 50 keV; check the unit, and give two rows or more",
         file);
}

void add_spectrum_row(Table& table, const SpectrumColumns& columns, Spectrum& spectrum) {
  const double x = columns.x_unit.linear(table.number(columns.x));
  const double y = columns.y_unit.linear(table.number(columns.y));
  if (x <= 0 || y < 0) {
    reject(
        "{}: an energy must be above 0, and a spectrum cannot be negative; give linear values, or "
        "head logarithms as in log10(L_nu)",
        table.place());
  }
  const double energy = columns.electron_volts(x);
  const double weight = y * std::pow(energy, columns.power);
  if (!std::isfinite(weight) || !std::isfinite(energy) || energy == 0) {
    reject("{}: its values are out of range; check the headings' units and logarithms",
           table.place());
  }
  std::vector<double>& energies = spectrum.energies;
  if (!energies.empty() &&
      (energy == energies.back() ||
       (energies.size() > 1 && (energy > energies.back()) != (energies[1] > energies[0])))) {
    reject("{}: this row repeats an energy or is out of order; sort the table", table.place());
  }
  if (energies.size() == most_spectrum_rows) {
    reject("{}: the spectrum passes the limit of {} rows; bin it", table.place(),
           most_spectrum_rows);
  }
  energies.push_back(energy);
  spectrum.weights.push_back(weight);
}

/// Keeps the rows of the age that is nearest to the one wanted, and returns that age.
std::optional<double> read_nearest_age(Table& table, const SpectrumColumns& columns,
                                       std::optional<double> wanted, Spectrum& spectrum) {
  std::optional<double> kept;
  while (table.next_row()) {
    const double age = columns.age_unit.linear(table.number(*columns.age)) * columns.age_scale;
    if (kept && age != *kept && !wanted) {
      reject(
          "{}: holds spectra for several ages, from {:g} Myr on; choose one, as in "
          "{{\"path\": ..., \"age\": \"10 Myr\"}}",
          table.name(), *kept / constants::megayear);
    }
    if (!kept || (age != *kept && std::abs(age - *wanted) < std::abs(*kept - *wanted))) {
      kept = age;
      spectrum = {Spectrum::Kind::table};
    }
    if (age == *kept) add_spectrum_row(table, columns, spectrum);
  }
  return kept;
}

/// Logarithms of luminosities in cgs, cut from under their heading.
void warn_of_logarithms(const Spectrum& spectrum, int power, const std::string& file) {
  constexpr std::size_t enough_rows = 10;
  for (std::size_t row = 0; row < spectrum.energies.size(); ++row) {
    const double value = spectrum.weights[row] / std::pow(spectrum.energies[row], power);
    if (value < 15 || value > 60) return;
  }
  if (spectrum.energies.size() < enough_rows) return;
  log::warn(
      "{}: all its values are from 15 to 60, and are read as linear; if they are logarithms, head "
      "them as in log10(L_lambda)",
      file);
}

void report_age(const std::string& file, double taken, std::optional<double> wanted) {
  const double myr = taken / constants::megayear;
  if (wanted && std::abs(taken - *wanted) > 0.3 * std::max(*wanted, constants::megayear)) {
    log::warn("{}: its nearest age to {:g} Myr is {:g} Myr", file, *wanted / constants::megayear,
              myr);
  } else {
    log::info("{}: taking the spectrum at {:.4g} Myr", file, myr);
  }
}

}  // namespace

Spectrum read_spectrum_table(const Path& path, const SpectrumChoices& choices,
                             const Communicator& ranks) {
  const auto table = open_shared_table(path, spectrum_headings(), ranks);
  const SpectrumColumns columns = find_spectrum_columns(*table, choices);
  Spectrum spectrum{Spectrum::Kind::table};
  std::optional<double> age = columns.age_of_column;
  if (columns.age) {
    age = read_nearest_age(*table, columns, choices.age, spectrum);
  } else {
    while (table->next_row()) add_spectrum_row(*table, columns, spectrum);
  }
  if (columns.y_unit.log_base == 0) warn_of_logarithms(spectrum, columns.power, table->name());
  if (age) report_age(table->name(), *age, choices.age);
  if (spectrum.energies.size() > 1 && spectrum.energies[1] < spectrum.energies[0]) {
    std::ranges::reverse(spectrum.energies);
    std::ranges::reverse(spectrum.weights);
  }
  require_ionizing_photons(spectrum, table->name());
  return spectrum;
}

}  // namespace arc
