#include "reduce_stage/run_ingest.hpp"

#include <algorithm>
#include <boost/filesystem/operations.hpp>
#include <nlohmann/json.hpp>

#include "stage/folder_files.hpp"
#include "stage/parameters.hpp"
#include "stage/series_growth.hpp"

namespace arc {
namespace {

bool is_ingest_of(const Path& folder, const Path& rt_folder, const Manifest& run) {
  const Json record = read_stage_record(folder);
  if (record.is_null() || record.value("stage", "") != "ingest") return false;
  const Json finished = read_stage_record(rt_folder);
  StageBasis basis = recorded_basis(record, folder);
  if (!finished.is_null()) {
    const Json details = record.value("details", Json::object());
    basis = without_new_epochs(basis, recorded_basis(finished, rt_folder),
                               details.value("epoch_of_input", std::vector<int>()));
  }
  const Json own = ingest_parameters(run);
  for (const char* key : {"cosmology", "grid", "density", "halos"}) {
    if (!differences(basis.parameters->value(key, Json()), own.value(key, Json())).empty()) {
      return false;
    }
  }
  const auto exists = [](const FileDigest& file) { return fs::exists(file.path); };
  if (!std::ranges::all_of(recorded_files(record, "outputs", folder), exists)) return false;
  if (finished.is_null()) return true;
  const auto used = recorded_files(finished, "inputs", rt_folder);
  return std::ranges::all_of(basis.inputs, [&](const FileDigest& file) {
    return std::ranges::find(used, file.digest, &FileDigest::digest) != used.end();
  });
}

}  // namespace

Path ingest_of_run(const Path& rt_folder, const Manifest& run, const Json& history_record,
                   const Path& given) {
  std::vector<Path> candidates{given, given / "ingest"};
  if (given.empty()) {
    candidates = {rt_folder / ".." / "ingest"};
    if (history_record.contains("ingest")) {
      candidates.insert(candidates.begin(),
                        rt_folder / history_record["ingest"].get<std::string>());
    }
  }
  for (const Path& folder : candidates) {
    if (is_ingest_of(folder, rt_folder, run)) return folder;
  }
  if (given.empty()) return {};
  reject(
      "{}: is not the complete ingest that {} was made from; correct --ingest-dir, or leave it out",
      given.string(), rt_folder.string());
}

std::vector<Path> epochs_of_run(const Path& rt_folder, const Path& ingest_folder,
                                const Communicator& ranks) {
  std::vector<Path> files = numbered_files(ingest_folder, "epoch");
  const Json finished = read_stage_record(rt_folder, ranks);
  const auto all =
      epoch_redshifts(recorded_basis(read_stage_record(ingest_folder, ranks), ingest_folder));
  if (finished.is_null() || all.size() != files.size()) return files;
  const auto used = epoch_redshifts(recorded_basis(finished, rt_folder));
  for (std::size_t i = files.size(); i-- > 0 && !used.empty();) {
    if (std::ranges::find(used, all[i]) == used.end())
      files.erase(files.begin() + static_cast<std::ptrdiff_t>(i));
  }
  return files;
}

}  // namespace arc
