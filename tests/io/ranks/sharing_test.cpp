#include <fmt/format.h>

#include "core/random.hpp"
#include "io/formats/epoch_file.hpp"
#include "io/ranks/shared_grid.hpp"
#include "io/ranks/shared_table.hpp"
#include "io/ranks/turns.hpp"
#include "io/text/table_reader.hpp"
#include "support/catch.hpp"
#include "support/folders.hpp"

namespace arc::test {
namespace {

/// May be empty.
Box random_box(RandomStream& random, int cells) {
  Box box;
  for (int axis = 0; axis < 3; ++axis) {
    const auto one = static_cast<int>(random.bits() % (cells + 1));
    const auto other = static_cast<int>(random.bits() % (cells + 1));
    box.low[axis] = std::min(one, other);
    box.high[axis] = std::max(one, other);
  }
  return box;
}

/// Each cell's place in the grid.
std::vector<double> places_in(const Box& box, int cells) {
  std::vector<double> values(box.volume());
  for (std::size_t index = 0; index < values.size(); ++index) {
    values[index] = static_cast<double>(Box::cube(cells).offset(box.cell_at(index)));
  }
  return values;
}

Path path_of_root(const Path& own, const Communicator& ranks) {
  std::string path = own.string();
  ranks.broadcast(path);
  return path;
}

}  // namespace

TEST_CASE("Every rank gets its box of a grid, in batches, however that is stored", "[ranks]") {
  const Communicator ranks = Communicator::world();
  constexpr int cells = 11;
  RandomStream random(ranks.rank());
  for (const Index3& chunk : {Index3{}, {4, 3, 5}, {11, 11, 1}, {1, 11, 11}, {11, 11, 11}}) {
    const StoredGrid grid{cells, chunk};
    for (int trial = 0; trial < 6; ++trial) {
      const Box box = random_box(random, cells);
      std::vector<double> joined;
      for (const Box& batch : batches_of(grid, box, ranks)) {
        const auto values = read_shared<double>(
            grid, batch, [](const Box& part) { return places_in(part, cells); }, ranks);
        joined.insert(joined.end(), values.begin(), values.end());
      }
      CHECK(joined == places_in(box, cells));
    }
  }
}

TEST_CASE("Ranks that want columns of a grid read each value once, in equal shares", "[ranks]") {
  const Communicator ranks = Communicator::world();
  const int cells = 4 * ranks.size();
  const Box column{{4 * ranks.rank(), 0, 0}, {4 * ranks.rank() + 4, cells, cells}};
  std::size_t read = 0;
  const auto count = [&](const Box& part) {
    read += part.volume();
    return places_in(part, cells);
  };
  for (const Box& batch : batches_of({cells}, column, ranks)) {
    read_shared<double>({cells}, batch, count, ranks);
  }
  CHECK(read == column.volume());
}

TEST_CASE("All ranks learn what each found in its turn, or its error", "[ranks]") {
  const Communicator ranks = Communicator::world();
  Turns turns(ranks);
  int looks = 0;
  const auto found = turns.each(2 * ranks.size(), [&](std::size_t item) {
    ++looks;
    if (item == 1) reject("a bad file");
    return std::vector<Path>(item, fmt::format("file {}", item));
  });
  CHECK(looks == 2);
  CHECK_THROWS_AS(found[1].get(), InputError);
  CHECK_THROWS_WITH(found[1].get(), "a bad file");
  for (std::size_t item = 0; item < found.size(); item += 2) {
    CHECK(found[item].get() == std::vector<Path>(item, fmt::format("file {}", item)));
  }
  for (int rank = 0; rank < ranks.size(); ++rank) {
    CHECK(turns.one([&] { return ranks.rank(); }) == rank);
  }
}

TEST_CASE("Every rank gets the halos of its box, in the catalog's order", "[ranks]") {
  const Communicator ranks = Communicator::world();
  constexpr int cells = 6;
  const Box cube = Box::cube(cells);
  EpochShare share{cube, std::vector<float>(cube.volume()), std::vector<float>(cube.volume())};
  RandomStream common(1);
  for (std::uint64_t id = 0; id < 500; ++id) {
    share.halos.add({common.uniform(), common.uniform(), common.uniform()}, 1, id);
  }
  const ScratchDir folder;
  write_epoch(folder / "epoch.h5", {cells, 1}, share);
  const EpochFile epoch = EpochFile::open_all({path_of_root(folder / "epoch.h5", ranks)}, ranks)[0];
  RandomStream own(ranks.rank());
  for (int trial = 0; trial < 10; ++trial) {
    const Box box = trial == 0 ? cube : random_box(own, cells);
    std::vector<std::uint64_t> expected;
    for (const std::uint64_t id : share.halos.ids) {
      if (box.contains(cell_of(share.halos.positions[id], cells))) expected.push_back(id);
    }
    CHECK(epoch.halos(box, ranks).ids == expected);
  }
}

TEST_CASE("Every rank gets all rows of a shared table", "[ranks]") {
  const Communicator ranks = Communicator::world();
  const ScratchDir folder;
  const Path path = path_of_root(folder.write("t.csv", "a,b\n1,2\n30,40\n5,x"), ranks);
  const auto table = open_shared_table(path, {"a", "b"}, ranks);
  for (const double expected : {1, 30, 5}) {
    CHECK((table->next_row() && table->number(0) == expected));
  }
  CHECK_THROWS_WITH(table->number(1), ContainsSubstring("t.csv, line 4"));
  ranks.barrier();
}

TEST_CASE("Stretches of a text hold each row once, under its own line number") {
  const std::string ending = GENERATE("\n", "\r\n", "\r");
  RandomStream random(2);
  std::string text = "# a title" + ending + "line value";
  std::vector<double> expected;
  for (int line = 3; line < 700; ++line) {
    const auto kind = random.bits() % 8;
    text += ending;
    if (kind == 0) text += "# a remark";
    if (kind < 2) continue;
    text += fmt::format("{} {}", line, std::string(1 + random.bits() % 12, '7'));
    expected.push_back(line);
  }
  for (const int readers : {2, 7, 31}) {
    std::vector<double> found;
    std::int64_t lines = 0;
    int misplaced = 0;
    for (int reader = 0; reader < readers; ++reader) {
      TableReader table(TextLines(text, "t"), {"line", "value"});
      table.keep_to({1.0 * reader / readers, (reader + 1.0) / readers, lines});
      while (table.next_row()) {
        found.push_back(table.number(0));
        misplaced += table.place() == fmt::format("t, line {}", table.integer(0)) ? 0 : 1;
      }
      lines += table.tally().lines;
    }
    CHECK(found == expected);
    CHECK(misplaced == 0);
  }
}

TEST_CASE("A text may be cut at any byte") {
  const std::string ending = GENERATE("\n", "\r\n", "\r");
  const std::string text = "1" + ending + "22" + ending + ending + "333" + ending + "4";
  for (std::size_t byte = 1; byte < text.size(); ++byte) {
    const double cut = (static_cast<double>(byte) + 0.5) / static_cast<double>(text.size());
    std::string joined;
    for (const Stretch& stretch : {Stretch{0, cut}, Stretch{cut, 1}}) {
      TextLines lines(text, "t");
      std::string_view line;
      lines.next(line);
      lines.keep_to(stretch);
      while (lines.next(line)) joined.append(line).push_back('/');
    }
    CHECK(joined == "22//333/4/");
  }
}

}  // namespace arc::test
