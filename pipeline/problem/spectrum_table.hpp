#pragma once

#include "io/files/path.hpp"
#include "parallel/communicator.hpp"
#include "physics/spectra/spectrum.hpp"
#include "problem/spectrum_columns.hpp"

namespace arc {

inline constexpr std::size_t most_spectrum_rows = 2'000'000;

/// A table of a spectrum against energy, frequency or wavelength, rising or falling; or one age of
/// a BPASS or Starburst99 file. Collective.
Spectrum read_spectrum_table(const Path& path, const SpectrumChoices& choices,
                             const Communicator& ranks = {});

}  // namespace arc
