#include <boost/filesystem/operations.hpp>

#include "io/hdf5_reader.hpp"
#include "io/hdf5_writer.hpp"
#include "support/catch.hpp"
#include "support/folders.hpp"

namespace arc {

TEST_CASE("Slabs from all ranks make one [z][y][x] grid", "[ranks]") {
  const auto ranks = Communicator::world();
  const test::ScratchDir scratch;
  std::string name = (scratch / "grid.h5").string();
  ranks.broadcast(name);

  const int cells = 2;  // leaves a rank without cells
  const Box mine = slab(cells, ranks.size(), ranks.rank());
  std::vector<float> values(mine.volume());
  for (std::size_t i = 0; i < values.size(); ++i) values[i] = 4.0F * mine.low[2] + i;
  Hdf5Writer writer(name, ranks);
  writer.write_grid("/fields/f", cells, mine, values.data(), "K");
  writer.write<double>("/empty", {0, 3}, nullptr, "1");
  writer.set_attribute("/", "redshift", 7.5);
  CHECK_FALSE(fs::exists(name));
  ranks.barrier();
  writer.commit();

  const Hdf5Reader reader(name);
  CHECK(reader.read<int>("/fields/f") == std::vector<int>{0, 1, 2, 3, 4, 5, 6, 7});
  CHECK(reader.read_box<int>("/fields/f", {{1, 0, 1}, {2, 2, 2}}) == std::vector<int>{5, 7});
  CHECK(reader.shape("/empty") == Shape{0, 3});
  CHECK(reader.text_attribute("/fields/f", "units") == "K");
  CHECK(reader.attribute<double>("/", "redshift") == 7.5);
  CHECK_THROWS_WITH(reader.read<int>("/absent"), ContainsSubstring("no dataset /absent"));
  ranks.barrier();
}

}  // namespace arc
