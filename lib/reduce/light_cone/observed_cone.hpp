#pragma once

#include "reduce/light_cone/growing_cone.hpp"
#include "reduce/signal/observed_signal.hpp"

namespace arc {

/// The light cone of the observed signal. Only one output is in memory: it completes the slices
/// before it, and leaves the planes that the slices after it need in a file. Every call is
/// collective.
class ObservedCone {
 public:
  /// `basis` is of the signal.
  ObservedCone(Workplace& place, Basis basis, const RunDescription& run,
               const std::vector<RunOutput>& outputs, int max_slices, Communicator ranks);

  bool needs(std::size_t position) { return cone_.needs(position); }
  /// Earliest first. `coldness` is the mean of T_CMB / T_s since the output before.
  void add(std::size_t position, const ObservedSignal& signal, const RedshiftFunction& coldness);
  void commit() { cone_.commit(); }

 private:
  /// Two files take turns, so that the one that an output reads outlasts a kill.
  Path planes_left_by(std::size_t position) const;
  /// On the root: a plane of `neutral`, and then that of `cold` if there is one.
  std::vector<float> gather_plane(const ObservedSignal& signal, int plane, bool has_cold) const;
  void write_slice(int slice, std::span<const float> earlier, std::span<const float> later,
                   const RedshiftFunction& coldness);

  Workplace& place_;
  const RunDescription& run_;
  Communicator ranks_;
  GrowingCone cone_;
};

}  // namespace arc
