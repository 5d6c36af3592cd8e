#pragma once

#include "reduce/kept/part.hpp"
#include "reduce/run_outputs.hpp"

namespace arc {

/// How far a product has come that takes in all outputs, earliest first, such as a light cone.
/// Every call is collective.
class Span {
 public:
  /// `basis` need not name the outputs.
  Span(Workplace& place, std::string name, Basis basis, const std::vector<RunOutput>& outputs);

  /// The outputs that are in it.
  std::size_t taken() const { return taken_; }
  /// Whether the output at this place in the run is not; if so, work on it begins.
  bool needs(std::size_t position);
  /// Keeps `state`, with one more output in it.
  void advance();
  /// Saves `state` at once.
  void save();
  /// Forgets all outputs, on disk too.
  void start_again();

  Part state;

 private:
  void keep();

  Workplace& place_;
  std::string name_;
  Basis basis_;
  std::size_t taken_ = 0;
};

}  // namespace arc
