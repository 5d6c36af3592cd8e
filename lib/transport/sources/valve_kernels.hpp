#pragma once

#include "physics/sources/valve.hpp"
#include "transport/cells/gas_sums.hpp"

// The loops of Feedback.
namespace arc::kernel {

struct GuessValves {
  ValveGuess guess;
  DensityView density;
  DeviceSpan<const float> ionized;
  DeviceSpan<Valve> valves;

  ARC_HD void operator()(std::ptrdiff_t i) const {
    Valve& valve = valves[i];
    guess.apply(valve, density_at(density, valve.cell), ionized[valve.cell]);
  }
};

/// Sums the photons/s that the proposals would add or take away.
struct ProposeValves {
  static constexpr int width = 1;

  DeviceSpan<const float> before;  ///< x_HII
  DeviceSpan<const float> after;
  DeviceSpan<Valve> valves;

  ARC_HD void operator()(const Run& run, double* moved) const {
    for (std::ptrdiff_t i = 0; i < run.size(); ++i) {
      Valve& valve = valves[run[i]];
      const double threshold = dose(valve, valve.threshold);
      valve.proposed = share_open(valve, dose(valve, before[valve.cell]) - threshold,
                                  dose(valve, after[valve.cell]) - threshold);
      *moved += valve.rate * abs(valve.proposed - valve.open);
    }
  }
};

struct AdoptValves {
  DeviceSpan<Valve> valves;

  ARC_HD void operator()(std::ptrdiff_t i) const { adopt_proposal(valves[i]); }
};

/// Leaves them shut, with no light.
struct ResetValves {
  DeviceSpan<Valve> valves;

  ARC_HD void operator()(std::ptrdiff_t i) const {
    valves[i] = {valves[i].cell, 0, valves[i].threshold};
  }
};

}  // namespace arc::kernel
