#pragma once

#include <string>
#include <vector>

#include "io/formats/state_file.hpp"
#include "reduce/run_outputs.hpp"

namespace arc {

/// The Z of each output's xfrac3d_Z.bin: the redshift, or in a static run the output's number.
std::vector<std::string> c2ray_tags(const RunDescription& run,
                                    const std::vector<RunOutput>& outputs);

/// Writes a fraction as C2-Ray does, in two Fortran records: three int32 sizes, and float64 values
/// with x fastest.
void write_xfrac(const Path& path, const StateFileReader& state, const std::string& field);

}  // namespace arc
