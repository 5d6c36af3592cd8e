#pragma once

#include <optional>

#include "reduce/observables/observables.hpp"
#include "reduce_stage/kept_parts.hpp"
#include "stage/work_units.hpp"

namespace arc {

/// Takes the products through a run's outputs. What they make of one is on disk before they begin
/// on the next, and only then may the stage stop. Every call is collective.
class OutputWalk final : public Workplace {
 public:
  OutputWalk(ReduceFolder& folder, WorkUnits& units, const std::vector<RunOutput>& outputs)
      : folder_(folder), units_(units), outputs_(outputs), run_parts_(folder, "run") {}

  /// Returns each product's seconds.
  std::vector<std::pair<std::string, double>> take(Products& products);

  PartStore& output_parts() override { return *output_parts_; }
  PartStore& run_parts() override { return run_parts_; }
  void begin(Work work) override;
  const Path& folder() const override { return folder_.path(); }
  Path new_file(const std::string& name) override { return folder_.new_file(name); }
  Path work_file(const std::string& name) const override {
    return folder_.path() / ReduceFolder::work_name(name);
  }

 private:
  void announce(const char* verb, const char* more = "") const;

  ReduceFolder& folder_;
  WorkUnits& units_;
  const std::vector<RunOutput>& outputs_;
  KeptParts run_parts_;
  std::optional<KeptParts> output_parts_;
  std::size_t position_ = 0;
  bool has_begun_ = false;
};

}  // namespace arc
