#include "reduce/ksz/ksz_power.hpp"

#include <algorithm>
#include <cmath>

#include "core/constants.hpp"
#include "fourier/line_transform.hpp"
#include "reduce/interpolate.hpp"
#include "reduce/power/power_spectrum.hpp"

namespace arc {

TransversePower::TransversePower(int cells, double box_size)
    : cells_(cells),
      box_size_(box_size),
      edges_(default_k_edges(cells, box_size, 1 + static_cast<int>(8 * std::log10(cells)))),
      rings_(edges_.size() - 1) {}

void TransversePower::add(std::span<const float> means) {
  const std::size_t cells = cells_;
  const LineTransform fft(cells_);
  std::vector<Mode> rows(means.size());
  std::vector<Mode> line(cells);
  for (std::size_t y = 0; y < cells; ++y) {
    // Without its first value, a uniform field has no rounding error.
    for (std::size_t x = 0; x < cells; ++x) line[x] = means[y * cells + x] - means[0];
    fft(line.data(), 1, &rows[y * cells]);
  }
  const double scale = std::pow(box_size_, 3) / std::pow(cells_, 4);
  for (int x = 0; x < cells_; ++x) {
    fft(&rows[x], cells_, line.data());
    for (int y = 0; y < cells_; ++y) {
      const double k = 2 * constants::pi / box_size_ *
                       std::hypot(std::min(x, cells_ - x), std::min(y, cells_ - y));
      const auto ring = std::ranges::upper_bound(edges_, k) - edges_.begin() - 1;
      if (ring < 0 || ring == std::ssize(rings_)) continue;
      rings_[ring].modes += 1;
      rings_[ring].wave_number += k;
      rings_[ring].power += scale * std::norm(std::complex<double>(line[y]));
    }
  }
}

std::vector<double> TransversePower::wave_numbers() const {
  std::vector<double> means;
  for (const Ring& ring : rings_) {
    if (ring.modes > 0) means.push_back(ring.wave_number / ring.modes);
  }
  return means;
}

std::vector<double> TransversePower::power() const {
  std::vector<double> means;
  for (const Ring& ring : rings_) {
    if (ring.modes > 0) means.push_back(ring.power / ring.modes);
  }
  return means;
}

EcsvTable ksz_power(const ScatteringPath& path, const std::vector<FlowPower>& outputs,
                    const RedshiftFunction& missing_variance) {
  EcsvTable table;
  table.columns = {
      {"ell", "", "Multipole"},
      {"D_ell_box", "uK2", "ell (ell + 1) C_ell / (2 pi), from the flows within the box"},
      {"D_ell", "uK2", "The same, with linear flows on scales beyond the box"}};
  const std::vector<double>& ks = outputs.front().wave_numbers;
  if (ks.empty()) return table;
  const auto multipole = [](int n) { return 3000 * std::pow(10, n / 10.0); };
  const auto index = [](double ell) { return 10 * std::log10(ell / 3000); };
  const auto first = static_cast<int>(std::ceil(index(ks.front() * path.far())));
  const auto last = static_cast<int>(std::floor(index(ks.back() * path.near())));
  for (int n = first; n <= last; ++n) table.add_row({multipole(n), 0.0, 0.0});

  // Between rings the power is a power law.
  const auto logarithms = [](std::vector<double> values) {
    for (double& value : values) value = std::log(std::max(value, 1e-100));
    return values;
  };
  const std::vector<double> ln_ks = logarithms(ks);
  constexpr int steps = 512;
  const double step = (path.far() - path.near()) / steps;
  for (std::size_t output = 0; output < outputs.size(); ++output) {
    const std::vector<double> momentum = logarithms(outputs[output].momentum);
    const std::vector<double> electrons = logarithms(outputs[output].electrons);
    for (int i = 0; i < steps; ++i) {
      const double r = path.near() + (i + 0.5) * step;
      const double weight = step * path.share(output, r) * std::pow(path.kernel(r), 2);
      if (weight == 0) continue;
      const double variance = missing_variance ? missing_variance(path.redshift(r)) : NAN;
      for (std::size_t row = 0; row < table.rows(); ++row) {
        const double ell = table.columns[0].values[row];
        const double scale = weight * ell * (ell + 1) / (2 * constants::pi * r * r);
        const double ln_k = std::log(ell / r);
        const double within = scale * std::exp(interpolate(ln_ks, momentum, ln_k));
        table.columns[1].values[row] += within;
        table.columns[2].values[row] +=
            within + scale * std::exp(interpolate(ln_ks, electrons, ln_k)) * variance / 3;
      }
    }
  }
  return table;
}

}  // namespace arc
