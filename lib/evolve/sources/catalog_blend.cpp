#include "evolve/sources/catalog_blend.hpp"

#include <algorithm>
#include <cmath>

#include "core/quadrature.hpp"

namespace arc {
namespace {

/// -d ln Q / dz where the catalogs cannot tell. The example's halos have it at z = 10 to 12.
constexpr double usual_growth = 0.8;
/// Catalogs that grow more slowly than this say nothing of how their halos formed.
constexpr double least_growth = 0.1;

}  // namespace

CatalogBlend::CatalogBlend(const Clock& clock, std::vector<double> redshifts, Total total)
    : clock_(clock),
      redshifts_(std::move(redshifts)),
      total_(std::move(total)),
      totals_(redshifts_.size()) {}

std::optional<double> CatalogBlend::log_total(int epoch) const {
  furthest_epoch_ = std::max(furthest_epoch_, epoch);
  if (epoch < 0 || epoch >= std::ssize(totals_)) return std::nullopt;
  std::optional<double>& total = totals_[epoch];
  if (!total) total = total_(epoch);
  return *total > 0 ? std::optional(std::log(*total)) : std::nullopt;
}

std::optional<double> CatalogBlend::slope_after(int epoch) const {
  const auto early = log_total(epoch);
  const auto late = log_total(epoch + 1);
  if (!early || !late || redshifts_[epoch] == redshifts_[epoch + 1]) return std::nullopt;
  return (*early - *late) / (redshifts_[epoch] - redshifts_[epoch + 1]);
}

std::optional<double> CatalogBlend::bend_at(int epoch) const {
  const auto before = slope_after(epoch - 1);
  const auto after = slope_after(epoch);
  if (!before || !after) return std::nullopt;
  return (*before - *after) / (redshifts_[epoch - 1] - redshifts_[epoch + 1]);
}

CatalogBlend::Curve CatalogBlend::back_from(int epoch) const {
  const auto slope = slope_after(epoch - 1);
  if (!slope) return log_total(epoch) ? continued_back_from(epoch) : Curve{0};
  // The lesser bend, so that a jump next door does not spread; and none that would overshoot.
  const auto early = bend_at(epoch - 1);
  const auto late = bend_at(epoch);
  const double a = early.value_or(late.value_or(0));
  const double b = late.value_or(a);
  const double width = redshifts_[epoch - 1] - redshifts_[epoch];
  const double most = std::min({std::abs(a), std::abs(b), std::abs(*slope) / width,
                                std::abs(*slope) / (1 + redshifts_[epoch])});
  const double bend = a * b > 0 ? std::copysign(most, a) : 0;
  return {*slope - bend * width, bend};
}

CatalogBlend::Curve CatalogBlend::continued_back_from(int epoch) const {
  const double slope = slope_after(epoch).value_or(0);
  if (slope > -least_growth) return {-usual_growth};
  // Rare halos have ln Q ~ -(1 + z)^2. A stronger bend is the noise of the first few.
  const double bend =
      std::clamp(bend_at(epoch + 1).value_or(0), slope / (2 * (1 + redshifts_[epoch])), 0.0);
  return {slope + bend * (redshifts_[epoch] - redshifts_[epoch + 1]), bend};
}

std::array<double, 2> CatalogBlend::weights(int first, bool between, const Interval& span) const {
  if (!clock_.expands()) return {1, 0};
  const int anchor = between ? first + 1 : first;
  const auto rise = [&](double time) {
    return std::max(clock_.redshift(time) - redshifts_[anchor], 0.0);
  };
  const auto mean = [&](const auto& weight) {
    constexpr int panels = 4;
    return span.length() > 0 ? integrate(weight, span.start, span.end, panels) / span.length()
                             : weight(span.end);
  };
  if (!between) {
    if (first > 0 || rise(span.start) == 0) return {1, 0};
    const Curve curve = continued_back_from(first);
    return {mean([&](double time) { return std::exp(curve(rise(time))); }), 0};
  }
  const Curve curve = back_from(anchor);
  const double width = redshifts_[first] - redshifts_[anchor];
  const double whole = std::expm1(curve(width));
  const double early = mean([&](double time) {
    const double u = std::min(rise(time), width);
    return std::abs(whole) > 1e-9 ? std::expm1(curve(u)) / whole : u / width;
  });
  return {early, std::max(1 - early, 0.0)};
}

}  // namespace arc
