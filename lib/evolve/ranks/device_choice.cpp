#include "evolve/ranks/device_choice.hpp"

#include <cstdlib>

#include "core/errors.hpp"
#include "core/log.hpp"
#include "core/memory.hpp"
#include "cpu/cpu_device.hpp"
#include "cuda/cuda_device.hpp"
#include "parallel/messages.hpp"

namespace arc {
namespace {

/// "auto", "on" or "off".
std::string cuda_aware_setting() {
  const char* set = std::getenv("ARC_CUDA_AWARE_MPI");
  const std::string given = set != nullptr && *set != 0 ? set : "auto";
  std::string setting = given;
  for (char& letter : setting) letter = static_cast<char>(std::tolower(letter));
  if (setting == "0" || setting == "1") return setting == "1" ? "on" : "off";
  if (setting == "auto" || setting == "on" || setting == "off") return setting;
  reject("the environment variable ARC_CUDA_AWARE_MPI is '{}'; set it to auto, on or off", given);
}

bool all_have_gpus(const Communicator& ranks) {
  std::string problem;
  ranks.together([&] { problem = why_no_gpu(); });
  const std::int64_t lacking = ranks.reduced<std::int64_t>(problem.empty() ? 0 : 1, Reduction::sum);
  if (lacking == 0 || lacking == ranks.size()) return lacking == 0;
  const auto first = static_cast<int>(
      ranks.reduced<std::int64_t>(problem.empty() ? ranks.size() : ranks.rank(), Reduction::min));
  ranks.broadcast(problem, first);
  log::warn(
      "{} of the {} ranks can use no GPU, so all use the CPU (on rank {}, {}); give each rank a "
      "GPU, or choose --backend cpu",
      lacking, ranks.size(), first, problem);
  return false;
}

}  // namespace

std::unique_ptr<Device> choose_device(BackendChoice choice, const Communicator& ranks) {
  if (choice == BackendChoice::automatic) {
    choice = all_have_gpus(ranks) ? BackendChoice::cuda : BackendChoice::cpu;
  }
  const int local_rank = ranks.on_this_node().rank();
  std::unique_ptr<Device> device;
  ranks.together([&] {
    if (choice == BackendChoice::cuda) cuda_aware_setting();
    device = choice == BackendChoice::cuda        ? make_cuda_device(local_rank)
             : choice == BackendChoice::cuda_host ? make_cuda_host_device()
                                                  : make_cpu_device();
  });
  if (choice == BackendChoice::cuda && ranks.size() > 1) {
    log::info("messages between GPUs go {} (ARC_CUDA_AWARE_MPI={})",
              mpi_takes_memory_of(*device) ? "straight to MPI" : "through the host",
              cuda_aware_setting());
  }
  return device;
}

void require_room(const Device& device, const Communicator& ranks, const kernel::Domain& domain,
                  int bin_stride, double field_bytes) {
  DeviceRoom mine;
  ranks.together([&] { mine = device.room_for(domain, bin_stride); });
  mine.own_bytes += field_bytes;
  int sharing = 0;
  double needed = 0;
  for (const DeviceRoom& room : ranks.on_this_node().gather_all(std::vector{mine})) {
    if (room.identity != mine.identity) continue;
    ++sharing;
    needed += room.own_bytes;
  }
  ranks.together([&] {
    if (needed <= mine.free_bytes) return;
    reject(
        "{}: {} {} on the device, but {} is free; use more GPUs, {}fewer cells or fewer frequency "
        "bins",
        device.details(),
        sharing > 1 ? fmt::format("the {} ranks that share it need", sharing)
                    : "this rank's part of the grid needs",
        format_bytes(needed), format_bytes(mine.free_bytes),
        sharing > 1 ? "one rank for each GPU, " : "");
  });
}

bool mpi_takes_memory_of(const Device& device) {
  if (device.name() != "cuda") return device.shares_host_memory();
  const std::string setting = cuda_aware_setting();
  return setting == "auto" ? Messages::takes_device_memory() : setting == "on";
}

}  // namespace arc
