#include "evolve/light/rays/ray_supply.hpp"

#include <algorithm>

#include "core/constants.hpp"

namespace arc {
namespace {

/// The least level with at least this many pixels.
int level_with(double pixels) {
  return pixels > 12 ? static_cast<int>(std::ceil(0.5 * std::log2(pixels / 12))) : 0;
}

/// The rays that each carry 1/K of the mean flux in a transparent box.
double flux_limited_rays(const Resolution& resolution, double share) {
  const double limit = resolution.flux_limit > 0 ? resolution.flux_limit : 64;
  return limit * share * resolution.cells * resolution.cells;
}

}  // namespace

double Resolution::split_width() const {
  return 1 / std::sqrt(kernel::pixel_area * rays_per_cell);
}

double Resolution::expected_rays(double share) const {
  const double geometric = 8 * constants::pi * max_distance * max_distance * rays_per_cell;
  return std::max(
      flux_limit > 0 ? std::min(geometric, 4 * flux_limited_rays(*this, share)) : geometric, 12.0);
}

int Resolution::first_level(double share, double distance) const {
  if (distance >= max_distance) return 0;
  // Bright sources start finer than they need to, since their nearest cells matter.
  const double rays = flux_limited_rays(*this, share);
  const int near = rays > 3000 ? 2 : rays > 24 || flux_limit == 0 ? 1 : 0;
  const int geometric = level_with(12 * std::pow(distance / split_width(), 2));
  return std::max(near, flux_limit > 0 ? std::min(geometric, level_with(rays)) : geometric);
}

int Resolution::edge_level(double share) const {
  const double geometric = 4 * constants::pi * cells * cells * rays_per_cell;
  return std::max(level_with(std::min(geometric, 16 * flux_limited_rays(*this, share))), 2);
}

RaySupply::RaySupply(const RootRays& roots, const std::vector<std::vector<double>>& spectra,
                     const Resolution& resolution, std::uint64_t step, double total_rate)
    : roots_(roots),
      spectra_(spectra),
      resolution_(resolution),
      step_(step),
      total_rate_(total_rate) {}

void RaySupply::set_emitters(std::span<const Emitter> emitters, std::vector<ThinRegion> regions) {
  emitters_ = emitters;
  regions_ = std::move(regions);
}

std::vector<float> RaySupply::photons(int spectrum, double rate) const {
  std::vector<float> values;
  values.reserve(spectra_[spectrum].size());
  for (const double share : spectra_[spectrum]) {
    values.push_back(static_cast<float>(share * rate / total_rate_));
  }
  return values;
}

void RaySupply::add_plane_wave(const PlaneWave& wave) {
  RootPlan plan = roots_.plan(wave, photons(wave.spectrum, wave.flux));
  if (plan.count > 0) pending_.push_back({std::move(plan)});
}

RaySupply::Pending RaySupply::plan(std::size_t index) const {
  const Emitter& emitter = emitters_[index];
  const double share = emitter.rate / total_rate_;
  std::vector<float> emitted = photons(emitter.spectrum, emitter.rate);
  double distance = 0;
  if (!regions_.empty()) {
    distance = regions_[index].radius;
    for (std::size_t b = 0; b < emitted.size(); ++b) emitted[b] *= regions_[index].passed[b];
  }
  const int edge_level = emitter.beam == BeamShape::isotropic ? 0 : resolution_.edge_level(share);
  Pending pending{roots_.plan(emitter, emitted, step_, resolution_.first_level(share, distance),
                              edge_level, distance)};
  pending.offspring =
      std::max(resolution_.expected_rays(share) /
                   static_cast<double>(std::max<std::ptrdiff_t>(pending.plan.count, 1)),
               1.0);
  return pending;
}

void RaySupply::plan_more() {
  // A beam's plan holds all its rays, and the first sources are the brightest, with the most.
  const std::size_t count = std::min({emitters_.size() - next_, 4 + next_, std::size_t{4096}});
  pending_.resize(count);
#pragma omp parallel for schedule(dynamic, 16) if (count > 32)
  for (std::size_t i = 0; i < count; ++i) pending_[count - 1 - i] = plan(next_ + i);
  next_ += count;
}

RootBatch RaySupply::take(double budget, double most) {
  RootBatch batch;
  while (!empty() && ((budget > 0 && most >= 1) || batch.size() == 0)) {
    if (pending_.empty()) plan_more();
    auto& [plan, offspring] = pending_.back();
    const double wanted = std::max(std::min(budget / offspring, most), 1.0);
    const auto count = static_cast<std::ptrdiff_t>(std::min<double>(wanted, plan.count));
    if (count > 0) batch.take(plan, count, roots_.words());
    budget -= count * offspring;
    most -= count;
    if (plan.count == 0) pending_.pop_back();
  }
  return batch;
}

}  // namespace arc
