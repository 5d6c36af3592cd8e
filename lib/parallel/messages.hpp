#pragma once

#include <span>
#include <vector>

#include "parallel/communicator.hpp"

namespace arc {

/// A batch of non-blocking messages of any size. Buffers must live until `wait` returns.
class Messages {
 public:
  explicit Messages(const Communicator& ranks) : ranks_(ranks) {}

  /// Messages between two ranks on one channel, from 0 to 99, match in order.
  void send(std::span<const std::byte> bytes, int to, int channel);
  void receive(std::span<std::byte> bytes, int from, int channel);
  void wait();

  /// Whether the MPI library says that it can read and write CUDA device memory.
  static bool takes_device_memory();

 private:
  const Communicator& ranks_;
  std::vector<int> requests_;  ///< Fortran handles
};

}  // namespace arc
