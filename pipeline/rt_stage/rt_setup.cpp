#include "rt_stage/rt_setup.hpp"

#include <nlohmann/json.hpp>

#include "core/log_silence.hpp"
#include "problem/solver_options.hpp"
#include "stage/defaults.hpp"
#include "stage/parameters.hpp"

namespace arc {
namespace {

void require_matching_ingest(const Json& record, const StageContext& context) {
  const std::string folder = context.input_folder.string();
  if (record.is_null() || record.value("stage", "") != "ingest") {
    reject("{}: there is no complete ingest here; run arc-ingest first, or give --ingest-dir",
           folder);
  }
  const Json& manifest = context.manifest.json();
  Json before = record.at("parameters");
  before.erase("epochs");
  const auto changes = differences(before, ingest_parameters(context.manifest));
  if (!changes.empty()) {
    reject("{} was made with other parameters; run arc-ingest again:{}", folder, as_lines(changes));
  }
  for (const char* key : {"density", "halos"}) {
    if (!differences(record.at("manifest").value(key, Json()), manifest.value(key, Json()))
             .empty()) {
      log::warn(
          "{}: its paths are not those that {} was made from; if they name other data, run "
          "arc-ingest again",
          context.manifest[key].place(), folder);
    }
  }
}

/// The ingest's inputs, and any epoch file that was edited since it was written.
std::vector<FileDigest> ingested_inputs(const Json& record, const std::vector<FileDigest>& present,
                                        const StageContext& context) {
  auto inputs = recorded_files(record, "inputs", context.input_folder);
  const auto written = recorded_files(record, "outputs", context.input_folder);
  for (std::size_t index = 0; index < written.size(); ++index) {
    const std::string name = present[index].path.string();
    if (present[index].digest.empty()) reject("{}: it is missing; run arc-ingest again", name);
    if (present[index].digest == written[index].digest) continue;
    log::warn("{} has changed since arc-ingest wrote it", name);
    inputs.push_back(present[index]);
  }
  return inputs;
}

Json with_defaults_used(const Manifest& manifest, const RunPlan& plan) {
  Json used = manifest.json();
  add_gas_defaults(plan.problem, used["gas"]);
  add_solver_defaults(plan.problem, used["rt"]);
  if (plan.problem.cosmology) {
    used["time"]["start_redshift"] = plan.problem.start_redshift;
    used["time"]["outputs"] = plan.output_redshifts;
  }
  return used;
}

Json physics_parameters(const Json& used, Json ingested) {
  Json own{{"gas", used["gas"]}, {"sources", used["sources"]}, {"rt", used["rt"]}};
  erase_paths(own);
  own["rt"].erase("decomposition");
  own["sources"].erase("x_rays");  // arc-reduce alone reads them
  ingested.update(own);
  if (used["time"].contains("start_redshift")) {
    ingested["time"]["start_redshift"] = used["time"]["start_redshift"];
  }
  return ingested;
}

/// From the setup's manifest and plan, and the parameters and inputs that come from the ingest.
void set_bases(RtSetup& setup, const Json& ingested, std::vector<FileDigest> inputs) {
  const Json used = with_defaults_used(setup.manifest, setup.plan);
  setup.manifest = setup.manifest.with_values(used);
  const auto defaults = std::make_shared<Json>(
      defaults_among({{"gas", used["gas"]}, {"sources", used["sources"]}, {"rt", used["rt"]}},
                     setup.manifest.given()));
  Json parameters = physics_parameters(used, ingested);
  setup.physics = {std::make_shared<Json>(parameters), inputs, defaults};
  parameters["time"]["outputs"] = used["time"]["outputs"];
  setup.whole = {std::make_shared<Json>(parameters), std::move(inputs), defaults};
}

}  // namespace

RtSetup set_up_rt(const StageContext& context, Reading reading) {
  RtSetup setup{context.manifest};
  const Json record = read_stage_record(context.input_folder, context.ranks);
  require_matching_ingest(record, context);
  DigestMemory memory(context.folder, context.ranks, reading);
  memory.consult(context.input_folder);
  const auto written = recorded_files(record, "outputs", context.input_folder);
  setup.files_read = memory.digests(paths_of(written), written);
  auto inputs = ingested_inputs(record, setup.files_read, context);
  setup.epoch_of_input =
      record.value("details", Json::object()).value("epoch_of_input", std::vector<int>());

  setup.epochs = std::make_shared<EpochSeries>(
      paths_of(recorded_files(record, "outputs", context.input_folder)),
      context.manifest["gas"]["helium_mass_fraction"].number(), context.ranks);
  setup.plan = plan_run(context.manifest, setting_of(setup.epochs->headers(), context.manifest),
                        context.ranks);
  for (const auto& table : memory.digests(setup.plan.tables)) {
    inputs.push_back(table);
    setup.files_read.push_back(table);
  }

  set_bases(setup, record.at("parameters"), inputs);
  return setup;
}

RtSetup as_recorded(RtSetup setup, const StageBasis& recorded, const StageContext& context) {
  const Json changed = changed_defaults(*recorded.defaults, *setup.physics.defaults);
  if (changed.empty()) return setup;
  Json values = context.manifest.json();
  for (const auto& row : changed.items()) values[Json::json_pointer(row.key())] = row.value();
  setup.manifest = context.manifest.with_values(values);
  const log::Silence its_warnings_have_been_given;
  setup.plan =
      plan_run(setup.manifest, setting_of(setup.epochs->headers(), setup.manifest), context.ranks);
  set_bases(setup, *setup.physics.parameters, setup.physics.inputs);
  return setup;
}

RtSetup as_completed(RtSetup setup, const StageContext& context) {
  const Json record = read_stage_record(context.folder, context.ranks);
  if (!record.contains("parameters")) return setup;
  return as_recorded(std::move(setup), recorded_basis(record, context.folder), context);
}

}  // namespace arc
