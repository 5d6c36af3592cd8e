#include "reduce_stage/forecast.hpp"

#include <algorithm>

#include "problem/output_input.hpp"
#include "problem/run_plan.hpp"
#include "reduce/light_cone/cone_file.hpp"
#include "reduce/sight_lines/output_gas.hpp"
#include "reduce_stage/reduce_settings.hpp"

namespace arc {
namespace {

/// Of one output's tables, and of the parts of its figures that do not grow with the grid.
constexpr double table_bytes = 2e5;
constexpr double figure_bytes = 8e5;
/// A pixel of the slices: kept, in a figure, and in the report.
constexpr double bytes_per_slice_pixel = 40;
constexpr double bytes_per_spectrum_row = 85;

double cosmological_bytes(const ReduceOptions& options, const RunPlan& plan) {
  const Problem& problem = plan.problem;
  const ObservableOptions& observed = options.observables;
  const RunDescription run{problem.cells, problem.box_size, problem.periodic, problem.cosmology};
  const double plane = 1.0 * sizeof(float) * run.cells * run.cells;
  double bytes = 0;
  std::vector<RunOutput> outputs;
  for (const double redshift : plan.output_redshifts) {
    outputs.emplace_back().redshift = redshift;
    if (observed.signal_boxes) bytes += plane * run.cells;
    if (!observed.forest) continue;
    const double pixels = cell_speed(run, redshift) * run.cells / observed.forest_options.pixel;
    bytes += bytes_per_spectrum_row * pixels * observed.forest_options.spectra;
  }
  if (!options.light_cone || outputs.size() < 2) return bytes;
  const bool has_spin = observed.spin_temperature && problem.sources.galaxies() != nullptr;
  const int cones = has_spin || observed.redshift_space ? 2 : 1;
  return bytes + cones * plane * ConeSlices(run, outputs, options.max_slices).count();
}

}  // namespace

OutputForecast forecast_outputs(const Manifest& manifest, const RunPlan& plan) {
  const Problem& problem = plan.problem;
  const std::vector<std::string> all = fields_of_run(problem);
  std::vector<std::string> omitted = all;
  std::erase_if(omitted, [&](const std::string& field) { return plan.storage.stores(field); });
  StoredFields fields;
  fields.add_file(omitted, plan.storage.significant_digits);
  ReduceOptions options = read_reduce_settings(manifest).options;

  OutputForecast forecast;
  forecast.notes =
      limit_to_fields(options, fields, problem.cosmology.has_value(), "arc-reduce will skip");
  const auto outputs = static_cast<double>(plan.output_times.size());
  const auto cells = static_cast<double>(problem.cell_count());
  forecast.state_bytes = outputs * cells * plan.storage.bytes_per_value() *
                         static_cast<double>(all.size() - omitted.size());

  double each = table_bytes;
  const double side = std::min(problem.cells, 512);
  if (options.maps) each += figure_bytes + bytes_per_slice_pixel * side * side;
  if (options.c2ray)
    each += sizeof(double) * cells * (problem.gas.helium_mass_fraction > 0 ? 3 : 1);
  forecast.reduce_bytes = outputs * each;
  if (problem.cosmology) forecast.reduce_bytes += cosmological_bytes(options, plan);
  return forecast;
}

}  // namespace arc
