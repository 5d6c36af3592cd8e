#include "checkpoint/checkpoint_folder.hpp"

#include <algorithm>
#include <boost/filesystem/operations.hpp>
#include <cstdlib>

#include "checkpoint/checksum.hpp"
#include "core/log.hpp"
#include "stage/folder_files.hpp"

namespace arc {
namespace {

constexpr const char* usual_kind = "checkpoint";
constexpr const char* continuation_kind = "continuation";

Path checkpoint_path(const Path& folder, const std::string& kind, std::int64_t step) {
  return folder / fmt::format("{}_{:08}.h5", kind, step);
}

std::string pattern_of_kind(const std::string& kind) {
  return kind + "_[0-9]*.h5";
}

std::vector<Path> files_of_kind(const Path& folder, const std::string& kind) {
  auto files = files_named(folder, pattern_of_kind(kind));
  std::erase_if(files, [&](const Path& file) {
    return file != checkpoint_path(folder, kind, checkpoint_step(file));
  });
  return files;
}

/// Earliest first; at one step, the continuation comes first.
std::vector<Path> files_of_both_kinds(const Path& folder) {
  auto files = files_of_kind(folder, continuation_kind);
  for (const Path& file : files_of_kind(folder, usual_kind)) files.push_back(file);
  std::ranges::stable_sort(files, {}, checkpoint_step);
  return files;
}

}  // namespace

std::vector<Path> checkpoint_files(const Path& folder) {
  return files_of_kind(folder, usual_kind);
}

std::int64_t checkpoint_step(const Path& file) {
  const std::string name = file.filename().string();
  return std::strtoll(name.c_str() + name.find('_') + 1, nullptr, 10);
}

CheckpointFolder::CheckpointFolder(Path folder, Communicator ranks)
    : folder_(std::move(folder)),
      ranks_(std::move(ranks)),
      lock_(folder_, FolderLock::Use::write, ranks_, "checkpoints") {
  ranks_.on_root([&] {
    for (const char* kind : {usual_kind, continuation_kind}) {
      remove_partial_files(folder_, pattern_of_kind(kind));
    }
  });
}

std::optional<Checkpoint> CheckpointFolder::latest(std::int64_t before) const {
  while (true) {
    std::string name;
    for (const Path& file : ranks_.is_root() ? files_of_both_kinds(folder_) : std::vector<Path>()) {
      if (checkpoint_step(file) < before) name = file.filename().string();
    }
    ranks_.broadcast(name);
    if (name.empty()) return std::nullopt;

    const Path path = folder_ / name;
    const std::string damage = checkpoint_damage(path, ranks_);
    if (damage.empty()) return Checkpoint{path, read_checkpoint_header(path, ranks_)};
    log::warn(
        "{} is damaged: {}; it is set aside as .damaged, and the run goes back to the "
        "previous checkpoint, or else to the start",
        path.string(), damage);
    ranks_.on_root([&] { fs::rename(path, path.string() + ".damaged"); });
  }
}

Path CheckpointFolder::save(const CheckpointHeader& header, int cells, const Simulation& simulation,
                            int keep) const {
  Path path = checkpoint_path(folder_, usual_kind, header.step);
  write_checkpoint(path, header, cells, simulation, ranks_);
  ranks_.on_root([&] {
    // Later ones stay: a run that recomputes a lost output will skip ahead to them.
    auto surplus = checkpoint_files(folder_);
    std::erase_if(surplus, [&](const Path& file) { return checkpoint_step(file) > header.step; });
    surplus.resize(std::max<std::ptrdiff_t>(std::ssize(surplus) - keep, 0));
    remove_files(surplus);
  });
  return path;
}

void CheckpointFolder::save_continuation(const CheckpointHeader& header, int cells,
                                         const Simulation& simulation) const {
  write_checkpoint(checkpoint_path(folder_, continuation_kind, header.step), header, cells,
                   simulation, ranks_);
  ranks_.on_root([&] {
    auto earlier = files_of_kind(folder_, continuation_kind);
    std::erase_if(earlier, [&](const Path& file) { return checkpoint_step(file) >= header.step; });
    remove_files(earlier);
  });
}

bool CheckpointFolder::has_continuation(std::int64_t step) const {
  return ranks_.any(ranks_.is_root() &&
                    fs::exists(checkpoint_path(folder_, continuation_kind, step)));
}

void CheckpointFolder::discard_after(std::int64_t step) const {
  ranks_.on_root([&] {
    auto later = files_of_both_kinds(folder_);
    std::erase_if(later, [&](const Path& file) { return checkpoint_step(file) <= step; });
    remove_files(later);
  });
}

}  // namespace arc
