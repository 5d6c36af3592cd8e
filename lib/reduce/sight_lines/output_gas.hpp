#pragma once

#include <optional>
#include <string>
#include <vector>

#include "io/formats/epoch_file.hpp"
#include "io/formats/state_file.hpp"
#include "reduce/run_outputs.hpp"
#include "reduce/slab_field.hpp"

namespace arc {

/// The velocity along `axis` that linear theory gives, in km/s on the box of that axis's `Lines`.
class LinearFlow {
 public:
  /// Solves div v = -f H delta / (1 + z), with f = Omega_m(z)^(5/9). Collective.
  LinearFlow(SlabField overdensity, const RunDescription& run, double redshift);

  std::vector<float> velocity(int axis) const;

 private:
  SlabField potential_;
  bool periodic_;
  double scale_;
};

/// The Hubble flow across one cell, km/s.
double cell_speed(const RunDescription& run, double redshift);
/// d ln D / d ln a.
double growth_rate(const Cosmology& cosmology, double redshift);

using EpochShares = std::vector<std::pair<const EpochFile*, double>>;
/// The epochs about an output, with their weights. None unless they all have velocities.
EpochShares velocity_shares(const RunDescription& run, const RunOutput& output,
                            const std::vector<EpochFile>& epochs);

/// One output's fields, read when they are asked for. Every call is collective.
class OutputGas {
 public:
  OutputGas(const RunDescription& run, const RunOutput& output,
            const std::vector<EpochFile>& epochs, Communicator ranks);

  const RunDescription& run() const { return run_; }
  const Communicator& ranks() const { return ranks_; }
  double redshift() const { return output_.redshift; }

  bool has(const std::string& field) const { return state().has(field); }
  SlabField read(const std::string& field) const;
  /// n_H over its mean.
  SlabField overdensity() const;

  /// It stands in unless the epochs about this output have velocities.
  bool needs_linear_theory() const { return shares_.empty(); }
  /// Proper peculiar km/s along `axis`, on the box of that axis's `Lines`. Like the density, it is
  /// linear in time between the epochs.
  std::vector<float> velocity(int axis);

 private:
  const StateFileReader& state() const;

  const RunDescription& run_;
  const RunOutput& output_;
  Communicator ranks_;
  mutable std::optional<StateFileReader> state_;  ///< opened when it is first read
  EpochShares shares_;
  std::optional<LinearFlow> flow_;
};

/// Multiplies cell by cell.
SlabField product_of(SlabField field, const SlabField& factor);

}  // namespace arc
