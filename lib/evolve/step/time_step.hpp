#pragma once

#include "core/timings.hpp"
#include "evolve/gas/chemistry_setup.hpp"
#include "evolve/gas/gas_flow.hpp"
#include "evolve/history/history_rows.hpp"
#include "evolve/light/radiation.hpp"
#include "evolve/sources/source_list.hpp"
#include "evolve/step/step_controller.hpp"

namespace arc {

/// What one step hands to the next, besides the gas, the light and the step controller.
struct Progress {
  double time = 0;
  PhotonBudget budget;
  double total_density = 0;  ///< n_H summed over the cells
  /// The change of x_HII in the last step, weighted by itself.
  double typical_change = 0;
};

/// Moves the gas and the light on in time, together. All calls are collective.
class TimeStepper {
 public:
  struct Parts {
    const Clock& clock;
    Device& device;
    const Communicator& ranks;
    SourceList& sources;
    Matter& matter;
    GasFlow& flow;
    GasFields& gas;
    Chemistry& chemistry;
    Radiation& light;
    Timings& timings;
  };

  TimeStepper(const StepOptions& options, bool isothermal, const Parts& parts);

  /// Takes step number `step`, which ends at or before `until`. Fills in the report's work.
  StepReport advance(std::uint64_t step, double until);

  Progress& progress() { return progress_; }
  const Progress& progress() const { return progress_; }

  void save(StateWriter& writer) const;
  void restore(const StateReader& reader);

 private:
  enum class Outcome { converged, too_long, unconverged };

  /// The first of `until`, the next epoch and the next switch of a source.
  double next_stop(double until) const;
  Outcome try_step(Pass pass, bool may_be_too_long, StepReport& report);
  Shining shining_during(const Interval& span);
  void predict(Pass pass);
  void transport(bool capped, StepReport& report);
  void solve(const kernel::Relaxation& relaxation);
  /// Returns whether feedback has changed the sources, which then need another pass.
  bool heed_feedback();
  void accept(const Interval& span);

  /// The paper's cell treatments take one pass.
  bool iterates() const { return options_.cells == CellTreatment::self_shielding; }
  bool fronts_are_fast() const;
  double measure_strain(const Interval& span) const;

  const StepOptions& options_;
  Parts parts_;
  StepController controller_;
  Progress progress_;
  // Of the last solution.
  GasTally tally_{};
  double strain_ = 0;
};

}  // namespace arc
