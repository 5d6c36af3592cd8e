#include "evolve/light/sweep/beams.hpp"

#include "evolve/ranks/repeatable_sum.hpp"
#include "transport/lists/lists.hpp"

namespace arc {
namespace {

/// Lets nothing through a gate.
constexpr float wall_opacity = 1024;

std::size_t beam_values(const kernel::SlabShape& shape, int sets) {
  return shape.stored_rows() * shape.beam_row(sets);
}

}  // namespace

Beams::Beams(Device& device, const Decomposition& decomposition)
    : device_(device),
      decomposition_(decomposition),
      slabs_(device, decomposition),
      shape_(slabs_.shape()),
      opacity_(device, slabs_.size()),
      emission_(device, slabs_.size()),
      flux_(device, slabs_.size()),
      beams_(device, beam_values(shape_, kernel::most_sets_per_round)),
      next_beams_(device, beams_.size()) {
  if (!decomposition.domain().periodic) fill(opacity_.span(), wall_opacity);
}

double Beams::bytes(int cells, bool periodic, int ranks) {
  const kernel::SlabShape shape = Slabs::shape_of(cells, periodic, ranks, 0);
  // Three arrays, and with several ranks the parcels that fill one.
  const double slabs = (ranks > 1 ? 5.0 : 3.0) * static_cast<double>(shape.cell(cells, 0));
  return sizeof(float) * (slabs + 2.0 * beam_values(shape, kernel::most_sets_per_round));
}

void Beams::fill(DeviceSpan<float> values, float value) {
  if (values.empty()) return;
  const std::ptrdiff_t length = shape_.width;
  device_.run({{}, {shape_.width, static_cast<int>(values.size() / length), 1}},
              kernel::FillRows{values, length, value});
}

void Beams::set_emission(int axis, const kernel::Strided<const float>& emission) {
  slabs_.spread(axis, emission, emission_.span());
}

void Beams::set_opacity(int axis, const kernel::Strided<const float>& opacity) {
  slabs_.spread(axis, opacity, opacity_.span());
  fill(flux_.span(), 0);
}

void Beams::add_flux_to(int axis, const kernel::Strided<double>& flux) {
  slabs_.collect(axis, flux_.span(), flux);
}

double Beams::sum_lines(const kernel::Strided<float>& values, int count, int lines, int planes,
                        float kept) {
  const std::size_t size = std::size_t{1} * lines * planes;
  if (size == 0) return 0;
  if (size != sums_.size()) sums_ = {device_, size};
  device_.run({{}, {1, lines, planes}},
              kernel::SumLines{values, count, kept, {sums_.span(), {0, 1, lines}}});
  return sum_on(device_, sums_.span());
}

double Beams::count_beams(int sets, float kept) {
  return sum_lines({beams_.span().from(shape_.beams(0, sets, 0)), {1, shape_.width, 0}},
                   shape_.period, shape_.rows * sets * kernel::streams_per_set, 1, kept);
}

double Beams::lost_to_wall() {
  const int cells = decomposition_.domain().cells;
  if (shape_.rows == 0) return 0;
  const std::ptrdiff_t plane = shape_.cell(1, 0) - shape_.cell(0, 0);
  double flux = sum_lines({flux_.span().from(shape_.cell(0, 0) + cells), {shape_.width, plane, 0}},
                          shape_.rows, cells, 1);
  if (slabs_.first_row() + shape_.rows == shape_.period) {
    flux += sum_lines({flux_.span().from(shape_.cell(0, shape_.rows - 1)), {1, plane, 0}}, cells,
                      cells, 1);
  }
  return flux * wall_opacity;
}

void Beams::advance(kernel::SweepRound& round, int plane, int heading, int count) {
  const int cells = decomposition_.domain().cells;
  for (; count > 0 && shape_.rows > 0; count -= round.plane_count) {
    round.plane_count = std::min(count, shape_.halo);
    for (int i = 0; i < round.plane_count; ++i, plane += heading) {
      round.plane[i] = (plane % cells + cells) % cells;
    }
    round.entering = beams_.span().first(beam_values(shape_, round.set_count));
    round.leaving = next_beams_.span();
    slabs_.fill_halo(round.entering, round.set_count, round.plane_count);
    device_.sweep(round);
    std::swap(beams_, next_beams_);
  }
}

Outflow Beams::run(const Lap& lap, int heading, std::span<const kernel::DirectionSet> sets,
                   float weight, double negligible) {
  kernel::SweepRound round{shape_, opacity_.span(), emission_.span(), flux_.span(), weight};
  std::ranges::copy(sets, round.set);
  round.set_count = static_cast<int>(sets.size());
  fill(beams_.span().first(beam_values(shape_, round.set_count)), 0);
  advance(round, lap.first_plane, heading, lap.legs[0].planes);

  Outflow outflow;
  round.emission_weight = 0;
  int plane = lap.first_plane + heading * lap.legs[0].planes;
  // The beams are counted at ever longer intervals: if they do not fade soon, they fade late.
  int interval = kernel::most_planes_per_round;
  for (const Leg& leg : std::span(lap.legs).subspan(1)) {
    auto kept = static_cast<float>(leg.share);
    for (int left = leg.planes; left > 0 || kept != 1; interval = std::min(2 * interval, 64)) {
      const double photons = count_beams(round.set_count, kept);
      if (coarsened(decomposition_.ranks().reduced(photons, Reduction::sum)) < negligible) {
        outflow.faded = photons;
        return outflow;
      }
      outflow.at_end += photons * (1 - std::exchange(kept, 1.0F));
      const int count = std::min(left, interval);
      advance(round, plane, heading, count);
      plane += heading * count;
      left -= count;
    }
  }
  outflow.at_end += count_beams(round.set_count, 1);
  return outflow;
}

}  // namespace arc
