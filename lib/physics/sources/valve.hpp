#pragma once

#include <cstddef>

#include "core/kernel/device_span.hpp"
#include "core/kernel/exp_log.hpp"
#include "physics/cell/zone_light.hpp"

// The equations of Feedback.
namespace arc::kernel {

/// The light of one cell's halos that stops while the cell's x_HII is above a threshold.
struct Valve {
  std::size_t cell = 0;  ///< in the `owned` layout
  double rate = 0;       ///< photons/s while it is open
  float threshold = 0;
  /// The share of the step for which it is open.
  float open = 0;

  // Feedback's notes.
  float photons = 0;  ///< per hydrogen nucleus of its cell, if it is open throughout
  float kept = 0;     ///< the share of their effect that lasts to the end of the step
  float depth = 0;    ///< of the neutral cell: depth / (1 + depth) of them ionize its hydrogen
  float proposed = 0;
  float last_move = 0;
  float gain = 1;  ///< the part of a proposed move that is made

  /// The share of their light that halos keep, if it is `least` while the valve is shut.
  ARC_HD double dimming(double least) const { return least + (1 - least) * open; }
};

/// Keeps the dose of a fully ionized cell finite.
inline constexpr double least_dosed_neutral = 1e-7;

/// The photons per nucleus that a valve must emit to bring its cell from neutral to x_HII.
ARC_HD double dose(const Valve& valve, double ionized) {
  return ionized - natural_log(greater(1 - ionized, least_dosed_neutral)) / valve.depth;
}

/// The share of the step for which a valve should be open. With its present share, the cell's dose
/// went from `start` to `end`, both counted from the threshold's.
ARC_HD float share_open(const Valve& valve, double start, double end) {
  const double effect = double{valve.photons} * valve.kept;
  double share = valve.open - end / effect;  // ends on the threshold
  const double others = end - start - valve.open * effect;
  if (start < 0 && others > 0) {
    // It is open until the cell gets there. Other light comes to a thick cell late, with a front,
    // so the dose rises as a t + b t^2.
    const double b = others * valve.depth / (1 + valve.depth);
    const double a = valve.photons + others - b;
    share = greater(share, -2 * start / (a + ::sqrt(a * a - 4 * b * start)));
  } else if (start > 0 && others < 0) {
    share = lesser(share, 1 + start / others);  // it is shut until the cell has fallen back
  }
  return static_cast<float>(held_between(share, 0.0, 1.0));
}

/// Makes the move that was proposed, or part of it.
ARC_HD void adopt_proposal(Valve& valve) {
  const float move = valve.proposed - valve.open;
  // In thin gas neighbours light each other, and all overshoot together.
  if (move * valve.last_move < 0 && abs(move) > 0.5F * abs(valve.last_move)) valve.gain /= 2;
  valve.open += valve.gain * move;
  valve.last_move = move;
}

/// One frequency bin of the halos that can be dimmed.
struct ValveBand {
  double share;
  double hydrogen;  ///< cross-section, cm^2
  double all;       ///< the same with neutral helium's, per hydrogen nucleus
};

/// A first guess at a valve's share, as if no other light reached its cell.
struct ValveGuess {
  DeviceSpan<const ValveBand> bands;
  double helium;  ///< nuclei per hydrogen nucleus
  bool has_fronts;
  double size;           ///< of a cell, cm
  double recombination;  ///< cm^3/s
  double length;         ///< of the step, s; may be 0

  /// Valve::depth, from the hydrogen nuclei across the cell, 1/cm^2.
  ARC_HD double depth(double column) const {
    double thickest = 0;
    for (std::size_t b = 0; b < bands.size(); ++b)
      thickest = greater(thickest, bands[b].all * column);
    const float fits = has_fronts ? front_fits(static_cast<float>(lesser(thickest, 1e10))) : 0;
    // Evenly lit atoms share the photons by their cross-sections, and those at a front by their
    // number.
    double used = 0;
    double at_front = 0;
    double too_soft_for_helium = 0;
    for (std::size_t b = 0; b < bands.size(); ++b) {
      const ValveBand& band = bands[b];
      const double absorbed = band.share * one_minus_exp_minus(band.all * column * typical_chord);
      const double stopped =
          absorbed * fits * stops_at_front(static_cast<float>(lesser(band.all * column, 1e10)));
      used += (absorbed - stopped) * band.hydrogen / band.all;
      at_front += stopped;
      too_soft_for_helium += band.all > band.hydrogen ? 0 : stopped;
    }
    used += greater(too_soft_for_helium, at_front / (1 + helium));
    return held_between(used / greater(1 - used, 0.0), 1e-20, 1e20);
  }

  ARC_HD void apply(Valve& valve, float density, float ionized) const {
    constexpr double look_ahead = 0.2;       // recombination times, by which an instant is judged
    constexpr double least_density = 1e-20;  // keeps the arithmetic finite in an empty cell
    const double n = density + least_density;
    valve.depth = static_cast<float>(depth(n * size));
    // Near the threshold the dose falls at the rate loss + stiffness x its excess. Gas recombines
    // as x behind a front, and as x^2 in a thin cell.
    const double x = valve.threshold;
    const double neutral = greater(1 - x, least_dosed_neutral);
    const double thick = valve.depth * neutral / (1 + valve.depth * neutral);
    const double loss = recombination * n * x * (thick + (1 - thick) * x) / thick;
    const double stiffness = recombination * n * (thick + (1 - thick) * x * (2 + x / neutral));
    const double duration = length > 0 ? length : look_ahead / stiffness;
    const double kept = one_minus_exp_minus(stiffness * duration) / (stiffness * duration);
    valve.kept = static_cast<float>(kept);
    valve.photons = static_cast<float>(
        held_between(valve.rate * duration / (n * size * size * size), 1e-30, 1e30));
    const double start = dose(valve, ionized) - dose(valve, x);
    valve.open = 0;
    valve.open = share_open(valve, start, start - (loss + stiffness * start) * duration * kept);
    if (length == 0 && ionized < (1 - look_ahead) * x) valve.open = 1;
  }
};

}  // namespace arc::kernel
