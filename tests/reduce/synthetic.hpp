#pragma once

#include <functional>

#include "io/formats/history_file.hpp"
#include "io/formats/state_storage.hpp"
#include "reduce/slab_field.hpp"

namespace arc::test {

/// Takes the centre of a cell, in cell widths.
using FieldFunction = std::function<double(double x, double y, double z)>;

SlabField make_field(int cells, const FieldFunction& value, const Communicator& ranks = {});

/// 1 inside a sphere of a periodic box, and 0 outside. Lengths are in cell widths.
FieldFunction sphere(int cells, const Vector3& center, double radius);

/// Uniform in [0, 1), and the same for the same cell and seed.
FieldFunction noise(int seed);

/// A static, periodic box whose cells are 1 kpc wide.
RunDescription static_box(int cells);

/// A box of 200 comoving Mpc from z = 12, in the cosmology of Planck 2018 with BAO.
RunDescription planck_box(int cells);

/// A history in which every mean ionized fraction has these values, and helium follows hydrogen.
RunHistory history_of(const RunDescription& run, const std::vector<double>& redshifts,
                      const std::vector<double>& ionized);

/// A run of `planck_box` from z = 12 to 6 with outputs at 10, 8 and 6, of which `outputs` have
/// been reached. x_HII rises linearly with falling z, from 0 to 1, in the history; in the states
/// it is `ionized(output)`, and the density is `density`.
void write_run(const Path& rt_folder, int cells, int outputs,
               const std::function<FieldFunction(int output)>& ionized,
               const FieldFunction& density, const StateStorage& storage = {});

}  // namespace arc::test
