#include "core/version.hpp"

namespace arc {

const char* version() {
  return ARC_VERSION;
}

}  // namespace arc
