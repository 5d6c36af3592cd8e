#include "evolve/model.hpp"

#include "core/constants.hpp"
#include "evolve/history/stored_history.hpp"
#include "evolve/ranks/device_choice.hpp"
#include "evolve/ranks/repeatable_sum.hpp"
#include "evolve/state/output_fields.hpp"

namespace arc {
namespace {

std::unique_ptr<Device> device_with_room(const Execution& execution, const Problem& problem,
                                         const kernel::Domain& domain, int bins) {
  std::unique_ptr<Device> device = choose_device(execution.backend, execution.ranks);
  require_room(*device, execution.ranks, domain, RadiationField::bin_stride(bins),
               Model::field_bytes(problem, domain, bins, execution.ranks.size()));
  return device;
}

}  // namespace

Model::Model(Problem posed, const Epochs& epochs, const Execution& execution)
    : problem(std::move(posed)),
      clock(problem),
      bins(problem.spectra, helium_ratio(problem.gas.helium_mass_fraction)),
      decomposition(problem.cells, problem.periodic, execution.ranks, execution.subvolumes),
      device(device_with_room(execution, problem, decomposition.domain(), bins.count())),
      gas(*device, decomposition, problem.gas),
      matter(epochs, clock, *device, decomposition, !problem.sources.populations.empty()),
      flow(problem, *device, decomposition, matter, gas),
      sources(problem, clock, bins, *device, decomposition, epochs, matter),
      chemistry(problem, clock, bins, *device, decomposition, matter, gas),
      light(problem, clock, bins, *device, decomposition),
      stepper(problem.steps, problem.gas.isothermal,
              {clock, *device, decomposition.ranks(), sources, matter, flow, gas, chemistry, light,
               timings}),
      ions(helium_ratio(problem.gas.helium_mass_fraction)) {
  const std::vector<float> temperature = epochs.temperature(decomposition.owned());
  decomposition.ranks().together([&] { gas.start(problem.gas, temperature); });
  matter.move_to(0);
  record({}, gas.trial()[0]);
}

double Model::field_bytes(const Problem& problem, const kernel::Domain& domain, int bins,
                          int ranks) {
  // Two epochs' densities, the gas, and the trial gas or in its place an output's flux and rate.
  const auto fields = static_cast<int>(stored_fields(problem.gas).size());
  const double per_cell = sizeof(float) * (2 + fields + std::max(fields, bins + 1) + 1) +
                          GasFlow::bytes_per_cell(problem) +
                          (problem.absorbers ? sizeof(float) : 0);
  const double emission = SourceList::bytes_per_cell(problem);
  return (per_cell + emission) * box_of(domain.owned).volume() +
         RadiationField::bytes(domain, bins) +
         (emission > 0 ? Beams::bytes(problem.cells, problem.periodic, ranks) : 0);
}

void Model::step(double until) {
  const StepReport report = stepper.advance(steps_taken(), until);
  const DeviceArray<float>& rate = gas.trial()[0];
  chemistry.measure_rate(light.lighting(), light.background_rate(time()), rate.span());
  record(report, rate);
  chemistry.update_absorbers(light.lighting(), light.background_rate(time()),
                             history.find("gamma_HI_ionized")->values.back());
}

GasStatistics Model::take_stock(const DeviceArray<float>& rate) {
  const GasStatistics found = measure_gas(*device, gas.now(), rate, matter, time(), decomposition);
  ions.update(found, found.total_density * clock.cell_volume(time()), stepper.progress().budget);
  return found;
}

void Model::record(StepReport report, const DeviceArray<float>& rate) {
  timings.add("statistics", [&] { report.gas = take_stock(rate); });
  sources.note(report.span, gas.now(), rate);
  if (problem.sources.galaxies() != nullptr) report.star_formation = sources.star_formation(time());
  if (problem.sources.unresolved) report.unresolved_factor = sources.unresolved_factor();
  report.ions_per_atom = ions.present();
  report.ion_budget_error = ions.error();
  report.budget = stepper.progress().budget;
  report.stored_photons = light.stored_photons();
  report.background_rate = light.background_rate(time());
  stepper.progress().total_density = coarsened(report.gas.total_density);
  append_row(problem, clock, report, history);
}

Pass Model::present_pass(PassPurpose purpose) {
  const Interval now{time(), time()};
  return {sources.during(now, gas.now(), light.mean_path()), steps_taken(), purpose, now};
}

void Model::write_fields(StateWriter& writer) {
  const GridWriter grids(decomposition, writer);
  write_gas_fields(grids, matter, gas.now(), time());
  timings.add("output_rays", [&] {
    gas.without_trial([&] {
      write_present_rate(grids, present_pass(PassPurpose::written_rates), chemistry, light,
                         {*device, decomposition.owned().volume()});
    });
  });
}

void Model::save(StateWriter& writer) const {
  stepper.save(writer);
  save_history(history, writer);
  gas.save(writer);
  flow.save(writer);
  sources.save(writer);
  chemistry.save(writer);
  ions.save(writer);
  light.save(writer);
}

void Model::restore(const StateReader& reader) {
  stepper.restore(reader);
  restore_history(reader, history);
  gas.restore(reader);
  light.restore(reader);
  sources.restore(reader);
  chemistry.restore(reader);
  // The epochs of the step that led here, which are those that an output at this time uses.
  matter.move_to(time() - 0.5 * history.find("dt")->values.back() * constants::megayear);
  flow.restore(reader, time());
  if (!ions.restore(reader)) take_stock(gas.trial()[0]);
}

}  // namespace arc
