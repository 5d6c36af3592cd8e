#pragma once

#include <optional>
#include <string>

#include "core/cosmology.hpp"
#include "ingest_stage/inputs.hpp"

namespace arc::ingest {

/// A value that several places may state, and on which they must agree.
class Agreed {
 public:
  /// Messages show a value divided by `unit`, followed by `unit_name`.
  explicit Agreed(std::string name, double unit = 1, std::string unit_name = "")
      : name_(std::move(name)), unit_(unit), unit_name_(std::move(unit_name)) {}

  /// Reports the first conflict alone, with both values.
  void state(std::optional<double> value, const std::string& place, Problems& problems);
  const std::optional<double>& value() const { return value_; }

 private:
  std::string name_;
  double unit_;
  std::string unit_name_;
  std::optional<double> value_;
  std::string place_;
  bool disputed_ = false;
};

/// From the manifest and from every header. What none of them gives is 0, but omega_lambda then
/// makes space flat.
Cosmology agreed_cosmology(const Manifest& manifest, const Inputs& inputs, Problems& problems);

/// Rejects a cosmology that lacks a parameter, naming all that are missing.
void require_cosmology(const Cosmology& cosmology, const Manifest& manifest,
                       const std::string& why);

}  // namespace arc::ingest
