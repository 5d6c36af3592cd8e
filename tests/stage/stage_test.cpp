#include <boost/filesystem/operations.hpp>
#include <nlohmann/json.hpp>
#include <thread>

#include "core/random.hpp"
#include "stage/folder_files.hpp"
#include "stage/folder_lock.hpp"
#include "stage/parameters.hpp"
#include "stage/stage_record.hpp"
#include "support/catch.hpp"
#include "support/folders.hpp"

namespace arc {

TEST_CASE("a digest covers every block, on any number of ranks", "[ranks]") {
  const test::ScratchDir folder;
  std::string bytes;
  bytes.resize(35'000'000, 'a');  // three blocks
  const std::string whole = digest_of(folder.write("file", bytes), bytes.size());
  CHECK(digest_of(folder / "file", bytes.size(), Communicator::world()) == whole);
  for (const std::size_t place : {0, 1 << 24, 34'999'999}) {
    bytes[place] = 'b';
    CHECK(digest_of(folder.write("file", bytes), bytes.size(), Communicator::world()) != whole);
    bytes[place] = 'a';
  }
}

TEST_CASE("files that are read together have the digests that each has alone", "[ranks]") {
  const test::ScratchDir folder;
  RandomStream random(3);
  std::vector<FileSpan> spans;
  std::vector<std::string> alone;
  for (const std::size_t size : {0, 1, 8192, 100'000, 0, 7, 30'001, 8191}) {
    std::string bytes(size, ' ');
    for (char& byte : bytes) byte = static_cast<char>(random.bits());
    spans.push_back({folder.write(std::to_string(spans.size()), bytes), size});
    alone.push_back(digest_of(spans.back().path, size));
  }
  CHECK(digests_of(spans, Communicator::world()) == alone);
}

TEST_CASE("a folder remembers digests, through a renaming and a torn line") {
  const test::ScratchDir folder;
  folder.write(".digests", "\n3:17:1.2:3.4 0123");
  const std::string digest =
      DigestMemory(folder.path()).digests({folder.write("a", "one")})[0].digest;
  DigestMemory(folder.path()).rename(folder / "a", folder / "b");
  DigestMemory later(folder.path(), {}, Reading::never);
  CHECK(later.digests({folder / "b"})[0].digest == digest);
  CHECK(later.digests({folder.write("b", "two")})[0].digest == unread_digest);
}

TEST_CASE("a change is seen even if the size and the modification time are put back") {
  const test::ScratchDir folder;
  const Path file = folder.write("file", "one");
  fs::last_write_time(file, 1000);
  std::this_thread::sleep_for(std::chrono::milliseconds(40));
  const auto before = digest_files({file});
  fs::last_write_time(folder.write("file", "two"), 1000);
  std::this_thread::sleep_for(std::chrono::milliseconds(40));
  CHECK(digest_files({file}, before)[0].digest != before[0].digest);
  CHECK(digest_files({folder.write("copy", "one")}, before)[0].digest == before[0].digest);
}

TEST_CASE("differences name their keys, and ignore how a quantity is written") {
  const auto before =
      Json::parse(R"({"a": {"t": "10 Myr", "n": 1}, "list": [1, "2 Mpc"], "gone": 1})");
  const auto now = Json::parse(R"({"a": {"t": "1e7 yr", "n": 1.0}, "list": [1, "2 Mpc/h"]})");
  CHECK(differences(before, now) ==
        std::vector<std::string>{"gone: was 1, is now absent",
                                 R"(list[1]: was "2 Mpc", is now "2 Mpc/h")"});
}

TEST_CASE("the unit of the box counts where halo positions may take it") {
  const auto with_box = [](const std::string& size, const std::string& halos) {
    return Json::parse(R"({"grid": {"box_size": ")" + size + R"("})" + halos + "}");
  };
  const auto changes = [&](const std::string& size, const std::string& halos) {
    return differences(with_box("4 Mpc/h", halos), with_box(size, halos)).size();
  };
  CHECK(changes("4000 kpc/h", R"(, "halos": {})") == 1);
  CHECK(changes("5000 kpc/h", R"(, "halos": {})") == 1);
  CHECK(changes("4.0e0 h^-1 Mpc", R"(, "halos": {})") == 0);
  CHECK(changes("4000 kpc/h", R"(, "halos": {"units": {"length": "box"}})") == 0);
  CHECK(changes("4000 kpc/h", "") == 0);
}

TEST_CASE("a record of the first release gives up its table's unit") {
  const auto record = Json::parse(R"json({
    "parameters": {"sources": {"spectrum": {"table": "(files)"}}},
    "manifest": {"sources": {"spectrum": {"table": {"path": "a", "unit": "eV"}}}}})json");
  const auto changes = [&](const char* unit) {
    auto now = std::make_shared<Json>(record["manifest"]);
    (*now)["sources"]["spectrum"]["table"] = {{"path", "b"}, {"unit", unit}};
    erase_paths(*now);
    return basis_changes(recorded_basis(record, ""), {now});
  };
  CHECK(changes("eV").empty());
  CHECK(changes("keV") ==
        std::vector<std::string>{R"(sources.spectrum.table.unit: was "eV", is now "keV")"});
}

TEST_CASE("every rank gets the record that the root sees", "[ranks]") {
  const auto ranks = Communicator::world();
  const test::ScratchDir own;
  if (ranks.is_root()) own.write("stage.json", R"({"stage": "rt"})");
  CHECK(read_stage_record(own.path(), ranks) == Json{{"stage", "rt"}});
}

TEST_CASE("a folder admits one writer, or any number of readers") {
  const test::ScratchDir folder;
  {
    const FolderLock writer(folder.path(), FolderLock::Use::write);
    CHECK(FolderLock::is_being_written(folder.path()));
    CHECK_THROWS_WITH(FolderLock(folder.path(), FolderLock::Use::read),
                      ContainsSubstring("locked"));
  }
  const FolderLock first(folder.path(), FolderLock::Use::read);
  const FolderLock second(folder.path(), FolderLock::Use::read);
  CHECK_FALSE(FolderLock::is_being_written(folder.path()));
  CHECK_THROWS_WITH(FolderLock(folder.path(), FolderLock::Use::write), ContainsSubstring("locked"));
}

TEST_CASE("clearing a stage removes what it wrote, and nothing else") {
  const test::ScratchDir folder;
  for (const char* name : {"s/table", "s/notes", "s/table.partial", "outside"}) {
    folder.write(name, "");
  }
  folder.write("s/stage.json", R"({"outputs": [{"path": "table", "digest": ""},
                                               {"path": "../outside", "digest": ""}]})");
  clear_stage_folder(folder / "s");
  CHECK(files_named(folder / "s", "*") == std::vector<Path>{folder / "s/notes"});
  CHECK(fs::exists(folder / "outside"));
}

}  // namespace arc
