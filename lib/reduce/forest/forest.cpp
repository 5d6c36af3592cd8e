#include "reduce/forest/forest.hpp"

#include <algorithm>
#include <cmath>

#include "core/constants.hpp"
#include "core/random.hpp"
#include "reduce/sight_lines/lines.hpp"

namespace arc {
namespace {

/// Of the gas that absorbs. In a cell that holds a front, that is the neutral gas ahead of it,
/// until the cell counts as ionized.
SlabField absorbing_temperature(const OutputGas& gas) {
  const bool has_ions = gas.has("temperature_HII");
  SlabField temperature = gas.read(has_ions ? "temperature_HII" : "temperature");
  const bool has_atoms = gas.has("temperature_HI");
  if (!has_atoms && !(has_ions && gas.has("temperature"))) return temperature;
  const SlabField of_atoms = gas.read(has_atoms ? "temperature_HI" : "temperature");
  const SlabField neutral = gas.read("x_HI");
  for (std::size_t i = 0; i < neutral.values.size(); ++i) {
    if (neutral.values[i] > neutral_threshold) temperature.values[i] = of_atoms.values[i];
  }
  return temperature;
}

}  // namespace

Forest::Forest(OutputGas& gas, const ForestOptions& options, std::uint64_t seed)
    : options_(options),
      ranks_(gas.ranks()),
      redshift_(gas.redshift()),
      cell_speed_(cell_speed(gas.run(), redshift_)),
      box_speed_(cell_speed_ * gas.run().cells),
      segments_per_line_(gas.run().box_size * gas.run().cosmology->h / constants::megaparsec /
                         options.segment),
      pixels_(static_cast<int>(std::ceil(box_speed_ / options.pixel))) {
  const int cells = gas.run().cells;
  const double columns = 1.0 * cells * cells;
  const auto per_axis = static_cast<int>(std::min(std::ceil(options.sight_lines / 3.0), columns));
  count_ = 3 * per_axis;

  // Hands each of this rank's lines along an axis its share of a field.
  const auto deal = [&](int axis, const Lines& lines, const std::vector<float>& values,
                        std::vector<float> Skewer::*member) {
    for (int n = 0; n < per_axis; ++n) {
      const int number = axis * per_axis + n;
      const auto first = share_start(std::llround(columns), per_axis, n);
      const auto choices = share_start(std::llround(columns), per_axis, n + 1) - first;
      const auto column = first + static_cast<int>(RandomStream(seed, number).bits() % choices);
      const int sheet = static_cast<int>(column / cells) - lines.first_sheet();
      if (sheet < 0 || sheet >= lines.sheets()) continue;
      auto line = std::ranges::lower_bound(lines_, number, {}, &SightLine::number);
      if (line == lines_.end()) line = lines_.insert(line, SightLine{number});
      line->skewer.*member = lines.line(values, sheet, static_cast<int>(column % cells));
    }
  };
  for (int axis = 0; axis < 3; ++axis) {
    deal(axis, Lines(cells, axis, ranks_), gas.velocity(axis), &Skewer::velocity);
  }
  for (const auto member : {&Skewer::depth, &Skewer::neutral_fraction, &Skewer::temperature}) {
    SlabField field = member == &Skewer::temperature
                          ? absorbing_temperature(gas)
                          : gas.read(member == &Skewer::depth ? "n_H" : "x_HI");
    for (int axis = 0; axis < 3; ++axis) {
      const Lines lines(cells, axis, ranks_);
      lines.from_slab(field.values);
      deal(axis, lines, field.values, member);
    }
  }
  const double per_atom = gunn_peterson_depth(1, gas.run().cosmology->hubble_rate(redshift_));
  for (SightLine& line : lines_) {
    Skewer& skewer = line.skewer;
    for (int i = 0; i < cells; ++i) skewer.depth[i] *= per_atom * skewer.neutral_fraction[i];
  }
}

std::vector<double> Forest::depths(const SightLine& line, double rescale) const {
  return absorption_spectrum(line.skewer, cell_speed_, pixels_, rescale);
}

ForestStatistics Forest::statistics(double rescale) const {
  // A line is cut into segments, or else several whole lines make one.
  const int pieces = std::clamp(static_cast<int>(segments_per_line_ + 1e-6), 1, pixels_);
  const auto piece_pixels =
      std::clamp<int>(std::lround(pixels_ / segments_per_line_), 1, pixels_ / pieces);
  const auto joined =
      static_cast<int>(std::clamp(std::round(1 / segments_per_line_), 1.0, 1.0 * count_));

  // Each entry is zero on all ranks but one, so their sum is exact.
  std::vector<double> whole(count_);
  std::vector<double> parts(static_cast<std::size_t>(count_) * pieces);
#pragma omp parallel for schedule(dynamic)
  for (const SightLine& line : lines_) {
    const std::vector<double> spectrum = depths(line, rescale);
    whole[line.number] = effective_depth(spectrum);
    for (std::size_t piece = 0; piece < static_cast<std::size_t>(pieces); ++piece) {
      parts[piece * count_ + line.number] =
          effective_depth(std::span(spectrum).subspan(piece * piece_pixels, piece_pixels));
    }
  }
  ranks_.reduce(whole, Reduction::sum);
  ranks_.reduce(parts, Reduction::sum);

  // Lines with neighbouring numbers lie close together, so a segment joins distant ones.
  std::vector<double> segments(parts.size() / joined);
  for (std::size_t segment = 0; segment < segments.size(); ++segment) {
    std::vector<double> members(joined);
    for (int i = 0; i < joined; ++i) members[i] = parts[segment + i * segments.size()];
    segments[segment] = effective_depth(members);
  }
  std::ranges::sort(segments);
  ForestStatistics result{effective_depth(whole)};
  result.segments.columns = {{"tau_eff", "", "-ln of one segment's mean Lyman-alpha transmission"},
                             {"cumulative", "", "Share of the output's segments up to this one"}};
  for (std::size_t i = 0; i < segments.size(); ++i) {
    result.segments.add_row({segments[i], (i + 1.0) / static_cast<double>(segments.size())});
  }
  return result;
}

EcsvTable Forest::spectra(double rescale) const {
  EcsvTable table;
  table.columns = {{"sight_line", "", "From 0", EcsvColumn::Kind::count},
                   {"velocity", "km / s", "Of the pixel's centre, from the near face of the box"},
                   {"wavelength", "Angstrom", "As observed, with the output at the box's middle"},
                   {"tau", "", "Lyman-alpha optical depth"},
                   {"flux", "", "exp(-tau)"}};
  const int wanted = std::min(options_.spectra, count_);
  for (int n = 0; n < wanted; ++n) {
    const auto number = static_cast<int>((n + 0.5) * count_ / wanted);
    const auto line = std::ranges::find(lines_, number, &SightLine::number);
    const auto spectrum =
        ranks_.gather_all(line == lines_.end() ? std::vector<double>() : depths(*line, rescale));
    for (int pixel = 0; pixel < pixels_; ++pixel) {
      const double speed = (pixel + 0.5) * box_speed_ / pixels_;
      const double stretch = std::exp((speed - box_speed_ / 2) * 1e5 / constants::light_speed);
      table.add_row({1.0 * n, speed, lyman_alpha_wavelength * (1 + redshift_) * stretch,
                     spectrum[pixel], std::exp(-spectrum[pixel])});
    }
  }
  table.meta = {{"redshift", redshift_}, {"rescale", rescale}};
  return table;
}

std::optional<double> Forest::rescale_for(double tau_eff) const {
  // False position in the logarithms, with the Illinois rule.
  const auto miss = [&](double ln_rescale) {
    return std::log(std::max(statistics(std::exp(ln_rescale)).tau_eff, 1e-100) / tau_eff);
  };
  double old = std::log(1e-4);
  double latest = -old;
  double old_miss = miss(old);
  double latest_miss = miss(latest);
  if (!(old_miss < 0 && latest_miss > 0)) return {};
  for (int iteration = 0; iteration < 100 && std::abs(latest_miss) > 1e-6; ++iteration) {
    const double next = latest - latest_miss * (latest - old) / (latest_miss - old_miss);
    const double next_miss = miss(next);
    if (next_miss * latest_miss < 0) {
      old = latest;
      old_miss = latest_miss;
    } else {
      old_miss /= 2;
    }
    latest = next;
    latest_miss = next_miss;
  }
  return std::exp(latest);
}

}  // namespace arc
