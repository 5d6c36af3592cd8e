#include "evolve/device_choice.hpp"

#include "core/errors.hpp"
#include "cpu/cpu_device.hpp"

namespace arc {

std::unique_ptr<Device> choose_device(BackendChoice choice, int /*local_rank*/) {
  if (choice == BackendChoice::cuda || choice == BackendChoice::cuda_host) {
    reject("--backend: this ARC was built without CUDA; use --backend cpu");
  }
  return make_cpu_device();
}

}  // namespace arc
