#include "reduce/forest/absorption.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "core/constants.hpp"
#include "reduce/sight_lines/spread.hpp"

namespace arc {
namespace {

/// Beyond its core the profile is this over u^2: A lambda / (4 pi^2), in km/s.
constexpr double wing_strength = 2.02e-8 * constants::light_speed / 1e5 / constants::pi;
constexpr double core_speed = 20;  // km/s

/// The share of a bin's absorption that its wings, and those of its periodic images, put at the
/// centre of the bin so many further on.
std::vector<double> wing_kernel(int bins, double box_speed) {
  const double core = std::min(core_speed / box_speed, 0.5);
  const auto beyond = [&](double place) {
    const double turn = constants::pi * std::clamp(place / bins, core, 1 - core);
    return wing_strength * constants::pi / box_speed / std::tan(turn);
  };
  std::vector<double> kernel(bins);
  for (int bin = 1; bin < bins; ++bin) kernel[bin] = beyond(bin - 0.5) - beyond(bin + 0.5);
  return kernel;
}

/// Wings are smooth, so they are summed on `binned`'s few points and then interpolated.
void add_wings(std::span<const double> binned, std::span<const double> kernel,
               std::span<double> depths) {
  const auto bins = static_cast<int>(binned.size());
  std::vector<double> wings(2 * binned.size());
  for (int from = 0; from < bins; ++from) {
    if (binned[from] == 0) continue;
    for (int step = 1; step < bins; ++step) wings[from + step] += binned[from] * kernel[step];
  }
  for (int bin = 0; bin < bins; ++bin) wings[bin] = wings[bin + bins] += wings[bin];
  wings.push_back(wings.front());
  const double per_pixel = bins / static_cast<double>(depths.size());
  for (std::size_t pixel = 0; pixel < depths.size(); ++pixel) {
    const double place = (static_cast<double>(pixel) + 0.5) * per_pixel - 0.5 + bins;
    const auto bin = static_cast<int>(place);
    depths[pixel] += wings[bin] + (wings[bin + 1] - wings[bin]) * (place - bin);
  }
}

}  // namespace

std::vector<double> absorption_spectrum(const Skewer& skewer, double cell_speed, int pixels,
                                        double rescale) {
  const auto cells = static_cast<int>(skewer.depth.size());
  const std::vector<double> faces = moved_faces(skewer.velocity, cell_speed);
  const double per_cell = 1.0 * pixels / cells;
  const double b_at_one_kelvin =
      std::sqrt(2 * constants::boltzmann / constants::hydrogen_mass) / 1e5 / cell_speed * per_cell;
  const int bins = std::min(cells, pixels);
  const double bins_per_cell = 1.0 * bins / cells;
  const std::vector<double> kernel = wing_kernel(bins, cells * cell_speed);
  const double in_core = 1 - std::accumulate(kernel.begin(), kernel.end(), 0.0);

  std::vector<double> depths(pixels);
  std::vector<double> neutral(bins);
  for (int i = 0; i < cells; ++i) {
    const bool is_neutral = skewer.neutral_fraction[i] > neutral_threshold;
    spread(depths, faces[i] * per_cell, faces[i + 1] * per_cell,
           skewer.depth[i] * per_cell * (is_neutral ? in_core : rescale),
           b_at_one_kelvin * std::sqrt(std::max(skewer.temperature[i], 0.0F)));
    if (!is_neutral) continue;
    spread(neutral, faces[i] * bins_per_cell, faces[i + 1] * bins_per_cell,
           skewer.depth[i] * bins_per_cell);
  }
  add_wings(neutral, kernel, depths);
  return depths;
}

double effective_depth(std::span<const double> depths) {
  constexpr double invisible = 40;
  const double least = std::ranges::min(depths);
  double sum = 0;
  for (const double depth : depths) sum += depth - least < invisible ? std::exp(least - depth) : 0;
  return least - std::log(sum / static_cast<double>(depths.size()));
}

double wing_depth(double depth, double rest_width, double near, double far, double offset) {
  const auto integral = [&](double speed) {
    const double apart = speed + offset;
    return std::copysign(std::max(1 / core_speed - 1 / std::abs(apart), 0.0), apart);
  };
  if (std::abs(far - near) < 1e-3) far = near + 1e-3;
  return depth * rest_width * wing_strength * (integral(far) - integral(near)) / (far - near);
}

}  // namespace arc
