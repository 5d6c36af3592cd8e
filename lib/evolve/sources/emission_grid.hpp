#pragma once

#include "evolve/ranks/decomposition.hpp"
#include "evolve/sources/shining.hpp"
#include "evolve/sources/source_kind.hpp"
#include "evolve/sources/transport_choice.hpp"
#include "transport/device_array.hpp"

namespace arc {

/// The sources of one spectrum, summed cell by cell for the sweep. The few cells that dominate
/// their surroundings are taken out, and each goes on rays as one source. All calls are collective.
class EmissionGrid {
 public:
  using Kinds = std::span<SourceKind* const>;

  EmissionGrid(int spectrum, Device& device, const Decomposition& decomposition)
      : spectrum_(spectrum), device_(device), decomposition_(decomposition) {}

  /// Decides anew what is swept, and fills the grid if anything is.
  void choose(Kinds kinds, const TransportChoice& choice);
  /// Fills it again for rates that have changed, with the same cells on rays.
  void refill(Kinds kinds);

  bool is_swept() const { return is_swept_; }
  /// Adds the glow and this sub-volume's bright cells, and returns how many sources they hold.
  double add_to(Kinds kinds, Shining& shining) const;

 private:
  void deposit(Kinds kinds);
  void find_bright_cells(double threshold, double most);
  /// Moves the bright cells' rates out of the grid, and sums up what is left.
  void take_out_bright_cells();

  int spectrum_;
  Device& device_;
  const Decomposition& decomposition_;
  bool is_swept_ = false;
  int direction_sets_ = 0;
  double unit_ = 0;  ///< photons/s; a power of two, so it changes no digit
  DeviceArray<float> grid_;
  DeviceArray<kernel::LitCell> bright_;
  double own_sources_ = 0;  ///< that shine in this sub-volume
  FaintLight faint_;
};

}  // namespace arc
