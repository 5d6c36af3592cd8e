#include "evolve/light/rays/ray_pass.hpp"

#include <algorithm>

#include "evolve/ranks/repeatable_sum.hpp"

namespace arc {
namespace {

/// Multiplies the flux limit K. Under many sources a pass scatters by 0.47 / sqrt(K). Most steps'
/// noise averages out, but that of an output is what a user sees.
double refinement(PassPurpose purpose) {
  return purpose == PassPurpose::step ? 1 : purpose == PassPurpose::step_to_output ? 4 : 6;
}

/// A ray that was refused a split is compared with at least this share of the mean flux.
double floor_share(PassPurpose purpose) {
  return purpose == PassPurpose::written_rates ? 0.5 : 1;
}

}  // namespace

RayPass::RayPass(const Problem& problem, const FrequencyBins& bins, Device& device,
                 const Decomposition& decomposition, RadiationField& field)
    : problem_(problem),
      bins_(bins),
      device_(device),
      decomposition_(decomposition),
      field_(field),
      roots_(device, decomposition.domain(), problem.seed, field.view().bin_stride),
      ghosts_(device, decomposition),
      exchange_(device, decomposition, kernel::words_per_ray(field.view().bin_stride)),
      balance_(decomposition) {}

void RayPass::carry(const Pass& pass, Delivery& delivery) {
  const Shining& shining = pass.shining;
  own_segments_ = 0;
  if (!shining.has_rays) return;
  fill_ghosts(pass);

  const Resolution resolution{problem_.cells, problem_.rays.per_cell,
                              problem_.rays.flux_limit * refinement(pass.purpose),
                              problem_.ray_length() * problem_.cells};
  RaySupply supply(roots_, bins_.share, resolution, pass.step, shining.total_rate);
  const std::span<const Emitter> mine = balance_.mine(shining, resolution);
  supply.set_emitters(mine, shine_directly(mine, shining.total_rate, resolution));
  for (const PlaneWave& wave : shining.plane_waves) {
    if (decomposition_.is_first_replica()) supply.add_plane_wave(wave);
  }

  device_.begin_pass(trace_params(resolution, pass));
  drain(supply);
  finish(delivery);
}

void RayPass::fill_ghosts(const Pass& pass) {
  const kernel::RadiationView& radiation = field_.view();
  if (pass.capped) ghosts_.fill(radiation.capacity, 1);
  const bool stale = !pass.changed || !lies_within(grown(*pass.changed, 1), decomposition_.owned());
  if (!decomposition_.ranks().any(stale)) return;
  ghosts_.fill(radiation.opacity, radiation.bin_stride);
  if (!problem_.periodic) ghosts_.fill(radiation.reference, 1);
}

kernel::TraceParams RayPass::trace_params(const Resolution& resolution, const Pass& pass) const {
  const double transparent = 1.0 / problem_.cells / problem_.cells;
  kernel::TraceParams params{decomposition_.domain(), field_.view(), roots_.rotations(),
                             problem_.rays.correction};
  params.split_width = resolution.split_width();
  const std::optional<Guide>& guide = pass.guide;
  params.flux_limit = resolution.flux_limit / (guide ? guide->scale : 1);
  params.has_reference = resolution.flux_limit > 0 && guide;
  params.flux_floor = guide ? 0 : transparent;
  // A cell that was dark says nothing of the light that is about to reach it.
  params.overdue_flux_floor = guide ? floor_share(pass.purpose) * guide->mean_flux : transparent;
  params.max_distance = resolution.max_distance;
  params.capped = pass.capped;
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
  field_.mark_lit(decomposition_.owned());
  return shine_thin_regions(device_, decomposition_, field_.view(), bins_.share, candidates);
}

void RayPass::drain(RaySupply& supply) {
  const Communicator& ranks = decomposition_.ranks();
  const RayBudget budget = device_.ray_budget(decomposition_.domain());
  // Rays that end early have fewer offspring than expected, so batches grow while queues are short.
  for (double optimism = 1; ranks.any(!supply.empty());) {
    roots_.start(supply.take(budget.offspring * optimism, budget.roots));
    double peak = 0;
    while (const double load = ranks.reduced(exchange_.exchange() / budget.held, Reduction::max)) {
      peak = std::max(peak, load);
      device_.advance();
    }
    optimism *= 0.8 / std::max(peak, 0.2);
  }
}

double RayPass::gather_flux(const Box& lit) {
  const Communicator& ranks = decomposition_.ranks();
  const Box owned = decomposition_.owned();
  const bool spills = decomposition_.replicas().size() > 1 || !lies_within(lit, owned);
  if (!ranks.any(spills)) {
    field_.mark_lit(lit);
    return 0;
  }
  // Only a lone open box gets no flux through its ghost layers.
  field_.mark_lit(ranks.size() == 1 && !problem_.periodic ? lit : owned);
  return ghosts_.gather_flux(field_.view());
}

void RayPass::finish(Delivery& delivery) {
  const RayTally tally = device_.end_pass();
  const double outside = gather_flux(tally.lit);

  std::vector<double> sums = tally.reached_length;
  sums.resize(bins_.count());
  sums.push_back(tally.escaped + (decomposition_.is_first_replica() ? outside : 0));
  sums.push_back(tally.faded);
  sum_repeatably(decomposition_.ranks(), sums);
  for (int b = 0; b < bins_.count(); ++b) delivery.reached_length[b] += sums[b];
  delivery.escaped += sums[bins_.count()];
  delivery.faded += sums.back();
  own_segments_ = tally.segments;
  delivery.segments += decomposition_.ranks().reduced(own_segments_, Reduction::sum);
}

}  // namespace arc
