#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "core/constants.hpp"
#include "core/units.hpp"
#include "io/files/path.hpp"
#include "io/tables/statements.hpp"

namespace arc {
class Parcel;
}

namespace arc::ingest {

inline constexpr Quantity kpc_over_h{constants::kiloparsec, -1};
inline constexpr Quantity mpc_over_h{constants::megaparsec, -1};
inline constexpr Quantity msun_over_h{constants::solar_mass, -1};
inline constexpr Quantity gadget_mass_unit{1e10 * constants::solar_mass, -1};

/// Redshifts closer than this share of 1 + z are the same: names and people round them.
inline constexpr double redshift_tolerance = 2e-3;

inline constexpr double fastest_flow = constants::light_speed / 1e5;  // km/s

inline constexpr int max_parts = 1 << 20;
inline constexpr std::size_t max_particle_types = 64;

enum class FileKind {
  hdf5_snapshot,
  binary_snapshot,
  tipsy,
  bigfile_snapshot,
  hdf5_catalog,
  binary_catalog,
  subhalo_tab,
  rockstar_binary,
  fofstats,
  bigfile_catalog,
  other_hdf5,
  other,
  // These are `other` until they have been opened.
  text_table,
  source_list
};

/// What one file says about itself. Whatever it does not record is absent.
struct FileHeader {
  std::string format;  ///< for people, such as "GADGET format 2"
  std::optional<double> redshift;
  std::optional<double> box;  ///< comoving, in the file's length unit
  std::optional<Quantity> length_unit, mass_unit;
  /// Lengths are in the box's side L, and masses in rho_crit L^3, as in PKDGRAV.
  bool in_box_units = false;
  /// The box as a table or a grid notes it: with a unit of its own, or as a bare number.
  std::optional<Quantity> box_length;
  std::optional<double> bare_box;
  std::optional<double> h, omega_m, omega_b, omega_lambda;

  /// The number of files that make up the snapshot or catalog; 0 if unrecorded.
  int parts = 1;
  /// The code writes numbered parts, and does not record how many.
  bool has_uncounted_parts = false;
  /// Particles of each type, or one number of halos: in this file, and in all parts.
  std::vector<std::uint64_t> counts, totals;
  /// The files that are read, if this is a folder.
  std::vector<Path> members;

  /// A snapshot's particles all have velocities.
  bool has_velocities = false;
  /// cm/s; in box units, H0 L / sqrt(8 pi / 3).
  std::optional<double> velocity_unit;
  /// Stored velocities times this power of the scale factor are peculiar ones.
  double velocity_a_power = 0.5;

  // What ranks need to share the file out, and to open it, without looking at it again.
  std::optional<FileKind> kind;
  /// By particle type, how many are stored in a block that is read whole. Empty if none are.
  std::vector<std::uint64_t> chunk_rows;
  /// Of a catalog.
  double approximate_rows = 0;
  bool is_divisible = false;
};

void carry_members(Parcel& parcel, FileHeader& header);

/// Takes the redshift, the cosmology and the box that the header does not have yet.
void take_statements(const Statements& statements, const Path& path, FileHeader& header);

/// Rejects impossible values, and forgets a cosmological parameter that is left at zero.
void check_header(FileHeader& header, const Path& path);

/// A file's unit in cgs, made exactly `base` times a power of ten if it is within 1e-3 of that:
/// codes differ in their solar mass and parsec.
double rounded_unit(double cgs, double base);

}  // namespace arc::ingest
