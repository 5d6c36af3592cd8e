#include "stage/stage.hpp"

#include <boost/filesystem/operations.hpp>
#include <fstream>
#include <nlohmann/json.hpp>

#include "core/memory.hpp"

namespace arc {

void require_grid_memory(const Manifest& manifest, double bytes_per_rank,
                         const Communicator& ranks) {
  const Entry cells = manifest["grid"]["cells"];
  const int ranks_here = ranks.on_this_node().size();
  ranks.together([&] {
    require_memory(ranks_here * bytes_per_rank,
                   fmt::format("{}: a grid of {}^3 cells", cells.place(), cells.integer()));
  });
}

Path numbered_file(const Path& folder, const std::string& stem, int index) {
  return folder / fmt::format("{}_{:03}.h5", stem, index);
}

std::vector<Path> numbered_files(const Path& folder, const std::string& stem) {
  std::vector<Path> files;
  for (int index = 0; fs::exists(numbered_file(folder, stem, index)); ++index) {
    files.push_back(numbered_file(folder, stem, index));
  }
  return files;
}

Path stage_record_file(const Path& folder) {
  return folder / "stage.json";
}

Json read_stage_record(const Path& folder) {
  std::ifstream stream(stage_record_file(folder).string());
  Json record = Json::parse(stream, nullptr, false);
  return record.is_object() ? record : Json();
}

}  // namespace arc
