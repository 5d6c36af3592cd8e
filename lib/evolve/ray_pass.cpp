#include "evolve/ray_pass.hpp"

#include <algorithm>

#include "evolve/device_messages.hpp"
#include "evolve/repeatable_sum.hpp"

namespace arc {

RayPass::RayPass(const Problem& problem, const FrequencyBins& bins, Device& device,
                 const Decomposition& decomposition, Fields& fields)
    : problem_(problem),
      bins_(bins),
      device_(device),
      decomposition_(decomposition),
      fields_(fields),
      roots_(problem.seed, fields.radiation().bin_stride),
      rotations_(device, roots_.rotations()),
      ghosts_(device, decomposition),
      balance_(decomposition) {}

double RayPass::ray_budget(const kernel::Domain& domain) {
  return std::clamp(box_of(domain.owned).volume() / 4.0, 0x1p19, 0x1p22);
}

PassResult RayPass::trace(const Shining& shining, const PassOptions& options) {
  const kernel::RadiationView& radiation = fields_.radiation();
  fields_.clear_flux();
  if (shining.total_rate == 0) return {0, 0, std::vector<double>(bins_.count())};
  ghosts_.fill(radiation.opacity, radiation.bin_stride);
  if (!problem_.periodic) ghosts_.fill(radiation.reference, 1);
  if (options.capped) ghosts_.fill(radiation.capacity, 1);

  // No ray in an open box is longer than its diagonal, margins included.
  const double length = problem_.rays.max_length > 0 ? problem_.rays.max_length * problem_.cells
                        : problem_.periodic          ? problem_.cells
                                                     : 2.0 * (problem_.cells + 4);
  const Resolution resolution{problem_.cells, problem_.rays.per_cell, options.flux_limit, length};
  RaySupply supply(roots_, bins_.share, resolution, options.step, shining.total_rate,
                   kernel::words_per_ray(radiation.bin_stride));
  const std::span<const Emitter> mine = balance_.mine(shining, resolution);
  supply.set_emitters(mine, shine_directly(mine, shining.total_rate, resolution));
  for (const PlaneWave& wave : shining.plane_waves) {
    if (decomposition_.is_first_replica()) supply.add_plane_wave(wave, decomposition_.owned());
  }

  device_.begin_pass(trace_params(resolution, options));
  drain(supply);
  return finish();
}

kernel::TraceParams RayPass::trace_params(const Resolution& resolution,
                                          const PassOptions& options) const {
  const double transparent = 1.0 / problem_.cells / problem_.cells;
  kernel::TraceParams params{decomposition_.domain(), fields_.radiation(), rotations_.data(),
                             problem_.rays.correction};
  params.split_width = resolution.split_width();
  params.flux_limit = options.flux_limit / options.reference_scale;
  params.flux_floor = options.mean_reference ? 0 : transparent;
  // A cell that was dark says nothing of the light that is about to reach it.
  params.overdue_flux_floor = options.mean_reference ? 0.5 * *options.mean_reference : transparent;
  params.max_distance = resolution.max_distance;
  params.capped = options.capped;
  return params;
}

std::vector<ThinRegion> RayPass::shine_directly(std::span<const Emitter> emitters,
                                                double total_rate, const Resolution& resolution) {
  if (!problem_.rays.thin_approximation) return {};
  std::vector<ThinCandidate> candidates;
  for (const Emitter& emitter : emitters) {
    ThinCandidate& candidate =
        candidates.emplace_back(ThinCandidate{{}, 0, emitter.spectrum, emitter.rate / total_rate});
    double radius = std::min<double>(resolution.max_distance, problem_.cells - 1);
    for (int axis = 0; axis < 3; ++axis) {
      const double place = emitter.position[axis];
      candidate.position[axis] = static_cast<float>(place);
      if (!problem_.periodic) radius = std::min({radius, place, problem_.cells - place});
    }
    if (emitter.beam == BeamShape::isotropic) candidate.largest_radius = static_cast<int>(radius);
  }
  fields_.mark_lit(decomposition_.owned());
  return shine_thin_regions(device_, decomposition_, fields_.radiation(), bins_.share, candidates);
}

void RayPass::drain(RaySupply& supply) {
  const Communicator& ranks = decomposition_.ranks();
  const double budget = ray_budget(decomposition_.domain());
  // Rays that end early have fewer offspring than expected, so batches grow while queues are short.
  for (double optimism = 1; ranks.any(!supply.empty());) {
    device_.add_rays(supply.take(budget * optimism), Memory::host);
    double peak = 0;
    while (exchange_rays(peak)) device_.advance();
    optimism *= 0.8 / std::max(peak, 0.2);
  }
}

bool RayPass::exchange_rays(double& peak) {
  const Communicator& ranks = decomposition_.ranks();
  struct Parcel {
    int from;
    int face;
    std::uint64_t size = 0;
    DeviceArray<float> rays;
  };
  std::vector<int> faces;
  std::vector<Parcel> parcels;
  for (int face = 0; face < face_count; ++face) {
    if (decomposition_.is_open(face) || decomposition_.wraps(face)) continue;
    faces.push_back(face);
    for (const int client : decomposition_.clients(face)) parcels.push_back({client, face ^ 1});
  }

  std::array<std::uint64_t, face_count> sizes{};
  Messages announcements(ranks);
  DeviceMessages messages(device_, ranks);
  for (Parcel& parcel : parcels) {
    announcements.receive(std::as_writable_bytes(std::span(&parcel.size, 1)), parcel.from,
                          parcel.face);
  }
  for (const int face : faces) {
    const std::span<const float> rays = device_.leaving(face);
    sizes[face] = rays.size();
    announcements.send(std::as_bytes(std::span(&sizes[face], 1)), decomposition_.partner(face),
                       face);
    messages.send(rays, decomposition_.partner(face), face_count + face);
    ray_bytes_sent_ += rays.size_bytes();
  }
  announcements.wait();
  for (Parcel& parcel : parcels) {
    parcel.rays = {device_, parcel.size};
    messages.receive(std::span(parcel.rays.data(), parcel.size), parcel.from,
                     face_count + parcel.face);
  }
  messages.wait();
  device_.forget_leaving();
  for (Parcel& parcel : parcels) {
    device_.add_rays({parcel.rays.data(), parcel.size}, Memory::device);
    parcel.rays = {};
  }

  // Nothing is in flight now, so the pass is over when no rank holds a ray.
  double held = device_.queued();
  for (const int face : faces) held += device_.leaving(face).size();
  const double load = ranks.reduced(held / ray_budget(decomposition_.domain()), Reduction::max);
  peak = std::max(peak, load);
  return load > 0;
}

PassResult RayPass::finish() {
  const RayTally tally = device_.end_pass();
  const double outside = ghosts_.gather_flux(fields_.radiation());
  // Flux also arrives through the ghost layers.
  const Box owned = decomposition_.owned();
  const bool contained = !problem_.periodic || overlap(tally.lit, owned) == tally.lit;
  fields_.mark_lit(decomposition_.ranks().size() == 1 && contained ? tally.lit : owned);

  std::vector<double> sums = tally.reached_length;
  sums.resize(bins_.count());
  sums.push_back(tally.escaped + (decomposition_.is_first_replica() ? outside : 0));
  sums.push_back(tally.faded);
  sum_repeatably(decomposition_.ranks(), sums);
  PassResult result{sums[bins_.count()], sums.back(), {sums.begin(), sums.end() - 2}};
  result.own_segments = tally.segments;
  result.segments = decomposition_.ranks().reduced(result.own_segments, Reduction::sum);
  return result;
}

}  // namespace arc
