#pragma once

#include <map>
#include <nlohmann/json.hpp>
#include <string>
#include <vector>

#include "stage/digest_memory.hpp"
#include "stage/stage.hpp"

namespace arc::ingest {

/// An epoch file that is done, and what it was made from.
struct KeptEpoch {
  Json parameters = Json::object();
  std::vector<std::string> inputs;  ///< their digests
  std::string digest;
  Json report = Json::object();
  std::map<std::string, double> seconds;  ///< per phase
};

/// The finished epochs of an ingest folder, by number, as listed in FOLDER/.epochs.json. A kill at
/// any moment loses none that is listed. Every call that changes them is collective.
class KeptEpochs {
 public:
  /// Reads the list, and ends a renumbering that was cut short.
  KeptEpochs(const StageContext& context, DigestMemory& memory);

  const std::map<int, KeptEpoch>& all() const { return epochs_; }

  /// Lists files that an earlier release wrote.
  void adopt(std::map<int, KeptEpoch> epochs);
  /// Gives each epoch the number at which its parameters are `wanted`, and removes all others.
  void renumber(const std::vector<Json>& wanted);
  /// Call it before an epoch's file is written.
  void prepare_for_change() const;
  void add(int number, KeptEpoch epoch);

  /// How many are listed in a folder, and how many the ingest is to have.
  static std::pair<std::size_t, std::size_t> count_in(const Path& folder);

 private:
  void save() const;
  /// An epoch is moved by way of a name that no other can need.
  Path waiting_name(const KeptEpoch& epoch) const;
  void rename_if_there(const Path& from, const Path& to);
  void end_renumbering();

  const StageContext& context_;
  DigestMemory& memory_;
  std::map<int, KeptEpoch> epochs_;
  std::size_t planned_ = 0;
};

}  // namespace arc::ingest
