#include "evolve/simulation.hpp"

#include "cpu/cpu_device.hpp"
#include "evolve/model.hpp"

namespace arc {

double memory_per_rank(const Problem& problem, int ranks, const Index3& subvolumes) {
  const Index3 counts = choose_subvolumes(problem.cells, ranks, subvolumes);
  Box fullest;
  for (int axis = 0; axis < 3; ++axis) fullest.high[axis] = (problem.cells - 1) / counts[axis] + 1;
  const kernel::Domain domain = make_domain(problem.cells, problem.periodic, fullest);
  const double helium = helium_ratio(problem.gas.helium_mass_fraction);
  const int bins = FrequencyBins(problem.spectra, helium).count();
  const double ray_bytes = sizeof(float) * kernel::words_per_ray(RadiationField::bin_stride(bins));
  return Model::field_bytes(problem, domain, bins, ranks) +
         1.5 * cpu_ray_budget(domain) * ray_bytes;
}

Simulation::Simulation(const Problem& problem, const Epochs& epochs, const Execution& execution)
    : model_(std::make_unique<Model>(problem, epochs, execution)) {}

Simulation::~Simulation() = default;

void Simulation::step(double until) {
  if (until > time()) model_->step(until);
}

double Simulation::time() const {
  return model_->time();
}

const History& Simulation::history() const {
  return model_->history;
}

int Simulation::furthest_epoch() const {
  return std::max(model_->matter.first_epoch() + 1, model_->sources.furthest_epoch());
}

std::string Simulation::backend_name() const {
  return model_->device->name();
}

std::string Simulation::backend_details() const {
  return model_->device->details();
}

std::vector<std::pair<std::string, double>> Simulation::timings() const {
  return {model_->timings.seconds.begin(), model_->timings.seconds.end()};
}

void Simulation::write_fields(StateWriter& writer) {
  model_->write_fields(writer);
}

BackgroundSpectrum Simulation::background() const {
  if (!model_->problem.background) return {};
  const Background& store = model_->light.background();
  BackgroundSpectrum spectrum{store.energies(), store.spectrum()};
  const double volume = std::pow(model_->problem.box_size * model_->clock.scale_factor(time()), 3);
  for (double& photons : spectrum.density) photons /= volume;
  return spectrum;
}

std::array<LuminosityFunction, 2> Simulation::luminosity_functions() {
  return model_->sources.luminosity_functions(time());
}

void Simulation::save(StateWriter& writer) const {
  model_->save(writer);
}

void Simulation::restore(const StateReader& reader) {
  model_->restore(reader);
}

}  // namespace arc
