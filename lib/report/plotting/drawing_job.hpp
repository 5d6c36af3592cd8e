#pragma once

#include <string>
#include <vector>

#include "io/files/path.hpp"
#include "report/figure.hpp"

namespace arc {

/// One process's work. It leaves NAME.FORMAT in the folder, and then an empty NAME.FORMAT.done.
struct DrawingJob {
  std::vector<const Figure*> figures;
  std::vector<std::string> formats;
  Path folder;
};

/// The file in a job's folder that holds a panel's pixels as float32.
inline std::string pixel_file(const Figure& figure, std::size_t panel) {
  return figure.name + "_" + std::to_string(panel) + ".bin";
}

}  // namespace arc
