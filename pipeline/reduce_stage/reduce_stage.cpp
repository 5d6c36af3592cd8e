#include "reduce_stage/reduce_stage.hpp"

#include <algorithm>
#include <nlohmann/json.hpp>

#include "core/log.hpp"
#include "core/stopwatch.hpp"
#include "io/files/durable_file.hpp"
#include "io/formats/history_file.hpp"
#include "reduce/reduced_run.hpp"
#include "reduce/table_files.hpp"
#include "reduce_stage/kept_figures.hpp"
#include "reduce_stage/output_walk.hpp"
#include "reduce_stage/overlays.hpp"
#include "reduce_stage/reduce_settings.hpp"
#include "reduce_stage/run_ingest.hpp"
#include "reduce_stage/run_physics.hpp"
#include "reduce_stage/run_summary.hpp"
#include "stage/folder_files.hpp"
#include "stage/stage_record.hpp"

namespace arc {
namespace {

template <class T>
void append_all(std::vector<T>& list, std::vector<T> more) {
  list.insert(list.end(), std::make_move_iterator(more.begin()),
              std::make_move_iterator(more.end()));
}

/// Longest first.
StageTimings timings_in(const std::string& stage, const Json& record) {
  StageTimings timings{stage};
  if (!record.contains("timings")) return timings;
  for (const auto& phase : record["timings"].items()) {
    if (phase.value().is_number()) timings.seconds.emplace_back(phase.key(), phase.value());
  }
  std::stable_sort(timings.seconds.begin(), timings.seconds.end(),
                   [](const auto& a, const auto& b) { return a.second > b.second; });
  return timings;
}

/// The timings and the parameters.
void add_provenance(ReportNotes& notes, const StageContext& context, const ReducedRun& reduced,
                    const StageResult& result, const Path& ingest_folder) {
  Json record = read_stage_record(context.input_folder);
  if (record.is_null()) record = Json::parse(reduced.contents.record, nullptr, false);
  notes.timings = {
      timings_in("arc-rt", record),
      timings_in("arc-ingest", ingest_folder.empty() ? Json() : read_stage_record(ingest_folder)),
      {"arc-reduce", result.timings}};
  notes.parameters = pretty(manifest_of_reduced_run(context).json());
}

/// What arc-ingest and arc-rt warned of.
std::vector<std::string> earlier_warnings(const ReducedRun& reduced, const Path& ingest_folder) {
  std::vector<std::string> warnings;
  const auto take = [&](const std::string& stage, const Json& record) {
    if (!record.contains("warnings")) return;
    for (const Json& warning : record["warnings"]) {
      warnings.push_back(stage + ": " + warning.get<std::string>());
    }
  };
  if (!ingest_folder.empty()) {
    const Json details = read_stage_record(ingest_folder).value("details", Json::object());
    take("arc-ingest", details);
    for (const Json& epoch : details.value("epochs", Json::array())) take("arc-ingest", epoch);
  }
  take("arc-rt", Json::parse(reduced.contents.record, nullptr, false));
  return warnings;
}

std::vector<Figure> all_figures(const ReducedRun& reduced, const ReportNotes& notes,
                                const ReduceOptions& options) {
  std::vector<Figure> figures = history_figures(reduced, notes);
  append_all(figures, slice_figures(reduced));
  append_all(figures, distribution_figures(reduced));
  if (options.light_cone && reduced.has_light_cone()) figures.push_back(light_cone_figure(reduced));
  append_all(figures, statistics_figures(reduced));
  append_all(figures, forest_figures(reduced));
  append_all(figures, signal_figures(reduced));
  append_all(figures, ksz_figures(reduced));
  append_all(figures, luminosity_figures(reduced));
  return figures;
}

class ReduceStage {
 public:
  ReduceStage(const StageContext& context, Path ingest_folder)
      : context_(context),
        ingest_folder_(std::move(ingest_folder)),
        settings_(read_reduce_settings(context.manifest)),
        folder_(context),
        units_("reduce", context) {}

  StageResult run(const std::vector<FileDigest>& known) {
    const Communicator& ranks = context_.ranks;
    ranks.on_root([&] {
      notes_.label = settings_.label.empty() ? default_run_label(context_.folder) : settings_.label;
      notes_.label_is_given = !settings_.label.empty();
      notes_.overlays =
          read_overlays(context_.manifest, context_.manifest.is_cosmological(), result_.inputs);
    });
    reduced_ = begin_reduction(context_.input_folder, settings_.options, ranks);
    find_state_digests(known);
    const RunPhysics physics = physics_of_run();
    // Only now, so that a mistake in the request leaves the last results as they are.
    ranks.on_root([&] { folder_.clear(context_.restart); });
    OutputWalk walk(folder_, units_, reduced_.outputs);
    Products products(reduced_, settings_.options, physics, walk, ranks);
    result_.timings = walk.take(products);

    Json summary;
    ranks.on_root([&] { summary = summarise(); });
    std::vector<Figure> figures;
    if (settings_.options.maps) timed("figures", [&] { figures = draw(); });
    timed("tables", [&] { ranks.on_root([&] { write_tables_and_summary(summary); }); });
    ranks.on_root([&] {
      if (!settings_.report) return;
      add_provenance(notes_, context_, reduced_, result_, ingest_folder_);
      write_file(new_file("report.html"), report_page(reduced_, notes_, figures));
    });
    result_.outputs = folder_.finish(result_.outputs);
    return std::move(result_);
  }

 private:
  void timed(const std::string& phase, const std::function<void()>& work) {
    const Stopwatch watch;
    work();
    result_.timings.emplace_back(phase, watch.seconds());
  }

  Path new_file(const std::string& name) {
    return result_.outputs.emplace_back(context_.folder / name);
  }

  void find_state_digests(const std::vector<FileDigest>& known) {
    std::vector<Path> states;
    for (const RunOutput& output : reduced_.outputs) states.push_back(output.path);
    const auto found = folder_.digests_in(context_.input_folder, states, known);
    for (std::size_t i = 0; i < found.size(); ++i) reduced_.outputs[i].digest = found[i].digest;
  }

  RunPhysics physics_of_run() {
    const Communicator& ranks = context_.ranks;
    RunPhysics physics;
    std::string ingest;
    ranks.together([&] {
      const Manifest run = manifest_of_reduced_run(context_);
      physics = read_run_physics(run, reduced_.run(), settings_.options.observables,
                                 reduced_.observed.notes);
      if (!ranks.is_root()) return;
      const Json record = Json::parse(reduced_.contents.record, nullptr, false);
      ingest = ingest_of_run(context_.input_folder, run, record, ingest_folder_).string();
    });
    ranks.broadcast(ingest);
    ingest_folder_ = ingest;
    if (ingest.empty()) return physics;
    physics.epochs = epochs_of_run(context_.input_folder, ingest_folder_, ranks);
    const auto recorded =
        recorded_files(read_stage_record(ingest_folder_, ranks), "outputs", ingest_folder_);
    for (const FileDigest& epoch : folder_.digests_in(ingest_folder_, physics.epochs, recorded)) {
      physics.epoch_digests.push_back(epoch.digest);
    }
    return physics;
  }

  Json summarise() {
    Json summary = run_summary(reduced_, settings_.options, notes_.label);
    for (const auto& note : reduced_.observed.notes) log::info("{}", note);
    for (const Json& warning : summary["warnings"]) log::warn("{}", warning.get<std::string>());
    for (auto& warning : earlier_warnings(reduced_, ingest_folder_)) {
      summary["warnings"].push_back(std::move(warning));
    }
    add_summary_notes(summary, notes_);
    return summary;
  }

  std::vector<Figure> draw() {
    std::vector<Figure> figures;
    context_.ranks.on_root([&] { figures = all_figures(reduced_, notes_, settings_.options); });
    const std::string problem = draw_and_keep(figures, settings_.figure_formats, folder_, units_);
    if (problem.empty() || !context_.ranks.is_root()) return figures;
    notes_.warnings.push_back("The tables are complete, but figures are missing: " + problem);
    log::warn("{}", notes_.warnings.back());
    return figures;
  }

  void write_tables_and_summary(const Json& summary) {
    append_all(result_.outputs, write_tables(context_.folder, reduced_, settings_.csv));
    write_file(new_file("summary.json"), pretty(summary));
    result_.details = std::make_shared<Json>(Json{{"partial", reduced_.partial}});
  }

  const StageContext& context_;
  Path ingest_folder_;  ///< empty if there is none
  ReduceSettings settings_;
  ReduceFolder folder_;
  WorkUnits units_;
  ReducedRun reduced_;
  ReportNotes notes_;
  StageResult result_;
};

}  // namespace

StageResult run_reduce(const StageContext& context, const Path& ingest_folder,
                       const std::vector<FileDigest>& known) {
  return ReduceStage(context, ingest_folder).run(known);
}

Manifest manifest_of_reduced_run(const StageContext& context) {
  Json record = read_stage_record(context.input_folder);
  if (record.is_null()) {
    record = Json::parse(read_history_file(context.input_folder / history_file_name).record,
                         nullptr, false);
  }
  for (const char* key : {"manifest", "parameters"}) {
    if (!record.contains(key) || !record[key].is_object()) continue;
    record[key]["reduce"] = context.manifest["reduce"].json();
    if (Json& sources = record[key]["sources"]; sources.is_object()) sources.erase("x_rays");
    if (const Entry x_rays = context.manifest["sources"]["x_rays"]) {
      record[key]["sources"]["x_rays"] = x_rays.json();
    }
    return context.manifest.with_values(record[key]);
  }
  return context.manifest;
}

void check_reduce(const Manifest& manifest, Problems& problems) {
  if (manifest["reduce"]) problems.attempt([&] { read_reduce_settings(manifest); });
}

}  // namespace arc
