#include "stage/folder_owner.hpp"

#include <fmt/format.h>

#include <boost/filesystem/operations.hpp>
#include <cstdlib>
#include <ctime>
#include <fstream>

#include "stage/folder_files.hpp"
#include "stage/folder_lock.hpp"
#include "support/catch.hpp"
#include "support/folders.hpp"

namespace arc {
namespace {

/// As a run on another node writes it, whose flock this one cannot see.
Path owner_elsewhere(const test::ScratchDir& folder, int beat = 0) {
  return folder.write(".stage.owner.4", fmt::format("node7 12 99 boot test/31 0 5 {}\n", beat));
}

std::vector<Path> owner_files(const test::ScratchDir& folder) {
  return files_named(folder.path(), ".stage.owner.*");
}

}  // namespace

TEST_CASE("an owner on another node keeps the folder while it shows signs of life") {
  const test::ScratchDir folder;
  // Even if that node's clock is behind.
  fs::last_write_time(owner_elsewhere(folder), std::time(nullptr) - 1000);
  for (const auto use : {FolderLock::Use::write, FolderLock::Use::read}) {
    const std::jthread other([&](const std::stop_token& stop) {
      for (int beat = 1; !stop.stop_requested(); ++beat) {
        std::this_thread::sleep_for(std::chrono::milliseconds(30));
        owner_elsewhere(folder, beat);
      }
    });
    CHECK_THROWS_WITH(FolderLock(folder.path(), use),
                      ContainsSubstring("process 12 on node7, job test/31"));
  }
  CHECK(FolderLock::is_being_written(folder.path()));
}

TEST_CASE("a requeued job takes its folder back, and leaves no owner") {
  const test::ScratchDir folder;
  owner_elsewhere(folder);
  setenv("SLURM_CLUSTER_NAME", "test", 1);
  setenv("SLURM_JOB_ID", "31", 1);
  CHECK(FolderOwner::seems_owned(folder.path(), "stage"));
  setenv("SLURM_RESTART_COUNT", "1", 1);
  REQUIRE_FALSE(FolderOwner::seems_owned(folder.path(), "stage"));
  {
    const FolderOwner owner(folder.path(), "stage");
    CHECK(owner_files(folder) == std::vector<Path>{folder / ".stage.owner.5"});
  }
  CHECK(owner_files(folder).empty());
  for (const char* name : {"SLURM_CLUSTER_NAME", "SLURM_JOB_ID", "SLURM_RESTART_COUNT"}) {
    unsetenv(name);
  }
}

TEST_CASE("without flock, a living owner on this node keeps the folder but not a copy of it") {
  const test::ScratchDir folder;
  const test::ScratchDir copy;
  const FolderOwner owner(folder.path(), "stage");
  CHECK(FolderOwner::seems_owned(folder.path(), "stage"));
  std::ofstream((copy / ".stage.owner.0").string())
      << std::ifstream((folder / ".stage.owner.0").string()).rdbuf();
  CHECK_FALSE(FolderOwner::seems_owned(copy.path(), "stage"));
}

TEST_CASE("a silent owner loses the folder, and a living one beats", "[.slow-lock]") {
  const test::ScratchDir folder;
  const test::ScratchDir own;
  const FolderOwner beating(own.path(), "stage");
  const auto text = [&] {
    std::string line;
    std::getline(std::ifstream((own / ".stage.owner.0").string()), line);
    return line;
  };
  const std::string before = text();
  fs::last_write_time(owner_elsewhere(folder), std::time(nullptr) - 40);
  CHECK_FALSE(FolderLock::is_being_written(folder.path()));
  const FolderLock lock(folder.path(), FolderLock::Use::write);
  CHECK(owner_files(folder) == std::vector<Path>{folder / ".stage.owner.5"});
  CHECK(text() != before);
}

}  // namespace arc
