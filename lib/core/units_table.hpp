#pragma once

// The units and dimensions that units.cpp knows.

#include <algorithm>
#include <array>
#include <optional>
#include <string_view>

#include "core/constants.hpp"
#include "core/units.hpp"

namespace arc::units {

/// Of length, mass, time, temperature and angle.
using Powers = std::array<int, 5>;

inline constexpr Powers of_length{1, 0, 0, 0, 0};
inline constexpr Powers of_mass{0, 1, 0, 0, 0};
inline constexpr Powers of_time{0, 0, 1, 0, 0};
inline constexpr Powers of_temperature{0, 0, 0, 1, 0};
inline constexpr Powers of_angle{0, 0, 0, 0, 1};
inline constexpr Powers of_energy{2, 1, -2, 0, 0};
inline constexpr Powers of_rate{0, 0, -1, 0, 0};

struct DimensionEntry {
  Dimension dimension;
  std::string_view name;
  Powers powers;
  std::string_view noun;
  std::string_view example;
  std::string_view common_units;
};

// clang-format off
inline constexpr std::array<DimensionEntry, 11> dimensions{{
    {Dimension::length, "length", of_length, "a length", "6.6 kpc", "cm, pc, kpc, Mpc, cMpc/h, pMpc"},
    {Dimension::mass, "mass", of_mass, "a mass", "1e8 Msun/h", "g, kg, Msun, Msun/h"},
    {Dimension::time, "time", of_time, "a time", "10 Myr", "s, min, h, d, yr, kyr, Myr, Gyr"},
    {Dimension::temperature, "temperature", of_temperature, "a temperature", "1e4 K", "K"},
    {Dimension::energy, "energy", of_energy, "an energy", "13.6 eV", "eV, keV, Ry, erg"},
    {Dimension::rate, "rate", of_rate, "a rate", "5e48 /s", "/s, s^-1, /yr"},
    {Dimension::flux, "flux", {-2, 0, -1, 0, 0}, "a flux", "1e6 /s/cm^2", "/s/cm^2"},
    {Dimension::number_density, "number_density", {-3, 0, 0, 0, 0}, "a number density", "1e-3 cm^-3", "cm^-3, m^-3"},
    {Dimension::mass_density, "mass_density", {-3, 1, 0, 0, 0}, "a mass density", "1e-27 g/cm^3", "g/cm^3, Msun/Mpc^3"},
    {Dimension::velocity, "velocity", {1, 0, -1, 0, 0}, "a velocity", "10 km/s", "cm/s, km/s"},
    {Dimension::angle, "angle", of_angle, "an angle", "30 deg", "deg, arcmin, rad"},
}};
// clang-format on

inline const DimensionEntry& about(Dimension dimension) {
  return *std::ranges::find(dimensions, dimension, &DimensionEntry::dimension);
}

struct Unit {
  std::string_view names;  ///< each between spaces
  double cgs;
  Powers powers;
  Frame frame = Frame::unmarked;
};

inline constexpr std::array<Unit, 35> table{{
    {" Angstrom Angstroms AA ", 1e-8, of_length},
    {" nm ", 1e-7, of_length},
    {" um micron microns ", 1e-4, of_length},
    {" cm ", 1, of_length},
    {" m ", 1e2, of_length},
    {" km ", 1e5, of_length},
    {" AU au ", 1.495978707e13, of_length},
    {" pc ", constants::parsec, of_length},
    {" kpc ", constants::kiloparsec, of_length},
    {" Mpc ", constants::megaparsec, of_length},
    {" Gpc ", 1e3 * constants::megaparsec, of_length},
    {" g ", 1, of_mass},
    {" kg ", 1e3, of_mass},
    {" Msun msun MSun M_sun Msol M_sol Msolar M_solar solMass ", constants::solar_mass, of_mass},
    {" ms ", 1e-3, of_time},
    {" s sec second seconds ", 1, of_time},
    {" min minute minutes ", 60, of_time},
    {" hr hour hours ", 3600, of_time},
    {" d day days ", 86400, of_time},
    {" yr yrs year years ", constants::year, of_time},
    {" kyr ", 1e3 * constants::year, of_time},
    {" Myr ", constants::megayear, of_time},
    {" Gyr ", 1e3 * constants::megayear, of_time},
    {" Hz ", 1, of_rate},
    {" K ", 1, of_temperature},
    {" erg ", 1, of_energy},
    {" eV ", constants::electron_volt, of_energy},
    {" keV ", 1e3 * constants::electron_volt, of_energy},
    {" Ry Ryd Rydberg ", 13.605693 * constants::electron_volt, of_energy},
    {" rad ", 1, of_angle},
    {" deg degree degrees ", constants::pi / 180, of_angle},
    {" arcmin ", constants::pi / 180 / 60, of_angle},
    {" ph photon photons ", 1, {}},
    {" comoving ", 1, {}, Frame::comoving},
    {" proper physical ", 1, {}, Frame::proper},
}};

/// Parsecs of any size also take the marks of cMpc, pMpc and yt's Mpccm.
inline std::optional<Unit> find(std::string_view name) {
  const std::string padded = std::string(" ").append(name).append(" ");
  for (const Unit& unit : table) {
    if (unit.names.find(padded) != std::string_view::npos) return unit;
  }
  const bool suffixed = name.ends_with("pccm");
  if (!suffixed && !(name.ends_with("pc") && (name[0] == 'c' || name[0] == 'p'))) return {};
  auto unit = name.size() > 5 ? std::nullopt
                              : find(suffixed ? name.substr(0, name.size() - 2) : name.substr(1));
  if (!unit || unit->frame != Frame::unmarked) return {};
  unit->frame = suffixed || name[0] == 'c' ? Frame::comoving : Frame::proper;
  return unit;
}

}  // namespace arc::units
