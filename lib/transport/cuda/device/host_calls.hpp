#pragma once

#include <omp.h>

#include <cstdint>
#include <cstring>
#include <string>

#include "core/memory.hpp"

// What cuda_calls.hpp does, on the host's memory and threads.
namespace arc::gpu_on_host {

inline constexpr const char* backend_name = "cuda-host";

struct Selection {
  std::string description;
  std::uint64_t identity = 0;
  double resident_threads = 0;
};

inline Selection select_device(int /*local_rank*/) {
  const int threads = omp_get_max_threads();
  return {"the CUDA source on " + std::to_string(threads) + " OpenMP thread(s)", 0,
          static_cast<double>(threads)};
}

inline double free_memory() {
  return memory_at_hand();
}

inline void* allocate_block(std::size_t bytes) {
  return ::operator new(bytes);
}

inline void free_block(void* memory) noexcept {
  ::operator delete(memory);
}

inline void copy_to_device(void* to, const void* from, std::size_t bytes) {
  std::memcpy(to, from, bytes);
}

inline void copy_to_host(void* to, const void* from, std::size_t bytes) {
  std::memcpy(to, from, bytes);
}

inline void wait_for_device() {}

inline void copy_on_device(void* to, const void* from, std::size_t bytes) {
  std::memcpy(to, from, bytes);
}

inline void set_to_zero(void* memory, std::size_t bytes) {
  std::memset(memory, 0, bytes);
}

template <class Function>
void launch(std::size_t count, const Function& function) {
#pragma omp parallel for schedule(guided, 8) if (count > 8)
  for (std::size_t i = 0; i < count; ++i) function(static_cast<std::ptrdiff_t>(i));
}

}  // namespace arc::gpu_on_host
