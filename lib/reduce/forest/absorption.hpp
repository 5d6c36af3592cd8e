#pragma once

#include <span>
#include <vector>

#include "core/cosmology.hpp"

// Lyman-alpha absorption along one line of sight. Velocities are in km/s.
namespace arc {

inline constexpr double lyman_alpha_wavelength = 1215.67;  // Angstrom
/// A cell with a higher x_HI absorbs as neutral gas.
inline constexpr float neutral_threshold = 0.01F;

/// The optical depth of gas at rest, pi e^2 f lambda n_HI / (m_e c H), for n_HI in proper 1/cm^3.
inline double gunn_peterson_depth(double neutral_density, double hubble_rate) {
  return 1.3435e-7 * neutral_density / hubble_rate;
}

/// The cells of a periodic line, away from the observer.
struct Skewer {
  std::vector<float> depth;  ///< Gunn-Peterson
  std::vector<float> neutral_fraction;
  std::vector<float> temperature;
  std::vector<float> velocity;
};

/// The optical depth in each of `pixels` equal steps of velocity. `cell_speed` is the Hubble flow
/// across a cell. `rescale` multiplies the depth of cells with x_HI under 0.01; the others have
/// damping wings.
std::vector<double> absorption_spectrum(const Skewer& skewer, double cell_speed, int pixels,
                                        double rescale);

/// -ln of the mean of exp(-depth), which holds for any depth.
double effective_depth(std::span<const double> depths);

/// The optical depth at `offset` to the red of a source, from the wing of the gas between `near`
/// and `far` in front of it. At rest that gas would have the Gunn-Peterson `depth` over
/// `rest_width`. The line's core is left out.
double wing_depth(double depth, double rest_width, double near, double far, double offset);

}  // namespace arc
