#pragma once

#include <optional>
#include <span>

#include "io/hdf5/hdf5_filler.hpp"
#include "parallel/communicator.hpp"
#include "reduce/kept/span.hpp"
#include "reduce/light_cone/cone_file.hpp"
#include "reduce/light_cone/cone_sampler.hpp"

namespace arc {

/// A light cone's file, which fills from output to output and may be stopped at any moment. A slice
/// is written once and whole, so writing it again does no harm. Collective, except `write`.
class GrowingCone {
 public:
  /// `basis` need not name the outputs or `max_slices`.
  GrowingCone(Workplace& place, std::string name, Basis basis, const RunDescription& run,
              const std::vector<RunOutput>& outputs, int max_slices, Communicator ranks);

  const ConeSlices& slices() const { return slices_; }
  const BetweenOutputs& place_of(int slice) const { return places_[slice]; }
  /// The slices between the output at this place in the run and the one before.
  std::vector<int> slices_before(std::size_t position) const;

  /// The outputs that are in it.
  std::size_t taken() const { return span_.taken(); }
  bool needs(std::size_t position) { return span_.needs(position); }
  void start_again();

  /// On the root.
  void write(int slice, std::span<const float> values);
  /// Call this when the slices before the next output have been written.
  void advance();
  /// Only now does the file get its name.
  void commit();

 private:
  bool file_is_in_order() const;

  Workplace& place_;
  std::string name_;
  Path work_;
  const RunDescription& run_;
  const std::vector<RunOutput>& outputs_;
  Communicator ranks_;
  ConeSlices slices_;
  std::vector<BetweenOutputs> places_;
  Span span_;
  std::optional<Hdf5Filler> file_;
};

}  // namespace arc
