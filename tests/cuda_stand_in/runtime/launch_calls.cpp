// The calls that nvcc writes: to register kernels when the program starts, and for <<<...>>>. They
// are declared in the Toolkit's crt/host_runtime.h and crt/device_functions.h.

#include "core/errors.hpp"
#include "cuda_stand_in/runtime/context.hpp"

namespace arc::stand_in {
namespace {

struct Configuration {
  dim3 blocks;
  dim3 block_size;
  std::size_t shared_bytes = 0;
  cudaStream_t stream = nullptr;
};

/// Between the <<<...>>> and the call that follows it.
Configuration pending_configuration;

cudaError_t launch_kernel(Kernel& kernel, const Configuration& configuration, void** arguments) {
  Context& state = context();
  const auto [blocks, size, shared_bytes, stream] = configuration;
  const Grid grid{{blocks.x, blocks.y, blocks.z}, {size.x, size.y, size.z}};
  if (shared_bytes > 0 || stream != nullptr) {
    return state.refuse(cudaErrorNotSupported, "the stand-in has no shared memory, and one stream");
  }
  try {
    check_launch_limits(kernel.function(), grid);
    kernel.program(state.memory);
  } catch (const Error& error) {
    return state.refuse(cudaErrorInvalidConfiguration, kernel.name() + ": " + error.what());
  }
  ++state.counts.launches;
  ++state.counts.launches_by_kernel[kernel.name()];
  if (!state.fault.empty()) return cudaSuccess;
  try {
    state.counts.instructions += kernel.run(grid, arguments, state.memory);
  } catch (const Error& error) {
    state.fault = kernel.name() + ": " + error.what();
  }
  return cudaSuccess;
}

}  // namespace

// NOLINTBEGIN(bugprone-reserved-identifier, readability-identifier-naming): the runtime's names
extern "C" {

void** __cudaRegisterFatBinary(void* wrapper) {
  return reinterpret_cast<void**>(&context().binaries.emplace_back(wrapper));
}

void __cudaRegisterFatBinaryEnd(void** /*binary*/) {}
void __cudaUnregisterFatBinary(void** /*binary*/) {}

void __cudaRegisterFunction(void** binary, const char* stub, char* /*function*/, const char* symbol,
                            int /*thread_limit*/, uint3* /*thread*/, uint3* /*block*/,
                            dim3* /*block_size*/, dim3* /*blocks*/, int* /*warp_size*/) {
  context().kernels.try_emplace(stub, *reinterpret_cast<Binary*>(binary), symbol);
}

/// Variables are found in the PTX instead.
void __cudaRegisterVar(void** /*binary*/, char* /*on_host*/, char* /*on_device*/,
                       const char* /*symbol*/, int /*is_external*/, std::size_t /*bytes*/,
                       int /*is_constant*/, int /*is_global*/) {}

char __cudaInitModule(void** /*binary*/) {
  return 1;
}

unsigned __cudaPushCallConfiguration(dim3 blocks, dim3 block_size, std::size_t shared_bytes,
                                     cudaStream_t stream) {
  pending_configuration = {blocks, block_size, shared_bytes, stream};
  return 0;
}

cudaError_t __cudaPopCallConfiguration(dim3* blocks, dim3* block_size, std::size_t* shared_bytes,
                                       void* stream) {
  *blocks = pending_configuration.blocks;
  *block_size = pending_configuration.block_size;
  *shared_bytes = pending_configuration.shared_bytes;
  *static_cast<cudaStream_t*>(stream) = pending_configuration.stream;
  return cudaSuccess;
}

// nvcc 13 launches with these two, and nvcc 12 with the third.

cudaError_t __cudaGetKernel(cudaKernel_t* kernel, const void* stub) {
  *kernel = reinterpret_cast<cudaKernel_t>(&context().kernels.at(stub));
  return cudaSuccess;
}

cudaError_t __cudaLaunchKernel(cudaKernel_t kernel, dim3 blocks, dim3 block_size, void** arguments,
                               std::size_t shared_bytes, cudaStream_t stream) {
  return launch_kernel(*reinterpret_cast<Kernel*>(kernel),
                       {blocks, block_size, shared_bytes, stream}, arguments);
}

cudaError_t cudaLaunchKernel(const void* stub, dim3 blocks, dim3 block_size, void** arguments,
                             std::size_t shared_bytes, cudaStream_t stream) {
  return launch_kernel(context().kernels.at(stub), {blocks, block_size, shared_bytes, stream},
                       arguments);
}
}
// NOLINTEND(bugprone-reserved-identifier, readability-identifier-naming)

}  // namespace arc::stand_in
