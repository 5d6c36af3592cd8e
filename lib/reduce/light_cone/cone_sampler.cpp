#include "reduce/light_cone/cone_sampler.hpp"

#include <algorithm>

#include "core/constants.hpp"
#include "core/quadrature.hpp"
#include "reduce/brightness.hpp"
#include "reduce/stored_fields.hpp"

namespace arc {

double distance_between(const Cosmology& cosmology, double near, double far) {
  return constants::light_speed *
         integrate([&](double z) { return 1 / cosmology.hubble_rate(z); }, near, far, 64);
}

std::vector<double> redshifts_outward(const Cosmology& cosmology, double near, double spacing,
                                      int count) {
  const int substeps = 1 + 256 / count;
  const double step = spacing / substeps / constants::light_speed;
  std::vector<double> redshifts;
  for (double z = near; static_cast<int>(redshifts.size()) < count;) {
    redshifts.push_back(z);
    for (int i = 0; i < substeps; ++i) {
      const double k1 = step * cosmology.hubble_rate(z);
      const double k2 = step * cosmology.hubble_rate(z + k1 / 2);
      const double k3 = step * cosmology.hubble_rate(z + k2 / 2);
      z += (k1 + 2 * k2 + 2 * k3 + step * cosmology.hubble_rate(z + k3)) / 6;
    }
  }
  return redshifts;
}

std::size_t later_output(const std::vector<RunOutput>& outputs, double redshift) {
  std::size_t later = 1;
  while (later + 1 < outputs.size() && outputs[later].redshift > redshift) ++later;
  return later;
}

BetweenOutputs::BetweenOutputs(const Cosmology& cosmology, const std::vector<RunOutput>& outputs,
                               double redshift)
    : later(later_output(outputs, redshift)) {
  const double start = cosmology.age(outputs[later - 1].redshift);
  share = std::clamp(
      (cosmology.age(redshift) - start) / (cosmology.age(outputs[later].redshift) - start), 0.0,
      1.0);
}

double ConeSampler::length() const {
  return distance_between(*run_.cosmology, outputs_.back().redshift, outputs_.front().redshift);
}

std::vector<float> ConeSampler::brightness(double redshift, const Box& box) {
  const Cosmology& cosmology = *run_.cosmology;
  const BetweenOutputs place(cosmology, outputs_, redshift);
  std::erase_if(open_, [&](const auto& output) { return output.first > place.later; });
  const double neutral = neutral_brightness(cosmology, run_.helium_mass_fraction, redshift);
  std::vector<float> values(box.volume());
  add(place.later - 1, neutral * (1 - place.share), box, values);
  add(place.later, neutral * place.share, box, values);
  return values;
}

void ConeSampler::add(std::size_t output, double weight, const Box& box,
                      std::vector<float>& values) {
  constexpr std::size_t most_kept_cells = std::size_t{1} << 18U;
  OpenOutput& open = open_.try_emplace(output, outputs_[output].path).first->second;
  const auto [entry, is_new] = open.cuts.try_emplace({box.low, box.high});
  Cut& cut = entry->second;
  if (is_new) cut = {read_field(open.file, "x_HI", box), open.file.grid("n_H", box)};

  const double mean = outputs_[output].mean_density;
  const double scale = mean > 0 ? weight / mean : 0;
  for (std::size_t i = 0; i < values.size(); ++i) {
    values[i] += scale * cut.neutral_fraction[i] * cut.density[i];
  }
  if (open.cuts.size() * box.volume() > most_kept_cells) open.cuts.erase(entry);
}

}  // namespace arc
