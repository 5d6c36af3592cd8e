#pragma once

#include <optional>

#include "core/progress.hpp"
#include "ingest_stage/keeping/kept_epochs.hpp"
#include "ingest_stage/plan.hpp"
#include "ingest_stage/seeded_box.hpp"
#include "stage/work_units.hpp"

namespace arc::ingest {

/// Brings a locked ingest folder up to date with a plan, one epoch at a time. Collective.
class IngestRun {
 public:
  IngestRun(const StageContext& context, const IngestPlan& plan);

  /// May throw Stopped.
  StageResult run();

 private:
  void adopt_recorded_epochs();
  /// Those that need reading are a unit of work.
  std::vector<std::string> checked_digests(const std::vector<Path>& files);
  bool is_done(int index);
  void make(int index);
  StageResult finish();
  std::string done_in_words() const;

  const StageContext& context_;
  const IngestPlan& plan_;
  Json record_;  ///< the stage.json that the run found, or null
  DigestMemory memory_;
  KeptEpochs kept_;
  WorkUnits units_;
  Progress progress_{"ingest"};
  std::optional<SeededBox> seeded_;
  int made_ = 0;
  double earlier_seconds_ = 0;  ///< that the epochs of earlier runs took
};

}  // namespace arc::ingest
