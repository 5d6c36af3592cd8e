#pragma once

#include <cmath>

#include "core/kernel/exp_log.hpp"

// When, and for how much of the time, a source shines. Masses are in Msun.
namespace arc {

/// The share of the time from `start` to `end` that lies between `on` and `off`. If the two are
/// equal, whether the moment just before does.
ARC_HD double share_switched_on(double on, double off, double start, double end) {
  if (end == start) return (on < end || on <= 0) && end <= off ? 1 : 0;
  return kernel::greater(kernel::lesser(end, off) - kernel::greater(start, on), 0.0) /
         (end - start);
}

/// See HaloPopulation.
struct Bursts {
  double duty_cycle = 1;
  double duration = 0;

  /// The brightness relative to the mean, averaged from `start` to `end`.
  ARC_HD double factor(double phase, double start, double end) const {
    if (duty_cycle >= 1) return 1;
    const double period = duration / duty_cycle;
    const double first = start / period + phase;
    if (end == start) return first - ::floor(first) < duty_cycle ? 1 / duty_cycle : 0;
    return (count(end / period + phase) - count(first)) * period / (end - start);
  }

  /// The bursts in this many periods.
  ARC_HD double count(double periods) const {
    return ::floor(periods) + kernel::lesser((periods - ::floor(periods)) / duty_cycle, 1.0);
  }
};

/// f_duty: the share of the halos of this mass that form stars.
ARC_HD double active_share(double turnover_mass, double mass) {
  return kernel::exponential(-turnover_mass / mass);
}

/// The mass below which halos in ionized gas cannot hold on to it (Sobacchi & Mesinger 2013):
///   3e9 (Gamma / 1e-12 /s)^0.17 ((1 + z) / 10)^-2.1 [1 - ((1 + z) / (1 + z_ion))^2]^2.5.
class CriticalMass {
 public:
  explicit CriticalMass(double redshift)
      : expansion_(static_cast<float>(1 + redshift)),
        scale_(static_cast<float>(3e9 * std::pow((1 + redshift) / 10, -2.1))) {}

  /// The factor that depends on Gamma, which is in 1/s.
  ARC_HD static float strength(float rate) {
    return rate > 1e-37F ? kernel::exponential(0.17F * kernel::natural_log(rate * 1e12F)) : 0;
  }

  /// `ionized_at` is 1 + z_ion, or 0 in gas that has never been ionized.
  ARC_HD float operator()(float strength, float ionized_at) const {
    if (!(ionized_at > expansion_)) return 0;
    const float since = 1 - expansion_ * expansion_ / (ionized_at * ionized_at);
    return scale_ * strength * since * since * ::sqrtf(since);
  }

 private:
  float expansion_;
  float scale_;
};

}  // namespace arc
