// The cuda-host back end's chemistry. Long functions are called and not inlined, as under nvcc.
#include "core/kernel/host_device.hpp"
#undef ARC_HD_CALLED
#define ARC_HD_CALLED inline __attribute__((noinline))

#include "cuda/device/chemistry.cu"
