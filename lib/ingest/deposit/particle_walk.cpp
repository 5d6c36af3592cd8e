#include "ingest/deposit/particle_walk.hpp"

#include <algorithm>

#include "core/box.hpp"
#include "ingest/files/hdf5_datasets.hpp"
#include "ingest/snapshots/snapshot_reader.hpp"

namespace arc::ingest {

ParticleWalk::ParticleWalk(const Parts& parts, const std::vector<int>& types, int readers)
    : readers_(readers) {
  std::uint64_t longest_turn = particles_per_chunk;
  for (std::size_t part = 0; part < parts.headers.size(); ++part) {
    const FileHeader& header = parts.headers[part];
    for (const int type : types) {
      if (header.counts[type] == 0) continue;
      const std::uint64_t stored = header.chunk_rows.empty() ? 1 : header.chunk_rows[type];
      const std::uint64_t length = rows_per_read(stored, particles_per_chunk);
      longest_turn = std::max(longest_turn, length);
      runs_.push_back({{part, type, 0, header.counts[type]}, std::min(stored, length)});
      total_ += static_cast<std::int64_t>(header.counts[type]);
    }
  }
  const std::uint64_t per_round = longest_turn * readers;
  rounds_ = static_cast<int>((total_ + per_round - 1) / per_round);
}

std::vector<ChunkPlace> ParticleWalk::next_round(int reader) {
  std::vector<ChunkPlace> own;
  for (int other = 0; other < readers_; ++other) {
    std::vector<ChunkPlace> turn = next_turn();
    if (other == reader) own = std::move(turn);
  }
  return own;
}

std::vector<ChunkPlace> ParticleWalk::next_turn() {
  const std::int64_t end = share_start(total_, rounds_ * readers_, ++turn_);
  std::vector<ChunkPlace> places;
  while (done_ < end) {
    auto& [rest, unit] = runs_[run_];
    const auto wanted = static_cast<std::uint64_t>(end - done_);
    const std::uint64_t count =
        wanted >= rest.count ? rest.count : std::min(rest.count, (wanted + unit / 2) / unit * unit);
    if (count == 0) break;
    places.push_back({rest.part, rest.type, rest.first, count});
    rest.first += count;
    rest.count -= count;
    done_ += static_cast<std::int64_t>(count);
    if (rest.count == 0) ++run_;
  }
  return places;
}

}  // namespace arc::ingest
