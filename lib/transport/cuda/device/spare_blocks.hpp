#pragma once

#include <vector>

#include "cuda/device/runtime.hpp"

namespace arc::ARC_GPU {

/// Keeps the blocks that were given back last, for the next request of their size. A step needs the
/// same scratch arrays again and again, and freeing one makes the host wait for the device.
class SpareBlocks {
 public:
  static constexpr std::size_t most_bytes = std::size_t{1} << 28U;

  SpareBlocks() { blocks_.reserve(most_blocks + 1); }
  SpareBlocks(const SpareBlocks&) = delete;
  SpareBlocks& operator=(const SpareBlocks&) = delete;
  ~SpareBlocks() {
    for (const Block& block : blocks_) free_block(block.memory);
  }

  void* take(std::size_t bytes) {
    for (std::size_t i = blocks_.size(); i-- > 0;) {
      if (blocks_[i].bytes == bytes) return remove(i);
    }
    return allocate_block(bytes);
  }

  void give_back(void* memory, std::size_t bytes) noexcept {
    if (bytes > most_bytes / 2) return free_block(memory);
    blocks_.push_back({memory, bytes});
    held_ += bytes;
    while (held_ > most_bytes || blocks_.size() > most_blocks) free_block(remove(0));
  }

 private:
  static constexpr std::size_t most_blocks = 256;

  struct Block {
    void* memory;
    std::size_t bytes;
  };

  void* remove(std::size_t i) {
    const Block block = blocks_[i];
    blocks_.erase(blocks_.begin() + static_cast<std::ptrdiff_t>(i));
    held_ -= block.bytes;
    return block.memory;
  }

  std::vector<Block> blocks_;  ///< oldest first
  std::size_t held_ = 0;
};

}  // namespace arc::ARC_GPU
