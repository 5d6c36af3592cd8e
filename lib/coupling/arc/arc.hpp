#pragma once

#include <array>
#include <functional>
#include <memory>
#include <vector>

/// ARC's radiative transfer on a caller's arrays, for coupling to other codes. Units are cgs.
/// Grids hold cells^3 values, stored [z][y][x]. A bad argument throws std::invalid_argument, and
/// any other failure std::runtime_error; the caller's arrays are then unchanged.
namespace arc::coupling {

struct SpectralLine {
  double energy_ev = 13.6;
  double photon_share = 1;
};

struct Settings {
  int cells = 0;        ///< per side
  double box_size = 0;  ///< proper cm
  bool periodic = true;
  double helium_mass_fraction = 0;
  bool isothermal = false;
  /// The spectrum of all sources: these lines, or with none a black body.
  std::vector<SpectralLine> lines;
  double blackbody_temperature = 5e4;
};

struct Source {
  std::array<double, 3> position{};  ///< x, y, z as fractions of the box
  double rate = 0;                   ///< ionizing photons/s
};

/// The caller's grids. All but `n_H` are updated in place.
struct Gas {
  const double* n_H = nullptr;  ///< proper 1/cm^3
  double* x_HII = nullptr;
  double* temperature = nullptr;  ///< K
  double* x_HeII = nullptr;       ///< per helium nucleus; null without helium
  double* x_HeIII = nullptr;
};

/// Of one call.
struct Report {
  int steps = 0;
  double photons_emitted = 0;
  double photons_used = 0;  ///< photoionizations
  double photons_lost = 0;  ///< left an open box, or travelled a whole periodic one
};

/// Runs in the calling process, on its OpenMP threads or on a GPU.
class __attribute__((visibility("default"))) Solver {
 public:
  explicit Solver(const Settings& settings);
  Solver(Solver&&) noexcept;
  Solver& operator=(Solver&&) noexcept;
  ~Solver();

  /// Evolves the gas for `duration` seconds at fixed density and sources, in steps of ARC's own
  /// choosing. The caller may change anything between calls.
  Report evolve(const Gas& gas, const std::vector<Source>& sources, double duration);
  /// The same, with a call after each step that is given the seconds evolved so far. If it throws,
  /// the exception passes through and the caller's arrays are unchanged.
  Report evolve(const Gas& gas, const std::vector<Source>& sources, double duration,
                const std::function<void(double)>& after_step);

 private:
  struct Parts;
  std::unique_ptr<Parts> parts_;
};

}  // namespace arc::coupling
