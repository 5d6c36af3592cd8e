#pragma once

// Everything inside ARC is cgs unless its name says otherwise.
namespace arc::constants {

inline constexpr double pi = 3.14159265358979323846;

inline constexpr double light_speed = 2.99792458e10;
inline constexpr double boltzmann = 1.380649e-16;
inline constexpr double planck = 6.62607015e-27;
inline constexpr double gravitation = 6.67430e-8;
inline constexpr double hydrogen_mass = 1.673533e-24;
inline constexpr double thomson_cross_section = 6.6524587e-25;
inline constexpr double cmb_temperature = 2.7255;

inline constexpr double electron_volt = 1.602176634e-12;
inline constexpr double solar_mass = 1.98841e33;
inline constexpr double parsec = 3.0856775814913673e18;
inline constexpr double kiloparsec = 1e3 * parsec;
inline constexpr double megaparsec = 1e6 * parsec;
inline constexpr double year = 3.15576e7;  // Julian
inline constexpr double megayear = 1e6 * year;

}  // namespace arc::constants
