#include "ingest/files/file_header.hpp"

#include <cmath>

#include "core/errors.hpp"
#include "io/ranks/parcel.hpp"

namespace arc::ingest {

void carry_members(Parcel& parcel, FileHeader& header) {
  // This stops compiling when a member is added.
  auto& [format, redshift, box, length_unit, mass_unit, in_box_units, box_length, bare_box, h,
         omega_m, omega_b, omega_lambda, parts, has_uncounted_parts, counts, totals, members,
         has_velocities, velocity_unit, velocity_a_power, kind, chunk_rows, rows, is_divisible] =
      header;
  parcel.carry(format, redshift, box, length_unit, mass_unit, in_box_units, box_length, bare_box, h,
               omega_m, omega_b, omega_lambda, parts, has_uncounted_parts, counts, totals, members,
               has_velocities, velocity_unit, velocity_a_power, kind, chunk_rows, rows,
               is_divisible);
}

void take_statements(const Statements& statements, const Path& path, FileHeader& header) {
  if (!header.redshift) header.redshift = statements.redshift;
  if (!header.h) header.h = statements.h;
  if (!header.omega_m) header.omega_m = statements.omega_m;
  if (!header.omega_b) header.omega_b = statements.omega_b;
  if (!header.omega_lambda) header.omega_lambda = statements.omega_lambda;
  if (header.box || header.box_length) return;
  header.box_length = statements.box_length(path.string());
  if (!header.box_length) header.bare_box = statements.box;
}

void check_header(FileHeader& header, const Path& path) {
  const auto require = [&](const std::optional<double>& value, const char* name, double above,
                           double below) {
    if (value && !(*value > above && *value < below)) {
      reject("{}: the header's {} is {}, which is impossible; the file is damaged or not {}",
             path.string(), name, *value, header.format);
    }
  };
  for (auto* parameter : {&header.h, &header.omega_m, &header.omega_b}) {
    if (*parameter == 0.0) parameter->reset();
  }
  if (!header.omega_m) header.omega_lambda.reset();
  require(header.redshift, "redshift", -1, 1e6);
  require(header.box, "box size", 1e-100, 1e100);
  if (header.box_length) require(header.box_length->value, "box size", 0, 1e100);
  require(header.h, "h", 0, 10);
  require(header.omega_m, "Omega_m", 0, 10);
  require(header.omega_b, "Omega_b", 0, 10);
  require(header.omega_lambda, "Omega_Lambda", -10, 10);
  if (header.length_unit) require(header.length_unit->value, "length unit", 0, 1e100);
  if (header.mass_unit) require(header.mass_unit->value, "mass unit", 0, 1e100);
  require(header.parts, "number of files", -1, max_parts + 1);
}

double rounded_unit(double cgs, double base) {
  const double round = base * std::pow(10, std::round(std::log10(cgs / base)));
  return std::abs(cgs / round - 1) < 1e-3 ? round : cgs;
}

}  // namespace arc::ingest
