#include "io/hdf5/hdf5_chunks.hpp"

#include <zlib.h>

#include <algorithm>
#include <array>
#include <numeric>

namespace arc::hdf5 {
namespace {

/// Higher levels take much longer, and gain a few per cent.
constexpr int deflate_level = 1;
/// 256 KiB: well within HDF5's chunk cache, and far beyond deflate's window.
constexpr int values_per_chunk = 1 << 16;
/// What a rank compresses at a time, unless one plane is more.
constexpr int values_per_round = 1 << 20;

int divided_up(int number, int by) {
  return (number + by - 1) / by;
}

/// Calls `visit(place in box, length)` for each row of the part of `box` that lies in `other`.
template <class Visit>
void for_shared_rows(const Box& box, const Box& other, const Visit& visit) {
  const Box part = overlap(box, other);
  if (part.volume() == 0) return;
  for (int z = part.low[2]; z < part.high[2]; ++z) {
    for (int y = part.low[1]; y < part.high[1]; ++y) {
      visit(box.offset({part.low[0], y, z}), part.extent(0));
    }
  }
}

}  // namespace

DeflatedChunks::DeflatedChunks(int cells)
    : cells_(cells),
      rows_(divided_up(cells, divided_up(cells * cells, values_per_chunk))),
      bands_(divided_up(cells, rows_)) {}

bool DeflatedChunks::describe(hid_t properties) const {
  const std::array<hsize_t, 3> chunk{1, static_cast<hsize_t>(rows_), static_cast<hsize_t>(cells_)};
  return H5Zfilter_avail(H5Z_FILTER_DEFLATE) > 0 &&
         H5Pset_chunk(properties, 3, chunk.data()) >= 0 && H5Pset_shuffle(properties) >= 0 &&
         H5Pset_deflate(properties, deflate_level) >= 0;
}

Box DeflatedChunks::planes(std::int64_t first, int count) const {
  const auto within = [&](std::int64_t z) {
    return static_cast<int>(std::min<std::int64_t>(z, cells_));
  };
  return {{0, 0, within(first)}, {cells_, cells_, within(first + count)}};
}

bool DeflatedChunks::write(hid_t dataset, const Box& box, const float* values,
                           const Communicator& ranks) const {
  const std::vector<Box> boxes = ranks.gather_all(std::vector{box});
  const int each =
      std::clamp(values_per_round / (cells_ * cells_), 1, divided_up(cells_, ranks.size()));
  bool written = true;
  for (int first = 0; first < cells_; first += each * ranks.size()) {
    const auto share = [&](int rank) { return planes(first + rank * each, each); };
    std::vector<std::vector<float>> parcels(ranks.size());
    for (int rank = 0; rank < ranks.size(); ++rank) {
      for_shared_rows(box, share(rank), [&](std::size_t place, int length) {
        parcels[rank].insert(parcels[rank].end(), values + place, values + place + length);
      });
    }
    parcels = ranks.exchange(parcels);
    std::vector<float> own(share(ranks.rank()).volume());
    for (int rank = 0; rank < ranks.size(); ++rank) {
      const float* next = parcels[rank].data();
      for_shared_rows(share(ranks.rank()), boxes[rank], [&](std::size_t place, int length) {
        std::copy_n(next, length, own.data() + place);
        next += length;
      });
    }

    std::vector<std::uint64_t> sizes;
    Bytes bytes;
    for (const Bytes& chunk : compress(own)) {
      sizes.push_back(chunk.size());
      bytes.insert(bytes.end(), chunk.begin(), chunk.end());
    }
    if (!ranks.is_root()) {
      if (sizes.empty()) continue;
      ranks.send(std::as_bytes(std::span(sizes)), 0);
      ranks.send(bytes, 0);
      continue;
    }
    written &= store(dataset, first, sizes, bytes);
    for (int rank = 1; rank < ranks.size() && share(rank).volume() > 0; ++rank) {
      sizes.resize(static_cast<std::size_t>(share(rank).extent(2)) * bands_);
      ranks.receive(std::as_writable_bytes(std::span(sizes)), rank);
      bytes.resize(std::accumulate(sizes.begin(), sizes.end(), std::uint64_t{0}));
      ranks.receive(bytes, rank);
      written &= store(dataset, share(rank).low[2], sizes, bytes);
    }
  }
  return written;
}

std::vector<Bytes> DeflatedChunks::compress(std::span<const float> planes) const {
  const std::size_t row = cells_;
  const std::size_t length = rows_ * row;
  std::vector<Bytes> chunks(planes.size() / (row * row) * bands_);
#pragma omp parallel for schedule(dynamic)
  for (std::size_t n = 0; n < chunks.size(); ++n) {
    const std::size_t start = n % bands_ * length;
    const auto band = std::as_bytes(
        planes.subspan(n / bands_ * row * row + start, std::min(length, row * row - start)));
    // All first bytes, then all second ones, and so on. A plane's last band is filled with zeros.
    std::vector<Bytef> shuffled(length * sizeof(float));
    for (std::size_t i = 0; i < band.size(); ++i) {
      shuffled[i % sizeof(float) * length + i / sizeof(float)] = static_cast<Bytef>(band[i]);
    }
    uLongf size = compressBound(shuffled.size());
    chunks[n].resize(size);
    const int status = compress2(reinterpret_cast<Bytef*>(chunks[n].data()), &size, shuffled.data(),
                                 shuffled.size(), deflate_level);
    chunks[n].resize(status == Z_OK ? size : 0);
  }
  return chunks;
}

bool DeflatedChunks::store(hid_t dataset, int first_plane, std::span<const std::uint64_t> sizes,
                           const Bytes& bytes) const {
  const std::byte* next = bytes.data();
  for (std::size_t n = 0; n < sizes.size(); next += sizes[n++]) {
    const std::array<hsize_t, 3> corner{first_plane + n / bands_, n % bands_ * rows_, 0};
    if (sizes[n] == 0 ||
        H5Dwrite_chunk(dataset, H5P_DEFAULT, 0, corner.data(), sizes[n], next) < 0) {
      return false;
    }
  }
  return true;
}

}  // namespace arc::hdf5
