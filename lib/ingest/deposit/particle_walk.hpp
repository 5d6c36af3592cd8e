#pragma once

#include <vector>

#include "ingest/files/parts.hpp"

namespace arc::ingest {

/// A run of the particles of one type in one file.
struct ChunkPlace {
  std::size_t part = 0;
  int type = 0;
  std::uint64_t first = 0;
  std::uint64_t count = 0;
};

/// Deals out a snapshot's particles in their order. In each round every reader has one turn, and
/// all turns are about as long, however the particles are spread over files and types.
class ParticleWalk {
 public:
  ParticleWalk(const Parts& parts, const std::vector<int>& types, int readers);

  int rounds() const { return rounds_; }
  /// Passes over the next round, and returns one reader's turn.
  std::vector<ChunkPlace> next_round(int reader);

 private:
  struct Run {
    ChunkPlace rest;
    std::uint64_t unit;  ///< it is cut at multiples of this
  };

  std::vector<ChunkPlace> next_turn();

  std::vector<Run> runs_;
  int readers_;
  int rounds_ = 0;
  std::int64_t total_ = 0;
  std::int64_t done_ = 0;
  std::size_t run_ = 0;
  int turn_ = 0;
};

}  // namespace arc::ingest
