#include "io/hdf5_start.hpp"

#include "io/hdf5_handle.hpp"

namespace arc {

void start_hdf5() {
  hdf5::start_library();
}

}  // namespace arc
