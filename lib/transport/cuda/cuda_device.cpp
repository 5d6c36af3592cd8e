#include "cuda/cuda_device.hpp"

#include "core/errors.hpp"
#include "core/log.hpp"
#include "cuda/device/builds.hpp"
#include "cuda/device/failed_calls.hpp"

namespace arc {

void report_failed_call(const char* call, const char* cause) {
  fail("{} failed: {}", call, cause);
}

void report_failed_release(const char* cause) {
  log::warn("cudaFree failed: {}", cause);
}

std::string why_no_gpu() {
#ifdef ARC_HAS_CUDA
  return gpu::why_unusable();
#else
  return "this ARC was built without CUDA";
#endif
}

std::unique_ptr<Device> make_cuda_device([[maybe_unused]] int local_rank,
                                         [[maybe_unused]] std::size_t wave) {
#ifdef ARC_HAS_CUDA
  if (why_no_gpu().empty()) return gpu::make_device(local_rank, wave);
#endif
  reject("--backend cuda: no GPU can be used: {}; use --backend cpu, or auto", why_no_gpu());
}

bool has_cuda_host() {
#ifdef ARC_HAS_CUDA_HOST
  return true;
#else
  return false;
#endif
}

std::unique_ptr<Device> make_cuda_host_device([[maybe_unused]] std::size_t wave) {
#ifdef ARC_HAS_CUDA_HOST
  return gpu_on_host::make_device(0, wave);
#else
  reject("--backend cuda-host: this ARC was built without the CUDA Toolkit; use --backend cpu");
#endif
}

}  // namespace arc
