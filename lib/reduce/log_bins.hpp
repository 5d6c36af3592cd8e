#pragma once

#include <vector>

#include "reduce/slab_field.hpp"

namespace arc {

/// Bins with edges at 10^(i / per_dex). As in NumPy, a bin holds its lower edge, and the last one
/// both of its edges.
class LogBins {
 public:
  /// Covers `lowest` to `highest`, both positive. With `from_zero`, a first bin reaches down to 0.
  LogBins(double lowest, double highest, int per_dex, bool from_zero);

  /// Covers the values of `field` times `scale`. Those more than `dex` powers of ten below the
  /// highest share a bin that starts at 0. Collective.
  static LogBins covering(const SlabField& field, double scale, int per_dex, int dex);

  int count() const { return static_cast<int>(edges_.size()) - 1; }
  double low(int bin) const { return edges_[bin]; }
  double high(int bin) const { return edges_[bin + 1]; }
  /// Values beyond the ends go to the end bins.
  int index(double value) const;

 private:
  std::vector<double> edges_;
  float per_octave_;
  float offset_;
};

}  // namespace arc
