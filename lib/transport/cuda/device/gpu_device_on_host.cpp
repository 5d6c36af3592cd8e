// The cuda-host back end.
#include "cuda/device/gpu_device.cu"
