#pragma once

#ifdef __SSE__
#include <xmmintrin.h>
#endif

namespace arc::cpu {

/// Treats numbers below 1e-38 as zero in this thread while it lives. None of them matters, and
/// each would cost an x86 core a hundred cycles.
class FlushSubnormals {
#ifdef __SSE__
 public:
  FlushSubnormals() {
    _mm_setcsr(saved_ | 0x8040U);
  }
  FlushSubnormals(const FlushSubnormals&) = delete;
  ~FlushSubnormals() {
    _mm_setcsr(saved_);
  }

 private:
  unsigned saved_ = _mm_getcsr();
#endif
};

}  // namespace arc::cpu
