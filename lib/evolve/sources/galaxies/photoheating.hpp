#pragma once

#include "evolve/clock.hpp"
#include "evolve/gas/gas_fields.hpp"
#include "physics/sources/galaxies.hpp"

namespace arc {

/// Remembers when each cell was first ionized and how brightly the last step lit it, which decide
/// how heavy a halo there must be to form stars. It holds nothing unless galaxies heed it.
class Photoheating {
 public:
  Photoheating(const Problem& problem, const Clock& clock, Device& device,
               const Decomposition& decomposition);

  static bool is_needed(const Problem& problem);
  bool is_on() const { return ionized_at_.size() > 0; }

  /// Takes note of a step's result: the gas, and each cell's Gamma_HI.
  void note(const Interval& span, const GasPlanes& gas, const DeviceArray<float>& rate);

  kernel::HeatingView view(double redshift) const {
    return {CriticalMass(redshift), ionized_at_.span(), strength_.span()};
  }

  void save(StateWriter& writer) const;
  void restore(const StateReader& reader);

 private:
  const Clock& clock_;
  Device& device_;
  const Decomposition& decomposition_;
  // See CriticalMass.
  DeviceArray<float> ionized_at_;
  DeviceArray<float> strength_;
};

}  // namespace arc
