#include "problem/source_input.hpp"

#include <algorithm>
#include <cmath>
#include <optional>

#include "core/constants.hpp"
#include "problem/emissivity_input.hpp"
#include "problem/point_table.hpp"
#include "problem/spectrum_input.hpp"

namespace arc {
namespace {

class SourceReader {
 public:
  SourceReader(Entry common_spectrum, double h, RunPlan& plan, const Communicator& ranks)
      : common_spectrum_(std::move(common_spectrum)), h_(h), plan_(plan), turns_(ranks) {}

  void add_points(const Entry& entry) {
    std::vector<PointSource>& points = plan_.problem.sources.points;
    if (entry.is_text()) {
      const Path path = turns_.one([&] { return entry.file(); });
      points = read_point_table(plan_.tables.emplace_back(path), plan_.frame, turns_.ranks());
      const int spectrum = spectrum_of(entry);
      for (PointSource& point : points) point.spectrum = spectrum;
      return;
    }
    PointSource point{entry["position"].vector3(), entry["rate"].cgs(Dimension::rate, h_),
                      schedule_of(entry), spectrum_of(entry)};
    if (const Entry beam = entry["beam"]) {
      point.axis = unit_vector(beam["axis"]);
      point.half_angle = beam["half_angle"].cgs(Dimension::angle);
      if (point.half_angle > constants::pi * (1 + 1e-6)) {
        beam["half_angle"].reject("a half angle is at most 180 deg");
      }
    }
    points.push_back(point);
  }

  void add_plane_wave(const Entry& entry) {
    if (plan_.problem.periodic) {
      entry.reject("a plane wave enters through a face; set grid.boundary to \"open\"");
    }
    const std::string direction = entry["direction"].text();
    plan_.problem.sources.plane_waves.push_back({direction[1] - 'x', direction[0] == '-',
                                                 entry["flux"].cgs(Dimension::flux, h_),
                                                 schedule_of(entry), spectrum_of(entry)});
  }

  void add_population(const Entry& entry) {
    HaloPopulation population;
    population.photons_per_baryon = entry["photons_per_baryon"].number();
    population.lifetime = entry["lifetime"].cgs(Dimension::time, h_);
    population.escape_fraction = entry["escape_fraction"].number();
    if (entry["min_mass"]) population.min_mass = solar_masses(entry["min_mass"]);
    if (entry["max_mass"]) population.max_mass = solar_masses(entry["max_mass"]);
    if (population.max_mass <= population.min_mass) {
      entry["max_mass"].reject("it must be above min_mass, {}", entry["min_mass"].text());
    }
    population.pivot_mass = solar_masses(entry["pivot_mass"]);
    population.efficiency_slope = entry["efficiency_slope"].number();
    population.escape_slope = entry["escape_slope"].number();
    population.duty_cycle = entry["duty_cycle"].number();
    population.burst_duration = entry["burst_duration"].cgs(Dimension::time, h_);
    if (const Entry suppression = entry["suppression"]) {
      population.suppressed_below = solar_masses(suppression["below"]);
      population.suppression_threshold = suppression["threshold"].number();
      population.suppressed_share = suppression["remaining_fraction"].number();
    }
    population.beam =
        entry["beam"].choice<BeamShape>({{"isotropic", BeamShape::isotropic},
                                         {"cone", BeamShape::cone},
                                         {"bicone", BeamShape::bicone},
                                         {"random_pixels", BeamShape::random_pixels}});
    population.spectrum = spectrum_of(entry);
    plan_.problem.sources.populations.push_back(population);
  }

  void add_galaxies(const Entry& entry) {
    const std::optional<Cosmology>& cosmology = plan_.problem.cosmology;
    if (!cosmology)
      entry.reject("they form stars at the pace of H(z); give time.outputs as redshifts");
    HaloPopulation galaxies = read_galaxies(entry, *cosmology);
    galaxies.spectrum = spectrum_of(entry);
    plan_.problem.sources.populations.push_back(galaxies);
  }

  void add_grid(const Entry& entry) {
    add_emissivity_grid(entry, spectrum_of(entry), h_, plan_, turns_);
  }

  /// Each spectrum costs frequency bins, so only those in use are listed, and each once.
  int spectrum_of(const Entry& source) {
    if (!source["spectrum"] && !common_)
      common_ = read_spectrum(common_spectrum_, plan_.tables, turns_);
    const Spectrum spectrum =
        source["spectrum"] ? read_spectrum(source["spectrum"], plan_.tables, turns_) : *common_;
    std::vector<Spectrum>& spectra = plan_.problem.spectra;
    const auto index = std::ranges::find(spectra, spectrum) - spectra.begin();
    if (index == std::ssize(spectra)) spectra.push_back(spectrum);
    return static_cast<int>(index);
  }

 private:
  double solar_masses(const Entry& mass) const {
    return mass.cgs(Dimension::mass, h_) / constants::solar_mass;
  }

  Schedule schedule_of(const Entry& source) const {
    Schedule schedule;
    if (source["on"]) schedule.on = source["on"].cgs(Dimension::time, h_);
    if (source["off"]) schedule.off = source["off"].cgs(Dimension::time, h_);
    if (schedule.off < schedule.on) {
      source["off"].reject("it is before the source comes on, at {}", source["on"].text());
    }
    return schedule;
  }

  static Vector3 unit_vector(const Entry& entry) {
    Vector3 axis = entry.vector3();
    const double length = std::hypot(axis[0], axis[1], axis[2]);
    if (length == 0) entry.reject("it has no direction; give one, such as [0, 0, 1]");
    for (double& component : axis) component /= length;
    return axis;
  }

  Entry common_spectrum_;
  std::optional<Spectrum> common_;
  double h_;
  RunPlan& plan_;
  Turns turns_;
};

}  // namespace

HaloPopulation read_galaxies(const Entry& entry, const Cosmology& cosmology) {
  HaloPopulation galaxies;
  galaxies.photons_per_baryon = entry["photons_per_baryon"].number();
  galaxies.lifetime = entry["timescale"].number() / cosmology.hubble_rate(0);
  galaxies.escape_fraction = entry["escape_fraction"].number();
  galaxies.escape_slope = entry["escape_slope"].number();
  galaxies.stars = {
      entry["star_fraction"].number(), entry["star_slope"].number(),
      entry["turnover_mass"].cgs(Dimension::mass, cosmology.h) / constants::solar_mass,
      entry["scatter"].number(), entry["photoheating"].flag()};
  if (galaxies.stars->turnover_mass < 1 || galaxies.stars->turnover_mass > 1e16) {
    entry["turnover_mass"].reject("{} is out of range; give 1 to 1e16 Msun",
                                  entry["turnover_mass"].text());
  }
  return galaxies;
}

void read_sources(const Entry& sources, double h, RunPlan& plan, Problems& problems,
                  const Communicator& ranks) {
  SourceReader reader(sources["spectrum"], h, plan, ranks);
  for (const Entry& entry : sources["points"].items()) {
    problems.attempt([&] { reader.add_points(entry); });
  }
  for (const Entry& entry : sources["plane_waves"].items()) {
    problems.attempt([&] { reader.add_plane_wave(entry); });
  }
  for (const Entry& entry : sources["halos"].items()) {
    problems.attempt([&] { reader.add_population(entry); });
  }
  if (sources["galaxies"]) problems.attempt([&] { reader.add_galaxies(sources["galaxies"]); });
  for (const Entry& entry : sources["grids"].items()) {
    problems.attempt([&] { reader.add_grid(entry); });
  }
  // A run without sources still has a spectrum.
  if (plan.problem.spectra.empty()) problems.attempt([&] { reader.spectrum_of(sources); });
}

}  // namespace arc
