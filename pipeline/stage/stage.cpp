#include "stage/stage.hpp"

#include <fstream>
#include <iterator>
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

Path stage_record_file(const Path& folder) {
  return folder / "stage.json";
}

Json read_stage_record(const Path& folder, const Communicator& ranks) {
  return read_json_object(stage_record_file(folder), ranks);
}

Json read_json_object(const Path& file, const Communicator& ranks) {
  // The root reads for everyone, since nodes can see a file's change at different moments.
  std::string text;
  ranks.on_root([&] {
    std::ifstream stream(file.string());
    text.assign(std::istreambuf_iterator<char>(stream), {});
  });
  ranks.broadcast(text);
  Json record = Json::parse(text, nullptr, false);
  return record.is_object() ? record : Json();
}

}  // namespace arc
