// The cuda-host back end. CMakeLists.txt points Thrust at OpenMP.
#include "cuda/device/thrust_device.cu"
