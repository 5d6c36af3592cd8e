#include "reduce/maps/c2ray_export.hpp"

#include <array>
#include <cstdint>
#include <fstream>
#include <limits>

#include "core/errors.hpp"
#include "io/files/durable_file.hpp"
#include "reduce/stored_fields.hpp"

namespace arc {

void write_xfrac(const Path& path, const StateFileReader& state, const std::string& field) {
  const int cells = state.header().run.cells;
  std::ofstream file(partial_name(path).string(), std::ios::binary);
  const auto put = [&](const auto& values) {
    file.write(reinterpret_cast<const char*>(values.data()), values.size() * sizeof(values[0]));
  };
  // A record marker cannot count the bytes of more than 645^3 cells; tools21cm ignores it.
  const std::size_t bytes = Box::cube(cells).volume() * sizeof(double);
  const std::int32_t marker = bytes <= std::numeric_limits<std::int32_t>::max() ? bytes : 0;
  put(std::array<std::int32_t, 6>{12, cells, cells, cells, 12, marker});
  for (int z = 0; z < cells; ++z) {
    const auto plane = read_field(state, field, {{0, 0, z}, {cells, cells, z + 1}});
    put(std::vector<double>(plane.begin(), plane.end()));
  }
  put(std::array{marker});
  file.close();
  if (!file) {
    fail("{}: cannot be written; check the free space and permissions, then run again",
         path.string());
  }
  publish(path);
}

std::vector<std::string> c2ray_tags(const RunDescription& run,
                                    const std::vector<RunOutput>& outputs) {
  std::vector<std::string> tags;
  for (const RunOutput& output : outputs) {
    const auto tag = fmt::format("{:.3f}", run.cosmology ? output.redshift : output.index);
    if (!tags.empty() && tag == tags.back()) {
      reject(
          "{}: C2-Ray's file names keep three decimals, and the output before also has z = {}; "
          "set reduce.products.c2ray to false, or space time.outputs further apart",
          output.path.string(), tag);
    }
    tags.push_back(tag);
  }
  return tags;
}

}  // namespace arc
