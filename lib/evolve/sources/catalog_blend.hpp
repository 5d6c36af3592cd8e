#pragma once

#include <array>
#include <functional>
#include <optional>
#include <vector>

#include "evolve/clock.hpp"

namespace arc {

/// How much each of the two catalogs around the present shines.
///
/// The total emission Q grows nearly exponentially, so ln Q is taken to be a parabola in redshift,
/// through those two catalogs and bent as the next ones on either side suggest. The two weights sum
/// to 1, so a source that is the same in both stays steady. Before the first catalog that shines,
/// the parabola is continued.
class CatalogBlend {
 public:
  /// Gives Q of an epoch, on any scale. It is asked once for each, in the same order on all ranks.
  using Total = std::function<double(int epoch)>;

  /// The epochs' redshifts, falling.
  CatalogBlend(const Clock& clock, std::vector<double> redshifts, Total total);

  /// Of epoch `first` and of the next, as means over an interval, which may have no length. Unless
  /// the interval is `between` the two, the next has none.
  std::array<double, 2> weights(int first, bool between, const Interval& span) const;

  /// The latest epoch that the weights so far have asked for, whether or not there is one.
  int furthest_epoch() const { return furthest_epoch_; }

 private:
  /// ln Q less its value at some redshift, against the rise u of the redshift from there.
  struct Curve {
    double slope;
    double bend = 0;

    double operator()(double u) const { return (slope + bend * u) * u; }
  };

  /// Absent if there is no such epoch, or if it is dark.
  std::optional<double> log_total(int epoch) const;
  /// d ln Q / dz from an epoch to the next.
  std::optional<double> slope_after(int epoch) const;
  /// Half of d^2 ln Q / dz^2 about an epoch.
  std::optional<double> bend_at(int epoch) const;
  /// From an epoch back in time: to the one before, or with none that shines, onward.
  Curve back_from(int epoch) const;
  Curve continued_back_from(int epoch) const;

  const Clock& clock_;
  std::vector<double> redshifts_;
  Total total_;
  mutable std::vector<std::optional<double>> totals_;
  mutable int furthest_epoch_ = 0;
};

}  // namespace arc
