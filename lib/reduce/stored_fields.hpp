#pragma once

// What can be made from state files that hold only some of their run's fields.

#include <bitset>
#include <string>
#include <vector>

#include "io/formats/state_file.hpp"
#include "reduce/options.hpp"

namespace arc {

/// The fields that all of some state files give.
class StoredFields {
 public:
  /// x_HI and x_HII stand in for each other unless they are rounded to fewer digits.
  static constexpr int fewest_digits_to_derive = 3;

  /// Counts in a file that leaves out these fields of its run, and is rounded so (0: not at all).
  void add_file(const std::vector<std::string>& omitted, int significant_digits);
  void add_file(const StateFileReader& file);

  /// Also true of a field that the run does not have, such as x_HeII without helium.
  bool stores(const std::string& field) const;
  /// Stored, or 1 minus a stored fraction. That is right to a fixed amount, not a fixed share,
  /// so it says nothing of the traces of atoms in ionized gas.
  bool gives(const std::string& field) const;
  /// For a part's basis.
  std::string summary() const;

 private:
  std::bitset<state_field_names.size()> omitted_;
  bool is_coarse_ = false;
};

/// A field that the file `gives`.
std::vector<float> read_field(const StateFileReader& file, const std::string& field,
                              const Box& box);

/// Switches off the products that lack a field. Returns sentences that say which product needs
/// which field, beginning with `skips`, and what is derived.
std::vector<std::string> limit_to_fields(ReduceOptions& options, const StoredFields& fields,
                                         bool cosmological, const std::string& skips = "Skipped");

}  // namespace arc
