#pragma once

#include <algorithm>
#include <map>
#include <optional>
#include <string>
#include <vector>

#include "rt_stage/pacing.hpp"
#include "rt_stage/resumption.hpp"
#include "rt_stage/rt_stage.hpp"

namespace arc {

/// Steps a simulation through its outputs, until it ends or has to stop. Collective.
class Transfer {
 public:
  Transfer(const StageContext& context, const RtOptions& options, const RtSetup& setup,
           const CheckpointFolder& checkpoints);

  /// `latest` is the newest checkpoint, which fits this run.
  ExitStatus run(const std::optional<Checkpoint>& latest);

 private:
  void start_simulation();
  void resume_from(const Checkpoint& checkpoint);
  void take_step();
  void write_due_outputs();
  void save_history();
  CheckpointHeader checkpoint_header() const;
  /// Saves the last state that appended snapshots would leave as it is.
  void keep_continuation();
  void save_checkpoint();
  void write_record();

  bool is_finished() const { return outputs_.size() == plan_.output_times.size(); }
  std::int64_t step() const { return static_cast<std::int64_t>(simulation_->history().rows()) - 1; }
  int furthest_epoch() const {
    return std::max(furthest_epoch_before_, simulation_->furthest_epoch());
  }
  double share_done() const;
  std::string state_in_words() const;
  /// Over this run and those that it resumes.
  std::map<std::string, double> timings() const;

  const StageContext& context_;
  const RtOptions& options_;
  const RtSetup& setup_;
  const RunPlan& plan_;
  const CheckpointFolder& checkpoints_;
  Pacing pacing_;
  DigestMemory memory_;

  std::optional<Simulation> simulation_;
  std::vector<WrittenOutput> outputs_;
  int furthest_epoch_before_ = 0;  ///< of the runs that this one resumes
  bool is_saved_ = false;
  Stopwatch since_history_;
  std::map<std::string, double> timings_;
};

}  // namespace arc
