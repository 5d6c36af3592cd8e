#include <fmt/format.h>
#include <fmt/ranges.h>

#include <map>
#include <numeric>

#include "core/random.hpp"
#include "ingest/deposit/particle_walk.hpp"
#include "ingest_stage/ingest_stage.hpp"
#include "ingest_stage/inputs.hpp"
#include "made_files.hpp"
#include "trial.hpp"

namespace arc::test {
namespace {

void write_inputs_in_parts(const ScratchDir& folder) {
  RandomStream random(1);
  const auto draw = [&](int count, double range) {
    std::vector<double> values(count);
    for (double& value : values) value = range * random.uniform();
    return values;
  };
  MadeSnapshot made;
  made.parts = 5;
  for (int part = 0; part < made.parts; ++part) {
    made.gas_positions = draw(300, 1000);
    made.gas_masses = draw(100, 1);
    made.dark_positions = draw(1500, 1000);
    folder.write(fmt::format("snap.{}", part), made.binary());
    const bool with_ids = part == 2;
    std::string table = with_ids ? "id x y z mass\n" : "x y z mass\n";
    for (int row = 0; row < 30 * part; ++row) {
      const auto halo = draw(4, 1);
      if (with_ids) table += fmt::format("{} ", 1000 + row);
      table += fmt::format("{} {} {} {}\n", halo[0], halo[1], halo[2], 1e8 * halo[3]);
    }
    folder.write(fmt::format("halos_{}", part), table);
  }
  folder.write("grid", ByteWriter{}.reals(draw(1000, 2), 8).bytes);
  folder.write("flow", ByteWriter{}.reals(draw(1000, 300), 4).bytes);
  made.gas_masses[7] = -1;
  folder.write("bad.0", contents_of(folder / "snap.0"));
  for (int part = 1; part < made.parts; ++part) {
    folder.write(fmt::format("bad.{}", part), made.binary());
  }
}

/// A table of 400 rows, of which the first 100 tell every rank its form.
std::string long_table(const std::string& header, const std::function<std::string(int line)>& row) {
  std::string text = header;
  for (int line = 2; line <= 401; ++line) text += "\n" + row(line);
  return text;
}

/// The ids and masses that the ranks read, or their error.
std::string halos_as_read(const Path& path, const Communicator& ranks) {
  try {
    const HaloList own = ingest::load_halos(ingest::find_catalog(path, {}), ranks).halos;
    return fmt::format("ids {}, masses {}.", fmt::join(ranks.gather_all(own.ids), " "),
                       fmt::join(ranks.gather_all(own.masses), " "));
  } catch (const InputError& error) {
    return error.what();
  }
}

}  // namespace

TEST_CASE("Ranks that share a text catalog read it, or refuse it, as one does", "[ranks]") {
  const Communicator ranks = Communicator::world();
  const ScratchDir folder;
  const auto check = [&](const std::string& text, const std::string& expected) {
    const Path path = folder.write("halos.txt", text);
    const std::string alone = halos_as_read(path, {});
    CHECK_THAT(alone, ContainsSubstring(expected));
    // Each rank has its own copy, in a folder of its own.
    const auto without_folder = [](const std::string& said) {
      return said.substr(said.rfind('/') + 1);
    };
    CHECK(without_folder(halos_as_read(path, ranks)) == without_folder(alone));
  };
  const auto with_masses = [](const std::map<int, std::string>& special) {
    return long_table("x y z mass", [&](int line) {
      return "0 0 0 " + (special.contains(line) ? special.at(line) : std::to_string(line));
    });
  };
  check(with_masses({}), "398 399, masses 2 3");
  for (const int line : {50, 150, 260, 400}) {
    check(with_masses({{line, "x"}, {401, "y"}}), fmt::format("line {},", line));
    check(with_masses({{line, "-1"}}), fmt::format("line {}:", line));
  }
  // A row settles how those far below it are read.
  check(with_masses({{110, "2,5"}, {401, "1,234"}}), "400 1.234.");
  check(with_masses({{401, "1,234"}}), "line 401,");
  check(with_masses({{110, "2,5"}, {401, "1.234"}}), "line 401,");
  const auto with_last_parent = [](int last) {
    return long_table("x y z mass id pid", [&](int line) {
      return fmt::format("0 0 0 1 {} {}", line, line == 401 ? last : 0);
    });
  };
  check(with_last_parent(0), "ids 2 3 4");
  check(with_last_parent(-1), "ids 401,");

  const auto source_list = [](const std::string& count, const std::string& before_last_mass) {
    return long_table(count, [&](int line) {
      return fmt::format("1 1 1 {}{}1", line, line > 200 ? before_last_mass : " ");
    });
  };
  check(source_list("400", " "), "398 399, masses 3 4");
  check(source_list("400", "\n"), "398 399, masses 3 4");
  check(source_list("399", " "), "claims 399 sources, but it lists 400");
  check(source_list("400", " -"), "line 201:");

  std::string wide;
  for (const char letter : with_masses({})) wide += {letter, '\0'};
  check(wide, "398 399, masses 2 3");
}

TEST_CASE("Readers get all particles in order, in whole stored chunks and like shares") {
  RandomStream random(3);
  const std::uint64_t unit = GENERATE(1, 1000);
  const int readers = GENERATE(1, 3, 8);
  ingest::Parts parts;
  std::uint64_t total = 0;
  for (int part = 0; part < 9; ++part) {
    ingest::FileHeader& header = parts.headers.emplace_back();
    header.counts = {random.bits() % 900000, part % 2 * random.bits() % 50};
    header.chunk_rows = {unit, unit};
    total += header.counts[0] + header.counts[1];
  }
  std::vector<ingest::ParticleWalk> walks(readers, {parts, {0, 1}, readers});
  std::map<std::pair<std::size_t, int>, std::uint64_t> reached;
  std::vector<std::uint64_t> shares(readers);
  bool is_in_order = true;
  for (int turn = 0; turn < walks[0].rounds() * readers; ++turn) {
    for (const ingest::ChunkPlace& place : walks[turn % readers].next_round(turn % readers)) {
      std::uint64_t& end = reached[{place.part, place.type}];
      is_in_order &= &end == &reached.rbegin()->second && place.first == end && end % unit == 0;
      end += place.count;
      shares[turn % readers] += place.count;
    }
  }
  CHECK(is_in_order);
  for (const auto& [run, end] : reached) CHECK(end == parts.headers[run.first].counts[run.second]);
  CHECK(std::accumulate(shares.begin(), shares.end(), std::uint64_t{}) == total);
  CHECK(std::ranges::max(shares) <= total / readers + (unit + 1) * walks[0].rounds());
}

TEST_CASE("Epochs have the same bits on any number of ranks", "[ranks]") {
  const Communicator ranks = Communicator::world();
  const ScratchDir own;
  write_inputs_in_parts(own);
  std::string common = (own / "together").string();
  ranks.broadcast(common);
  const auto manifest = [&](const std::string& density, int cells) {
    return Manifest::parse(
        R"({"cosmology": {"h": 0.7, "omega_m": 0.3, "omega_b": 0.05, "sigma_8": 0.8},
                               "halos": {"catalogs": [{"path": "halos_*", "redshift": 7}]}})",
        own / "manifest.json",
        {"density=" + density, "grid.box_size=1 Mpc/h", fmt::format("grid.cells={}", cells)});
  };
  for (
      const char* density :
      {R"({"snapshots": "snap.0", "particles": "all", "assignment": "ngp"})",
       R"({"snapshots": "snap.0", "particles": "all", "assignment": "cic"})",
       R"({"snapshots": "snap.0", "particles": "all", "assignment": "tsc"})",
       R"({"snapshots": "snap.0", "assignment": "adaptive"})",
       R"({"grids": [{"path": "grid", "redshift": 7, "axis_order": "xyz"}]})",
       R"({"grids": [{"path": "grid", "redshift": 7, "axis_order": "zyx", "velocity": {"unit": "km/s",
           "x": {"path": "flow"}, "y": {"path": "flow"}, "z": {"path": "flow"}}}]})",
       R"({"lpt": {"seed": 3, "redshifts": [7]}})",
       R"({"uniform": "1 cm^-3", "clumps": [{"center": [0, 0, 0], "radius": 0.4, "density": "9 cm^-3", "temperature": "5 K"}]})"}) {
    for (const int cells : {2, 13}) {
      CAPTURE(density, cells);
      run_ingest({manifest(density, cells), {}, own / "alone"});
      run_ingest({manifest(density, cells), ranks, common});
      const EpochFile alone(epoch_path(own / "alone", 0));
      const EpochFile together(epoch_path(common, 0));
      const Box cube = Box::cube(cells);
      CHECK((whole_density(together) == whole_density(alone)));
      CHECK((together.halo_mass(cube) == alone.halo_mass(cube)));
      CHECK((together.temperature(cube) == alone.temperature(cube)));
      CHECK(together.has_velocity() == alone.has_velocity());
      for (int axis = 0; alone.has_velocity() && axis < 3; ++axis) {
        CHECK((together.velocity(axis, cube) == alone.velocity(axis, cube)));
      }
      CHECK((all_halos(together).positions == all_halos(alone).positions));
      CHECK((all_halos(together).ids == all_halos(alone).ids));
      CHECK(together.halo_count() == 300);
      CHECK(together.header().mean_density == alone.header().mean_density);
      ranks.barrier();
    }
  }
  CHECK_THROWS_WITH(run_ingest({manifest(R"({"snapshots": "bad.0"})", 4), ranks, common}),
                    ContainsSubstring("bad.1, type 0, particle 7"));
}

}  // namespace arc::test
