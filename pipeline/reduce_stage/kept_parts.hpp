#pragma once

#include <memory>
#include <set>

#include "reduce/kept/part.hpp"
#include "reduce_stage/reduce_folder.hpp"

namespace arc {

/// The parts in one file of reduce/.kept. A file that is damaged, or from another version of ARC,
/// counts as empty.
class KeptParts final : public PartStore {
 public:
  KeptParts(ReduceFolder& folder, const std::string& stem);

  std::optional<Part> find(const std::string& name, const Basis& basis) override;
  Part keep(const std::string& name, const Basis& basis, const Part& part) override;
  void save() override;
  /// Saves only the parts that this run has found or made.
  void close();

 private:
  ReduceFolder& folder_;
  std::string file_;
  std::shared_ptr<Json> parts_;
  std::set<std::string> used_;
  bool has_changed_ = false;
};

}  // namespace arc
