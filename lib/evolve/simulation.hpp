#pragma once

#include <memory>
#include <string>
#include <vector>

#include "core/box.hpp"
#include "core/history.hpp"
#include "evolve/problem.hpp"
#include "evolve/state/state_access.hpp"
#include "parallel/communicator.hpp"
#include "physics/sources/luminosity_function.hpp"

namespace arc {

enum class BackendChoice { automatic, cpu, cuda, cuda_host };

/// Where a problem runs.
struct Execution {
  Communicator ranks;
  BackendChoice backend = BackendChoice::automatic;
  /// Sub-volumes along x, y and z; further ranks are replicas. Zeros choose one per rank.
  Index3 subvolumes{};
};

/// The background's photons at one moment.
struct BackgroundSpectrum {
  std::vector<double> energy;   ///< eV
  std::vector<double> density;  ///< proper photons/cm^3 per unit ln(energy)
};

/// What a run needs on its fullest rank, bytes. Rejects a decomposition that does not fit.
double memory_per_rank(const Problem& problem, int ranks, const Index3& subvolumes = {});

struct Model;

/// Gas and radiation, evolving. All functions are collective; `epochs` must outlive the object.
class Simulation {
 public:
  Simulation(const Problem& problem, const Epochs& epochs, const Execution& execution = {});
  ~Simulation();

  /// Takes one time step, which ends at or before `until` (s since the start). Repeated calls reach
  /// `until` exactly.
  void step(double until);

  double time() const;
  /// Starts with a row for time 0, then has one per step.
  const History& history() const;
  /// The latest epoch on which this object's steps have depended. If it is past the last, more
  /// epochs would have changed them.
  int furthest_epoch() const;
  /// "cpu", "cuda" or "cuda-host", and a few words on the hardware in use.
  std::string backend_name() const;
  std::string backend_details() const;
  /// Seconds spent in each phase by this object on this rank.
  std::vector<std::pair<std::string, double>> timings() const;

  /// Gives the grids of a state file, in its names and units. Leaves the evolution unchanged.
  void write_fields(StateWriter& writer);
  /// Empty without a background.
  BackgroundSpectrum background() const;
  /// Now, of the catalogs' galaxies and of the unresolved ones. Collective.
  std::array<LuminosityFunction, 2> luminosity_functions();

  /// All state, history included, in a form that any ranks and any back end can restore.
  void save(StateWriter& writer) const;
  void restore(const StateReader& reader);

 private:
  std::unique_ptr<Model> model_;
};

}  // namespace arc
