/* glibc 2.35 gave hypot a new symbol, with the same results. The old one lets a wheel that was
 * built on Debian 12 run on glibc 2.34, which is RHEL 9's. The linker's --wrap sends calls here. */

#include <math.h>

double __real_hypot(double x, double y);

#if defined(__GLIBC__) && defined(__x86_64__)
__asm__(".symver __real_hypot, hypot@GLIBC_2.2.5");
#endif

double __wrap_hypot(double x, double y) {
  return __real_hypot(x, y);
}
