#pragma once

#include <vector>

#include "io/ranks/turns.hpp"
#include "manifest/entry.hpp"
#include "physics/spectra/spectrum.hpp"

namespace arc {

/// Adds the file that it reads, if any, to `tables`. Collective.
Spectrum read_spectrum(const Entry& entry, std::vector<Path>& tables, Turns& turns);

}  // namespace arc
