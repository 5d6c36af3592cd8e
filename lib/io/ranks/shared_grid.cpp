#include "io/ranks/shared_grid.hpp"

#include <algorithm>

namespace arc {

struct TileRead {
  Box box;  ///< as much of a tile as is wanted
  int reader;
};

namespace {

constexpr std::int64_t most_values_in_batch = std::int64_t{1} << 24U;

std::int64_t runs_to_cover(std::int64_t length, std::int64_t run) {
  return (length + run - 1) / run;
}

bool is_whole_tiles(const Box& box, const Index3& tile, int cells) {
  for (int axis = 0; axis < 3 && box.volume() > 0; ++axis) {
    const auto is_edge = [&](int place) { return place % tile[axis] == 0 || place == cells; };
    if (!is_edge(box.low[axis]) || !is_edge(box.high[axis])) return false;
  }
  return true;
}

std::vector<TileRead> deal_tiles(const StoredGrid& grid, const std::vector<Box>& wanted) {
  const auto readers = static_cast<int>(wanted.size());
  Box all;
  for (const Box& box : wanted) all = hull(all, box);
  // So that the first ranks do not get the odd tiles of every batch.
  int reader = all.low[2] / grid.tile(readers)[2] % readers;
  std::vector<TileRead> reads;
  for (const Box& tile : grid.tiles_in(all, readers)) {
    Box needed;
    for (const Box& box : wanted) needed = hull(needed, overlap(tile, box));
    if (needed.volume() > 0) reads.push_back({needed, reader++ % readers});
  }
  return reads;
}

/// Calls visit(offset, length) for each row of `part`, in an array that holds `whole`.
template <class Visit>
void for_each_row_of(const Box& part, const Box& whole, const Visit& visit) {
  if (part.volume() == 0) return;
  for (int z = part.low[2]; z < part.high[2]; ++z) {
    for (int y = part.low[1]; y < part.high[1]; ++y) {
      visit(whole.offset({part.low[0], y, z}), part.extent(0));
    }
  }
}

}  // namespace

Index3 StoredGrid::tile(int readers) const {
  if (chunk == Index3{}) return {cells, cells, 1};
  constexpr int tiles_for_balance = 4;  // for each reader
  const std::int64_t bars = runs_to_cover(cells, chunk[1]) * runs_to_cover(cells, chunk[2]);
  return {bars >= tiles_for_balance * readers ? cells : chunk[0], chunk[1], chunk[2]};
}

std::vector<Box> StoredGrid::tiles_in(const Box& box, int readers) const {
  const Index3 size = tile(readers);
  const auto first = [&](int axis) { return box.low[axis] / size[axis] * size[axis]; };
  std::vector<Box> tiles;
  for (int z = first(2); z < box.high[2]; z += size[2]) {
    for (int y = first(1); y < box.high[1]; y += size[1]) {
      for (int x = first(0); x < box.high[0]; x += size[0]) {
        tiles.push_back(
            overlap({{x, y, z}, {x + size[0], y + size[1], z + size[2]}}, Box::cube(cells)));
      }
    }
  }
  return tiles;
}

StoredGrid stored_grid(const Hdf5Reader& file, const std::string& dataset) {
  const Shape shape = file.shape(dataset);
  const Shape chunk = file.chunk_shape(dataset);
  StoredGrid grid{shape.empty() ? 0 : static_cast<int>(shape[0])};
  for (int axis = 0; axis < 3 && chunk.size() == 3; ++axis) {
    grid.chunk[axis] = static_cast<int>(std::clamp<std::uint64_t>(shape[0], 1, chunk[2 - axis]));
  }
  return grid;
}

template <class T>
std::vector<T> read_shared(const StoredGrid& grid, const Box& wanted,
                           const std::function<std::vector<T>(const Box&)>& read,
                           const Communicator& ranks) {
  const std::vector<Box> boxes = ranks.gather_all(std::vector{wanted});
  const Index3 tile = grid.tile(ranks.size());
  std::vector<T> values;
  if (ranks.size() == 1 || std::ranges::all_of(boxes, [&](const Box& box) {
        return is_whole_tiles(box, tile, grid.cells);
      })) {
    ranks.together([&] {
      if (wanted.volume() > 0) values = read(wanted);
    });
    return values;
  }

  const std::vector<TileRead> reads = deal_tiles(grid, boxes);
  std::vector<std::vector<T>> parcels(ranks.size());
  ranks.together([&] {
    for (const TileRead& next : reads) {
      if (next.reader != ranks.rank()) continue;
      const std::vector<T> stored = read(next.box);
      for (int to = 0; to < ranks.size(); ++to) {
        for_each_row_of(overlap(next.box, boxes[to]), next.box, [&](std::size_t row, int length) {
          parcels[to].insert(parcels[to].end(), &stored[row], &stored[row] + length);
        });
      }
    }
  });
  parcels = ranks.exchange(parcels);
  values.resize(wanted.volume());
  std::vector<std::size_t> taken(ranks.size());
  for (const TileRead& next : reads) {
    for_each_row_of(overlap(next.box, wanted), wanted, [&](std::size_t row, int length) {
      std::copy_n(&parcels[next.reader][taken[next.reader]], length, &values[row]);
      taken[next.reader] += length;
    });
  }
  return values;
}

template std::vector<float> read_shared(const StoredGrid&, const Box&,
                                        const std::function<std::vector<float>(const Box&)>&,
                                        const Communicator&);
template std::vector<double> read_shared(const StoredGrid&, const Box&,
                                         const std::function<std::vector<double>(const Box&)>&,
                                         const Communicator&);

std::vector<float> read_shared(const Hdf5Reader& file, const std::string& dataset,
                               const Box& wanted, const Communicator& ranks) {
  StoredGrid grid;
  ranks.together([&] {
    grid = stored_grid(file, dataset);
    file.require_block(dataset, box_start(wanted), box_shape(wanted));
    file.require_block(dataset, zyx(0, 0, 0), box_shape(Box::cube(grid.cells)));
  });
  return read_shared<float>(
      grid, wanted, [&](const Box& box) { return file.read_box<float>(dataset, box); }, ranks);
}

std::vector<Box> batches_of(const StoredGrid& grid, const Box& wanted, const Communicator& ranks) {
  const std::int64_t own_area = wanted.volume() > 0 ? wanted.extent(0) * wanted.extent(1) : 1;
  const std::int64_t area = ranks.reduced(own_area, Reduction::max);
  const std::int64_t depth = std::max(grid.chunk[2], 1);
  const std::int64_t most = std::max<std::int64_t>(most_values_in_batch / area, 1);
  // As many values as a plane of the file has, in whole chunks.
  const std::int64_t planes = runs_to_cover(grid.cells * grid.cells, area * depth) * depth;
  const auto step = static_cast<int>(std::min(planes, most));
  // A chunk that ranks share is read once for each batch that it is in.
  const bool is_thin = depth > 1 && wanted.extent(2) <= std::min(2 * depth, most);

  std::vector<Box> batches;
  for (Box rest = wanted; rest.volume() > 0;) {
    Box& batch = batches.emplace_back(rest);
    if (!is_thin) batch.high[2] = std::min((rest.low[2] / step + 1) * step, rest.high[2]);
    rest.low[2] = batch.high[2];
  }
  batches.resize(ranks.reduced<std::int64_t>(std::ssize(batches), Reduction::max));
  return batches;
}

}  // namespace arc
