#include "stage/stage_record.hpp"

#include <omp.h>

#include <boost/filesystem/operations.hpp>
#include <cmath>
#include <nlohmann/json.hpp>

#include "core/memory.hpp"
#include "core/version.hpp"
#include "io/files/durable_file.hpp"
#include "stage/defaults.hpp"
#include "stage/folder_files.hpp"
#include "stage/parameters.hpp"

namespace arc {
namespace {

Json file_list(const std::vector<FileDigest>& files, const Path& folder) {
  const auto full = [](const Path& path) {
    return fs::weakly_canonical(fs::absolute(path).parent_path()) / path.filename();
  };
  const Path base = fs::weakly_canonical(fs::absolute(folder));
  Json list = Json::array();
  for (const auto& file : files) {
    list.push_back({{"path", full(file.path).lexically_relative(base).string()},
                    {"digest", file.digest},
                    {"stamp", file.stamp}});
  }
  return list;
}

void note_changed_files(const std::vector<FileDigest>& before, const std::vector<FileDigest>& now,
                        std::vector<std::string>& reasons) {
  if (before.size() != now.size()) {
    return reasons.push_back(
        fmt::format("it had {} input files, and now has {}", before.size(), now.size()));
  }
  for (std::size_t index = 0; index < now.size(); ++index) {
    if (now[index].digest == before[index].digest) continue;
    if (now[index].digest == unread_digest) {
      reasons.emplace_back(not_checked);
      return;
    }
    reasons.push_back(now[index].path.lexically_normal().string() +
                      (now[index].digest.empty() ? " is missing" : " has changed"));
  }
}

}  // namespace

void write_stage_record(const StageContext& context, const StageRun& run, const StageBasis& basis,
                        const StageResult& result) {
  std::string names;
  for (const Path& output : result.outputs) names += output.string() + '\0';
  context.ranks.broadcast(names);
  std::vector<Path> outputs;
  for (std::size_t at = 0; at < names.size(); at += outputs.back().size() + 1) {
    outputs.emplace_back(names.c_str() + at);
  }
  const auto digests = DigestMemory(context.folder, context.ranks).digests(outputs);
  const double memory = context.ranks.reduced(peak_memory(), Reduction::max);

  context.ranks.on_root([&] {
    Json timings{{"total", run.seconds}};
    for (const auto& phase : result.timings) timings[phase.first] = phase.second;
    Json manifest = context.manifest.json();
    manifest.erase("output_dir");
    auto settings = context.manifest.settings();
    std::erase_if(settings, [](const auto& setting) { return setting.starts_with("output_dir"); });
    const Json input_folder = context.input_folder.empty()
                                  ? Json()
                                  : Json(relative_to(context.input_folder, context.folder));
    write_file(stage_record_file(context.folder),
               pretty({{"format_version", 1},
                       {"stage", run.stage},
                       {"version", version()},
                       {"manifest", manifest},
                       {"settings", settings},
                       {"input_folder", input_folder},
                       {"parameters", *basis.parameters},
                       {"defaults", basis.defaults ? *basis.defaults : Json::object()},
                       {"inputs", file_list(basis.inputs, context.folder)},
                       {"outputs", file_list(digests, context.folder)},
                       {"backend", run.backend},
                       {"ranks", context.ranks.size()},
                       {"threads", omp_get_max_threads()},
                       {"peak_bytes_per_rank", std::llround(memory)},
                       {"timings", timings},
                       {"details", result.details ? *result.details : Json::object()}}));
  });
}

std::vector<FileDigest> recorded_files(const Json& record, const char* list, const Path& folder) {
  std::vector<FileDigest> files;
  if (!record.contains(list)) return files;
  for (const Json& file : record[list]) {
    files.push_back(
        {folder / file.at("path").get<std::string>(), file.at("digest"), file.value("stamp", "")});
  }
  return files;
}

StageBasis recorded_basis(const Json& record, const Path& folder) {
  Json parameters = record.at("parameters");
  // The first release left a spectrum table's unit and quantity out of the parameters.
  if (parameters.contains("sources") && !parameters.contains("reduce") &&
      record.contains("manifest")) {
    parameters["sources"] = record["manifest"].at("sources");
    parameters["sources"].erase("x_rays");  // arc-reduce alone reads them
    erase_paths(parameters["sources"]);
  }
  const Json defaults = recorded_defaults(record, parameters);
  return {std::make_shared<Json>(parameters), recorded_files(record, "inputs", folder),
          std::make_shared<Json>(defaults)};
}

std::vector<std::string> basis_changes(const StageBasis& before, const StageBasis& now) {
  auto changes = differences(*before.parameters, *now.parameters);
  note_changed_files(before.inputs, now.inputs, changes);
  return changes;
}

std::vector<std::string> reasons_to_run(const Path& folder, const StageBasis& basis,
                                        const Communicator& ranks, Reading reading) {
  const Json record = read_stage_record(folder, ranks);
  if (!record.contains("parameters")) return {not_complete};
  auto reasons = basis_changes(recorded_basis(record, folder), basis);
  if (reasons.empty()) {
    const auto outputs = recorded_files(record, "outputs", folder);
    note_changed_files(
        outputs, DigestMemory(folder, ranks, reading).digests(paths_of(outputs), outputs), reasons);
  }
  return reasons;
}

void clear_stage_folder(const Path& folder) {
  auto files = paths_of(recorded_files(read_stage_record(folder), "outputs", folder));
  // A record cannot have anything outside its own folder removed.
  std::erase_if(files, [&](const Path& file) {
    return file.string().find("..", folder.size()) != std::string::npos;
  });
  remove_files({stage_record_file(folder)});
  remove_files(files);
  remove_partial_files(folder);
}

}  // namespace arc
