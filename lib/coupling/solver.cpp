#include <algorithm>
#include <numeric>
#include <stdexcept>

#include "arc/arc.hpp"
#include "core/errors.hpp"
#include "evolve/model.hpp"
#include "physics/cell/zones.hpp"

namespace arc::coupling {
namespace {

void require(bool holds, const std::string& rule) {
  if (!holds) throw std::invalid_argument("arc::coupling: " + rule);
}

Problem pose(const Settings& settings) {
  require(settings.cells >= 2 && settings.cells <= 16384, "cells must be from 2 to 16384");
  require(settings.box_size > 0 && settings.box_size < unbounded, "box_size must be positive");
  require(settings.helium_mass_fraction >= 0 && settings.helium_mass_fraction < 1,
          "helium_mass_fraction must be in [0, 1)");
  require(!settings.lines.empty() || settings.blackbody_temperature > 0,
          "blackbody_temperature must be positive");
  Problem problem{settings.cells, settings.box_size, settings.periodic};
  problem.gas.helium_mass_fraction = settings.helium_mass_fraction;
  problem.gas.isothermal = settings.isothermal;
  Spectrum& spectrum = problem.spectra.emplace_back(
      Spectrum{settings.lines.empty() ? Spectrum::Kind::blackbody : Spectrum::Kind::lines,
               settings.blackbody_temperature});
  for (const SpectralLine& line : settings.lines) {
    require(line.energy_ev >= 13.6 && line.photon_share >= 0,
            "lines need 13.6 eV or more, and shares of 0 or more");
    spectrum.energies.push_back(line.energy_ev);
    spectrum.weights.push_back(line.photon_share);
  }
  return problem;
}

void check_grid(const double* values, int side, const char* name, double most) {
  const std::size_t cells = Box::cube(side).volume();
  require(values != nullptr, fmt::format("{} is null", name));
  const double* bad =
      std::find_if(values, values + cells, [most](double x) { return !(x >= 0 && x <= most); });
  if (bad != values + cells) {
    const auto at = bad - values;
    require(false,
            fmt::format("{}[{}] is {}, outside [0, {:g}]; that is the cell x, y, z = {}, {}, {}",
                        name, at, *bad, most, at % side, at / side % side, at / side / side));
  }
}

std::vector<PointSource> as_points(const std::vector<Source>& sources) {
  std::vector<PointSource> points;
  for (const Source& source : sources) {
    const bool inside =
        std::ranges::all_of(source.position, [](double x) { return x >= 0 && x <= 1; });
    if (!(inside && source.rate >= 0 && source.rate < unbounded)) {
      require(false,
              fmt::format("source {} needs a position in [0, 1] and a finite rate of 0 or more",
                          points.size()));
    }
    points.push_back({source.position, source.rate});
  }
  return points;
}

/// The caller's values of one cell.
kernel::Zone<float> given_cell(const Gas& gas, std::size_t i, bool with_helium) {
  const double heii = with_helium ? gas.x_HeII[i] : 0;
  const double heiii = with_helium ? gas.x_HeIII[i] : 0;
  return {static_cast<float>(1 - gas.x_HII[i]),
          static_cast<float>(gas.x_HII[i]),
          static_cast<float>(gas.temperature[i]),
          static_cast<float>(std::max(1 - heii - heiii, 0.0)),
          static_cast<float>(heii),
          static_cast<float>(heiii)};
}

/// The caller sees only a cell's means, so the fronts within cells come from the last call.
void load(const Gas& gas, GasPlanes& planes) {
  std::vector<std::vector<float>> values(gas_field::count);
  for (const int plane : planes.stored()) values[plane] = planes[plane].to_host();
  for (std::size_t i = 0; i < values[0].size(); ++i) {
    kernel::Gas<float> cell{};
    kernel::for_each_field(
        [&](int plane, float first, float& value) {
          value = values[plane].empty() ? first : values[plane][i];
        },
        cell);
    cell = kernel::with_means(cell, given_cell(gas, i, !values[gas_field::hei].empty()));
    kernel::for_each_field(
        [&](int plane, float, float value) {
          if (!values[plane].empty()) values[plane][i] = value;
        },
        cell);
  }
  for (const int plane : planes.stored()) planes[plane].assign(values[plane]);
}

void store(const GasPlanes& planes, const Gas& gas) {
  std::vector<std::vector<float>> values(gas_field::count);
  for (const int plane : planes.stored()) values[plane] = planes[plane].to_host();
  const std::vector<float>& hi = values[gas_field::hi];
  // A double near 1 can hold the neutral fraction that a float would round away.
  for (std::size_t i = 0; i < hi.size(); ++i) {
    gas.x_HII[i] = hi[i] < 0.5F ? 1.0 - hi[i] : values[gas_field::hii][i];
  }
  std::ranges::copy(values[gas_field::temperature], gas.temperature);
  if (planes[gas_field::hei].size() == 0) return;
  std::ranges::copy(values[gas_field::heii], gas.x_HeII);
  std::ranges::copy(values[gas_field::heiii], gas.x_HeIII);
}

}  // namespace

/// Holds n_H itself, as an overdensity about a mean of 1.
class CallerDensity final : public Epochs {
 public:
  int count() const override { return 1; }
  double redshift(int /*epoch*/) const override { return 0; }
  double mean_density(int /*epoch*/) const override { return 1; }
  std::vector<float> overdensity(int /*epoch*/, const Box& box) const override {
    return values != nullptr ? std::vector<float>(values, values + box.volume())
                             : std::vector<float>(box.volume());
  }
  std::vector<Halo> halos(int /*epoch*/, const Box& /*box*/) const override { return {}; }

  const double* values = nullptr;
};

struct Solver::Parts {
  explicit Parts(const Settings& given) : settings(given), model(pose(given), density, {}) {}

  Settings settings;
  CallerDensity density;
  Model model;
  /// Still set after a failure, which may have left half a pass in the fields.
  bool stepping = false;
};

Solver::Solver(const Settings& settings) try : parts_(std::make_unique<Parts>(settings)) {
} catch (const InputError& error) {
  throw std::invalid_argument(error.what());
}

Solver::Solver(Solver&&) noexcept = default;
Solver& Solver::operator=(Solver&&) noexcept = default;
Solver::~Solver() = default;

Report Solver::evolve(const Gas& gas, const std::vector<Source>& sources, double duration) {
  return evolve(gas, sources, duration, {});
}

Report Solver::evolve(const Gas& gas, const std::vector<Source>& sources, double duration,
                      const std::function<void(double)>& after_step) {
  if (parts_->stepping) parts_ = std::make_unique<Parts>(parts_->settings);
  Model& model = parts_->model;
  const std::size_t cells = model.decomposition.owned().volume();
  require(duration >= 0 && duration < unbounded, "duration must be finite, and 0 or more");
  const int side = parts_->settings.cells;
  check_grid(gas.n_H, side, "n_H", 1e15);
  check_grid(gas.x_HII, side, "x_HII", 1);
  check_grid(gas.temperature, side, "temperature", kernel::highest_temperature);
  if (parts_->settings.helium_mass_fraction > 0) {
    check_grid(gas.x_HeII, side, "x_HeII", 1);
    check_grid(gas.x_HeIII, side, "x_HeIII", 1);
  }
  model.problem.sources.points = as_points(sources);
  model.sources.index_points();
  parts_->density.values = gas.n_H;
  model.matter.forget();
  model.stepper.progress().total_density = std::accumulate(gas.n_H, gas.n_H + cells, 0.0);
  load(gas, model.gas.now());

  const std::uint64_t steps_before = model.steps_taken();
  model.stepper.progress().budget = {};
  parts_->stepping = true;
  const double start = model.time();
  for (const double end = start + duration; model.time() < end;) {
    model.step(end);
    if (after_step) after_step(model.time() - start);
  }
  parts_->stepping = false;
  store(model.gas.now(), gas);
  const PhotonBudget& budget = model.stepper.progress().budget;
  return {static_cast<int>(model.steps_taken() - steps_before), budget.emitted, budget.used,
          budget.escaped + budget.truncated};
}

}  // namespace arc::coupling
