#pragma once

// Marks a function that serves the scalar, the SIMD and the CUDA code. It is always inlined, so
// each instruction set gets its own copy.
#ifdef __CUDACC__
#define ARC_HD __host__ __device__ __forceinline__
#else
#define ARC_HD inline __attribute__((always_inline))
#endif
