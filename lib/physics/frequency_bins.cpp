#include "physics/frequency_bins.hpp"

#include <algorithm>
#include <cmath>

#include "core/constants.hpp"
#include "core/errors.hpp"
#include "physics/cross_sections.hpp"

namespace arc {
namespace {

using Lines = std::vector<Line>;

/// The largest error of the rates behind any column that automatic bins may have.
constexpr double bin_tolerance = 0.03;
constexpr int most_automatic_bins = 24;
/// Beyond this many bins in all, the continua share one grid of that size.
constexpr int shared_grid_bins = 48;

/// Photons, and each absorber's ionization and heating, behind a range of columns.
std::vector<double> transmitted_rates(const Lines& lines, double helium) {
  constexpr int columns = 16;
  constexpr int quantities = 1 + 2 * absorber_count;
  // Neutral gas, and the gas behind a hydrogen front.
  const std::array<PerAbsorber<double>, 2> mixtures{{{1, helium, 0}, {1, helium, 100 * helium}}};
  std::vector<double> rates(mixtures.size() * columns * quantities);
  for (const Line& line : lines) {
    const kernel::BinData bin = bin_data(line.energy, helium > 0);
    double* rate = rates.data();
    for (const auto& mixture : mixtures) {
      double sigma = 0;
      for (int s = 0; s < absorber_count; ++s) sigma += mixture[s] * bin.cross_section[s];
      for (int k = 0; k < columns; ++k) {
        const double photons = line.share * std::exp(k == 0 ? 0 : -sigma * std::ldexp(0.02, k));
        *rate++ += photons;
        for (int s = 0; s < absorber_count; ++s) {
          *rate++ += photons * bin.cross_section[s];
          *rate++ += photons * bin.heat[s];
        }
      }
    }
  }
  return rates;
}

/// Relative errors, discounted where few photons are left. Returns the largest and the rms.
std::pair<double, double> binning_error(const std::vector<double>& exact, const Lines& bins,
                                        double helium) {
  constexpr std::size_t quantities = 1 + 2 * absorber_count;
  const std::vector<double> binned = transmitted_rates(bins, helium);
  double largest = 0;
  double squares = 0;
  for (std::size_t i = 0; i < exact.size(); ++i) {
    const double left = exact[i - i % quantities];
    const double scale = exact[i] + 0.02 * exact[i % quantities] + 1e-6 * exact[1 + (i % quantities + 1) % 2];
    const double error = std::abs(binned[i] - exact[i]) / scale * left / (left + 0.03);
    largest = std::max(largest, error);
    squares += error * error;
  }
  return {largest, std::sqrt(squares / exact.size())};
}

/// The lines between each pair of ionization edges.
std::vector<Lines> split_at_edges(const Lines& lines, double helium) {
  std::vector<Lines> bands(absorber_count);
  for (const Line& line : lines) {
    const int band = line.energy >= ionization_energy[HeII]  ? HeII
                     : line.energy >= ionization_energy[HeI] ? HeI
                                                             : HI;
    bands[helium > 0 ? band : HI].push_back(line);
  }
  std::erase_if(bands, [](const Lines& band) {
    return std::ranges::none_of(band, [](const Line& line) { return line.share > 1e-10; });
  });
  return bands;
}

Lines quadrature(const std::vector<Lines>& bands, const std::vector<int>& counts) {
  Lines bins;
  for (std::size_t band = 0; band < bands.size(); ++band) {
    const Lines nodes = gaussian_lines(bands[band], counts[band]);
    bins.insert(bins.end(), nodes.begin(), nodes.end());
  }
  return bins;
}

/// Adds bins one at a time, each to the band where it helps most. Rays carry bins in fours.
Lines choose_bins(const Lines& lines, int wanted, double helium) {
  std::vector<Lines> bands = split_at_edges(lines, helium);
  if (wanted > 0 && wanted < std::ssize(bands)) bands = {lines};
  const std::vector<double> exact = transmitted_rates(lines, helium);
  std::vector<int> counts(bands.size(), 1);
  for (int total = static_cast<int>(bands.size());; ++total) {
    Lines bins = quadrature(bands, counts);
    const auto good_enough = [&] {
      return total % 4 == 0 && (total == most_automatic_bins ||
                                binning_error(exact, bins, helium).first < bin_tolerance);
    };
    if (wanted > 0 ? total == wanted : good_enough()) return bins;

    std::vector<double> errors;
    for (int& count : counts) {
      ++count;
      // Past the point where any error can be measured, share the bins out evenly.
      errors.push_back(total < most_automatic_bins
                           ? binning_error(exact, quadrature(bands, counts), helium).second
                           : count);
      --count;
    }
    ++counts[std::ranges::min_element(errors) - errors.begin()];
  }
}

/// Shares each line between the two nearest bins on its side of every ionization edge.
Lines on_shared_grid(const Lines& lines) {
  constexpr std::array<double, 4> edges{ionization_energy[HI], ionization_energy[HeI],
                                        ionization_energy[HeII], highest_photon_energy};
  constexpr std::array<int, 3> counts{6, 8, shared_grid_bins - 14};
  Lines bins;
  for (int band = 0; band < absorber_count; ++band) {
    const double spacing = std::log(edges[band + 1] * (1 - 1e-9) / edges[band]) / (counts[band] - 1);
    const std::size_t first = bins.size();
    for (int k = 0; k < counts[band]; ++k) bins.push_back({edges[band] * std::exp(k * spacing), 0});
    for (const Line& line : lines) {
      if (line.energy < edges[band] || line.energy >= edges[band + 1]) continue;
      const double place = std::log(line.energy / edges[band]) / spacing;
      const int below = std::min(static_cast<int>(place), counts[band] - 2);
      bins[first + below].share += line.share * (below + 1 - place);
      bins[first + below + 1].share += line.share * (place - below);
    }
  }
  std::erase_if(bins, [](const Line& bin) { return bin.share < 1e-12; });
  return bins;
}

/// Deals the lines out to the bins in order of energy, until each has its share.
std::vector<Lines> deal_lines(const Lines& lines, const Lines& bins) {
  std::vector<Lines> dealt(bins.size());
  std::size_t bin = 0;
  double room = bins[0].share;
  for (Line line : lines) {
    while (line.share > room && bin + 1 < bins.size()) {
      dealt[bin].push_back({line.energy, room});
      line.share -= room;
      room = bins[++bin].share;
    }
    dealt[bin].push_back(line);
    room -= line.share;
  }
  return dealt;
}

}  // namespace

FrequencyBins::FrequencyBins(const std::vector<Spectrum>& spectra, double helium_ratio) {
  const auto is_automatic = [](const Spectrum& spectrum) {
    return spectrum.kind != Spectrum::Kind::lines && spectrum.bins == 0;
  };
  const bool crowded = std::ranges::count_if(spectra, is_automatic) * 8 > shared_grid_bins;
  for (const Spectrum& spectrum : spectra) {
    const Lines lines = sample_spectrum(spectrum);
    const Lines bins = spectrum.kind == Spectrum::Kind::lines ? lines
                       : crowded && is_automatic(spectrum)
                           ? on_shared_grid(lines)
                           : choose_bins(lines, std::min(spectrum.bins, max_bins + 1), helium_ratio);
    double total = 0;
    for (const Line& bin : bins) total += bin.share;
    const std::vector<Lines> dealt = deal_lines(lines, bins);
    std::vector<double>& shares = share.emplace_back();
    for (std::size_t i = 0; i < bins.size(); ++i) {
      const std::size_t bin = std::ranges::find(energy, bins[i].energy) - energy.begin();
      if (bin == energy.size()) energy.push_back(bins[i].energy);
      shares.resize(energy.size());
      represents.resize(energy.size());
      shares[bin] += bins[i].share / total;
      represents[bin].insert(represents[bin].end(), dealt[i].begin(), dealt[i].end());
    }
    if (count() > max_bins) {
      reject("the spectra need more than the limit of {} frequency bins; use fewer lines or bins, "
             "or give many lines as a table", max_bins);
    }
  }

  if (energy.empty()) energy.push_back(ionization_energy[HI]);
  represents.resize(energy.size());
  for (auto& shares : share) shares.resize(energy.size());
  for (int bin = 0; bin < count(); ++bin) {
    double total = 0;
    for (const Line& line : represents[bin]) total += line.share;
    for (Line& line : represents[bin]) line.share /= total;
    if (!(total > 0)) represents[bin] = {{energy[bin], 1}};
  }
}

kernel::BinData bin_data(double energy, bool with_helium) {
  constexpr double kelvin_per_ev = constants::electron_volt / (1.5 * constants::boltzmann);
  kernel::BinData bin{};
  for (int s = 0; s < (with_helium ? absorber_count : 1); ++s) {
    const double sigma = cross_section(s, energy) / megabarn;
    const double excess = std::max(energy - ionization_energy[s], 0.0);
    // The secondary fits hold above 100 eV, and an electron below 13.6 eV cannot ionize.
    const double fast = std::clamp(std::log(excess / ionization_energy[HI] + 1e-9) /
                                       std::log(100 / ionization_energy[HI]), 0.0, 1.0);
    bin.cross_section[s] = static_cast<float>(sigma);
    bin.heat[s] = static_cast<float>(sigma * excess * kelvin_per_ev);
    bin.fast_heat[s] = static_cast<float>(sigma * excess * kelvin_per_ev * fast);
  }
  return bin;
}

}  // namespace arc
