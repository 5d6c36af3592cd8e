#pragma once

#include "evolve/gas/gas_fields.hpp"
#include "evolve/gas/matter.hpp"
#include "physics/spectra/frequency_bins.hpp"

namespace arc {

/// Finds for how much of a step each valve (kernel::Valve) is open.
///
/// A valve is open until its cell reaches the threshold. After that it opens just enough to hold
/// the cell there against recombination, or not at all if other light pushes the cell on. Each
/// solution of the gas shows what all else did to the cell, and so gives a better share for the
/// next pass.
class Feedback {
 public:
  using Valves = DeviceSpan<kernel::Valve>;

  Feedback(const Problem& problem, const Clock& clock, const FrequencyBins& bins, Device& device);

  /// Makes a first guess, as if no other light reached the cells. The interval may have no length.
  void guess(Valves valves, const Interval& span, const Matter& matter, const GasPlanes& gas) const;

  /// Proposes new shares, given the gas that the present ones led to. Returns the photons/s that
  /// they would add or take away.
  double propose(Valves valves, const GasPlanes& start, const GasPlanes& end) const;
  void adopt(Valves valves) const;

 private:
  const Problem& problem_;
  const Clock& clock_;
  Device& device_;
  DeviceArray<kernel::ValveBand> bands_;
};

}  // namespace arc
