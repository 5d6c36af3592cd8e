#pragma once

#include "evolve/problem.hpp"

namespace arc {

/// Seconds since the start of the run.
struct Interval {
  double start = 0;
  double end = 0;

  double length() const { return end - start; }
  double middle() const { return 0.5 * (start + end); }
};

/// The expansion against the run's time. A static run has a scale factor of 1.
class Clock {
 public:
  explicit Clock(const Problem& problem)
      : cosmology_(problem.cosmology),
        start_redshift_(problem.start_redshift),
        start_age_(cosmology_ ? cosmology_->age(start_redshift_) : 0),
        cell_size_(problem.box_size / problem.cells) {}

  bool expands() const { return cosmology_.has_value(); }
  double redshift(double time) const {
    if (!cosmology_) return 0;
    return time == 0 ? start_redshift_ : cosmology_->redshift_at(start_age_ + time);
  }
  double time_of(double redshift) const {
    return cosmology_ ? cosmology_->age(redshift) - start_age_ : 0;
  }
  double scale_factor(double time) const { return 1 / (1 + redshift(time)); }
  double hubble_rate(double time) const {
    return cosmology_ ? cosmology_->hubble_rate(redshift(time)) : 0;
  }
  /// Proper cm.
  double cell_size(double time) const { return cell_size_ * scale_factor(time); }
  double cell_volume(double time) const { return std::pow(cell_size(time), 3); }
  /// The growth of ln(a).
  double expansion(const Interval& span) const {
    return std::log(scale_factor(span.end) / scale_factor(span.start));
  }
  /// A static run takes a law's plain value.
  double evaluate(const RedshiftLaw& law, double redshift) const {
    return cosmology_ ? law.at(redshift) : law.value;
  }

 private:
  std::optional<Cosmology> cosmology_;
  double start_redshift_;
  double start_age_;
  double cell_size_;
};

}  // namespace arc
