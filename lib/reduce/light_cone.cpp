#include "reduce/light_cone.hpp"

#include <algorithm>
#include <boost/filesystem/operations.hpp>
#include <cmath>
#include <map>

#include "core/constants.hpp"
#include "core/quadrature.hpp"
#include "io/durable_file.hpp"
#include "io/hdf5_filler.hpp"
#include "io/state_file.hpp"
#include "reduce/brightness.hpp"

namespace arc {
namespace {

constexpr double default_cone_boxes = 16;
constexpr double default_cone_values = 1 << 28;  // 1 GiB
constexpr int longest_true_map = 10;             // boxes
constexpr int stretched_map = 5;
constexpr int cone_map_rows = 256;

/// Comoving, cm.
double distance_between(const Cosmology& cosmology, double near, double far) {
  return constants::light_speed *
         integrate([&](double z) { return 1 / cosmology.hubble_rate(z); }, near, far, 64);
}

/// The redshifts of `count` points `spacing` cm apart, from `near` outward: dz/dD = H(z) / c.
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

/// The signal at any redshift between the outputs, with two of their files open at a time.
class ConeSampler {
 public:
  ConeSampler(const RunDescription& run, const std::vector<RunOutput>& outputs)
      : run_(run), outputs_(outputs) {}

  /// The length of the cone, cm.
  double length() const {
    return distance_between(*run_.cosmology, outputs_.back().redshift, outputs_.front().redshift);
  }

  std::vector<float> brightness(double redshift, const Box& box) {
    const Cosmology& cosmology = *run_.cosmology;
    std::size_t later = 1;
    while (later + 1 < outputs_.size() && outputs_[later].redshift > redshift) ++later;
    std::erase_if(files_, [&](const auto& file) { return file.first > later; });
    const double start = cosmology.age(outputs_[later - 1].redshift);
    const double share = std::clamp(
        (cosmology.age(redshift) - start) / (cosmology.age(outputs_[later].redshift) - start), 0.0,
        1.0);
    const double neutral = neutral_brightness(cosmology, run_.helium_mass_fraction, redshift);
    std::vector<float> values(box.volume());
    add(later - 1, neutral * (1 - share), box, values);
    add(later, neutral * share, box, values);
    return values;
  }

 private:
  void add(std::size_t output, double weight, const Box& box, std::vector<float>& values) {
    const auto& file = files_.try_emplace(output, outputs_[output].path).first->second;
    const auto fraction = file.grid("x_HI", box);
    const auto density = file.grid("n_H", box);
    const double mean = outputs_[output].mean_density;
    const double scale = mean > 0 ? weight / mean : 0;
    for (std::size_t i = 0; i < values.size(); ++i) values[i] += scale * fraction[i] * density[i];
  }

  const RunDescription& run_;
  const std::vector<RunOutput>& outputs_;
  std::map<std::size_t, StateFileReader> files_;
};

/// The file with its axes, and a brightness cube that is still to be filled.
void create_cone_file(const Path& path, const RunDescription& run, const RunOutput& nearest,
                      const std::vector<double>& redshifts, double spacing) {
  const double near = distance_between(*run.cosmology, 0, nearest.redshift);
  std::vector<double> distances;
  std::vector<double> frequencies;
  for (const double redshift : redshifts) {
    distances.push_back((near + distances.size() * spacing) / constants::megaparsec);
    frequencies.push_back(rest_frequency_21cm / (1 + redshift));
  }
  Hdf5Writer file(path);
  write_description(file, run);
  file.set_attribute("/", "time_Myr", nearest.time / constants::megayear);
  file.set_attribute("/", "redshift", nearest.redshift);
  file.write("/redshift", {redshifts.size()}, redshifts.data(), "1");
  file.write("/distance", {distances.size()}, distances.data(), "Mpc");
  file.write("/frequency", {frequencies.size()}, frequencies.data(), "MHz");
  file.write<float>("/brightness_temperature",
                    zyx(run.cells, run.cells, static_cast<int>(redshifts.size())), nullptr, "mK");
  file.commit();
}

}  // namespace

void write_light_cone(const Path& path, const RunDescription& run,
                      const std::vector<RunOutput>& outputs, int max_slices,
                      const Communicator& ranks) {
  ConeSampler sampler(run, outputs);
  const int cells = run.cells;
  const double cell = run.box_size / cells;
  const double most = max_slices > 0 ? max_slices
                                     : std::clamp(default_cone_values / cells / cells, 2.0,
                                                  default_cone_boxes * cells);
  const double planes = std::floor(sampler.length() / cell);
  const auto stride = static_cast<std::int64_t>(std::floor(planes / std::floor(most))) + 1;
  const int slices = static_cast<int>(planes / stride) + 1;
  const auto redshifts =
      redshifts_outward(*run.cosmology, outputs.back().redshift, stride * cell, slices);

  std::optional<Hdf5Filler> file;
  ranks.on_root([&] {
    create_cone_file(partial_name(path), run, outputs.back(), redshifts, stride * cell);
    file.emplace(partial_name(path), "/brightness_temperature");
  });
  for (int first = 0; first < slices; first += ranks.size()) {
    const int mine = first + ranks.rank();
    std::vector<float> values;
    ranks.together([&] {
      if (mine >= slices) return;
      const int z = static_cast<int>(mine * stride % cells);
      values = sampler.brightness(redshifts[mine], {{0, 0, z}, {cells, cells, z + 1}});
    });
    const auto bytes = std::as_writable_bytes(std::span(values));
    if (!ranks.is_root() && mine < slices) ranks.send(bytes, 0);
    // The root takes every slice even after a failed write, so that no sender is left waiting.
    std::exception_ptr failure;
    for (int rank = 0; ranks.is_root() && rank < std::min(ranks.size(), slices - first); ++rank) {
      if (rank > 0) ranks.receive(bytes, rank);
      try {
        file->write(first + rank, values);
      } catch (...) {
        failure = std::current_exception();
      }
    }
    ranks.together([&] {
      if (failure) std::rethrow_exception(failure);
    });
  }
  ranks.on_root([&] {
    file->close();
    publish(path);
  });
}

LightConeMap light_cone_map(const RunDescription& run, const std::vector<RunOutput>& outputs) {
  ConeSampler sampler(run, outputs);
  const int cells = run.cells;
  const double boxes = sampler.length() / run.box_size;
  LightConeMap map;
  if (boxes > longest_true_map) map.stretch = boxes / stretched_map;

  const int height = std::min(cells, cone_map_rows);
  const int width = static_cast<int>(boxes / map.stretch * height) + 1;
  map.redshifts = redshifts_outward(*run.cosmology, outputs.back().redshift,
                                    map.stretch * run.box_size / height, width);
  map.brightness = {width, height, std::vector<float>(std::size_t{1} * width * height)};
  for (int column = 0; column < width; ++column) {
    const int z = column % height * cells / height;
    const auto line = sampler.brightness(map.redshifts[column],
                                         {{0, cells / 2, z}, {cells, cells / 2 + 1, z + 1}});
    for (int row = 0; row < height; ++row) {
      map.brightness.values[row * width + column] = line[row * cells / height];
    }
  }
  return map;
}

}  // namespace arc
