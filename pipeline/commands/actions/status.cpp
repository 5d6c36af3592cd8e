#include "commands/actions/status.hpp"

#include <algorithm>
#include <array>
#include <boost/filesystem/operations.hpp>
#include <functional>
#include <nlohmann/json.hpp>

#include "checkpoint/checkpoint_folder.hpp"
#include "commands/stage_bases.hpp"
#include "core/constants.hpp"
#include "core/log_silence.hpp"
#include "io/formats/history_file.hpp"
#include "stage/folder_files.hpp"
#include "stage/folder_lock.hpp"

namespace arc {
namespace {

constexpr std::array stage_names{"ingest", "rt", "reduce"};

/// `find_reasons` says why a complete stage would run again.
Json stage_status(const Path& folder,
                  const std::function<std::vector<std::string>()>& find_reasons) {
  if (FolderLock::is_being_written(folder)) return {{"state", "running"}};
  if (read_stage_record(folder).is_null()) {
    const bool has_begun = !files_named(folder, "[!.]*").empty() || fs::exists(folder / ".kept");
    return {{"state", has_begun ? "stopped" : "not_started"}};
  }
  std::vector<std::string> reasons;
  if (Problems problems; !problems.attempt([&] { reasons = find_reasons(); })) {
    reasons = problems.messages();
  }
  if (reasons.empty()) return {{"state", "complete"}};
  return {{"state", "outdated"}, {"reasons", reasons}};
}

void add_rt_progress(const RunFolders& folders, Json& rt) {
  const auto checkpoints = checkpoint_files(folders.checkpoints);
  rt["checkpoint"] = checkpoints.empty() ? Json()
                                         : Json{{"path", checkpoints.back().string()},
                                                {"step", checkpoint_step(checkpoints.back())}};
  if (!fs::exists(folders.rt / history_file_name)) return;
  const RunHistory run = read_history_file(folders.rt / history_file_name);
  for (const auto& [column, key] : {std::pair{"time", "time_Myr"},
                                    {"redshift", "redshift"},
                                    {"x_HII_volume", "x_HII_volume"}}) {
    if (const HistoryColumn* found = run.history.find(column)) rt[key] = found->values.back();
  }
  const double end = run.output_times.back() / constants::megayear;
  rt["step"] = run.history.rows() - 1;
  rt["progress"] = end > 0 ? std::min(rt.value("time_Myr", 0.0) / end, 1.0) : 1.0;
  rt["outputs_written"] = numbered_files(folders.rt, "state").size();
  rt["outputs_planned"] = run.output_times.size();
}

std::string overall_state(const Json& stages) {
  const auto count = [&](const char* state) {
    return std::ranges::count_if(
        stage_names, [&](const char* stage) { return stages[stage]["state"] == state; });
  };
  if (count("running") > 0) return "running";
  if (count("complete") == std::ssize(stage_names)) return "complete";
  if (count("not_started") == std::ssize(stage_names)) return "not_started";
  return count("outdated") > 0 && count("stopped") == 0 ? "outdated" : "stopped";
}

/// Follows --rt-dir and --ingest-dir, by which a stage took its input from another run.
RunFolders folders_as_used(RunFolders folders) {
  const auto follow = [](const Path& later, Path& earlier) {
    const Json record = read_stage_record(later);
    if (!record.contains("input_folder") || !record["input_folder"].is_string()) return;
    const Path used = fs::weakly_canonical(fs::canonical(later) / record.value("input_folder", ""));
    if (files_named(earlier, "[!.]*").empty() && fs::exists(used)) earlier = used;
  };
  follow(folders.reduce, folders.rt);
  follow(folders.rt, folders.ingest);
  return folders;
}

Json run_status(const Invocation& invocation) {
  const log::Silence only_a_run_gives_warnings;
  const RunFolders own(Manifest::load(invocation.target, invocation.settings), invocation);
  const RunFolders folders = folders_as_used(own);
  Json stages;
  // A stage is held against the manifest with the --set that it was run with, and then with ours.
  const auto judge = [&](const char* stage, const char* earlier, Path RunFolders::*folder,
                         const auto& reasons) {
    const Json record = read_stage_record(folders.*folder);
    const Json made_with = record.contains("settings") ? record["settings"] : Json::array();
    stages[stage] = stage_status(folders.*folder, [&]() -> std::vector<std::string> {
      if (earlier != nullptr && stages[earlier]["state"] != "complete") {
        return {fmt::format("{} has to run first", earlier)};
      }
      std::vector<std::string> settings = made_with;
      settings.insert(settings.end(), invocation.settings.begin(), invocation.settings.end());
      return reasons(Manifest::load(invocation.target, settings), folders);
    });
    if (!made_with.empty()) stages[stage]["settings"] = made_with;
    if (folders.*folder != own.*folder) stages[stage]["folder"] = (folders.*folder).string();
  };
  judge("ingest", nullptr, &RunFolders::ingest, [](const Manifest& manifest, const auto& where) {
    return reasons_to_ingest(manifest, where, checked_survey(manifest), Reading::as_needed);
  });
  judge("rt", "ingest", &RunFolders::rt, [](const Manifest& manifest, const auto& where) {
    return reasons_to_transfer(manifest, where, Reading::as_needed);
  });
  judge("reduce", "rt", &RunFolders::reduce, reasons_to_reduce);
  if (const auto [written, planned] = count_epochs(folders.ingest); planned > 0) {
    stages["ingest"].update({{"epochs_written", written}, {"epochs_planned", planned}});
  }
  add_rt_progress(folders, stages["rt"]);
  return {{"output_dir", folders.output.string()},
          {"state", overall_state(stages)},
          {"stages", stages}};
}

std::string rt_progress_in_words(const Json& rt) {
  if (!rt.contains("step")) return "";
  std::string words = fmt::format("{:.0f}%, step {}, {}, x_HII = {:.4f}, {} of {} outputs",
                                  100 * rt.value("progress", 0.0), rt.value("step", 0),
                                  rt.contains("redshift")
                                      ? fmt::format("z = {:.2f}", rt.value("redshift", 0.0))
                                      : fmt::format("t = {:.4g} Myr", rt.value("time_Myr", 0.0)),
                                  rt.value("x_HII_volume", 0.0), rt.value("outputs_written", 0),
                                  rt.value("outputs_planned", 0));
  if (rt["checkpoint"].is_null()) return words;
  return fmt::format("{}; checkpoint at step {}", words, rt["checkpoint"].value("step", 0));
}

std::string progress_in_words(const Json& stage) {
  if (!stage.contains("epochs_planned")) return rt_progress_in_words(stage);
  return fmt::format("{} of {} epochs", stage.value("epochs_written", 0),
                     stage.value("epochs_planned", 0));
}

}  // namespace

void show_status(const Invocation& invocation) {
  const Json status = run_status(invocation);
  if (invocation.json) return fmt::print("{}", pretty(status));

  fmt::print("{}: {}\n", status.value("output_dir", ""), status.value("state", ""));
  for (const char* name : stage_names) {
    const Json& stage = status["stages"][name];
    fmt::print("  {:<8}{:<13}{}\n", name, stage.value("state", ""),
               stage.contains("reasons") ? stage["reasons"][0].get<std::string>()
                                         : progress_in_words(stage));
    if (stage.contains("folder")) fmt::print("{:23}in {}\n", "", stage.value("folder", ""));
    for (const std::string setting : stage.value("settings", Json::array())) {
      fmt::print("{:23}run with --set {}\n", "", setting);
    }
  }
}

}  // namespace arc
