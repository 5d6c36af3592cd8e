#pragma once

#include "core/kernel/atomics.hpp"
#include "cuda/device/runtime.hpp"
#include "transport/rays/ray_split.hpp"
#include "transport/rays/ray_walker.hpp"

// One thread for each ray of a wave. Ray i leaves up to four rays in slots 4 i to 4 i + 3.
namespace arc::ARC_GPU {

using kernel::add_atomically;

/// Rays that go on join one of these lists: that of a face, or of those that stay.
inline constexpr int list_count = kernel::fate::stays + 1;

/// Where a slot's ray goes.
struct Placement {
  int list;  ///< `list_count` or more if the slot is empty, or its ray has ended
  unsigned place;
};

/// The sums of a pass: these two, then the photons of each bin that reached the maximum length.
enum Loss : int { escaped, faded, reached_length };

template <int count>
struct AtomicDeposit {
  int stride;

  ARC_HD void add(double* flux, std::ptrdiff_t cell, const float* values) const {
    for (int i = 0; i < count; ++i) {
      if (values[i] != 0) add_atomically(flux[cell * stride + i], double{values[i]});
    }
  }
};

/// Walks each ray until it splits, ends or leaves the sub-volume.
template <int bin_capacity>
struct WalkWave {
  kernel::TraceParams params;
  DeviceSpan<float> rays;
  DeviceSpan<std::uint64_t> segments;

  ARC_HD void operator()(std::ptrdiff_t i) const {
    kernel::RayWalker<float, bin_capacity> walker(params, params.domain.traced);
    walker.load(rays.data(), i, true);
    walker.start();
    AtomicDeposit<bin_capacity == 1 ? 1 : 4> deposit{params.fields.bin_stride};
    std::uint64_t count = 0;
    for (; walker.active(); ++count) walker.step(deposit);
    walker.store(rays.data(), i, true);
    add_atomically(segments[0], count);
  }
};

/// Puts each ray or its children in its slots, finds each a place, and counts those that end.
struct SplitAndSettle {
  kernel::TraceParams params;
  DeviceSpan<const float> rays;
  DeviceSpan<float> slots;
  DeviceSpan<Placement> placements;
  DeviceSpan<unsigned> list_lengths;
  DeviceSpan<double> losses;

  ARC_HD void operator()(std::ptrdiff_t i) const {
    const int words = kernel::words_per_ray(params.fields.bin_stride);
    const bool splits = rays[i * words + kernel::ray_word::distance] < 0;
    if (splits) {
      kernel::split_ray<float>(params, rays.data(), i, slots.data(), 4 * i, true);
    } else {
      for (int word = 0; word < words; ++word) slots[4 * i * words + word] = rays[i * words + word];
    }
    int fates[4];
    unsigned staying = 0;
    for (int k = 0; k < 4; ++k) {
      fates[k] = splits || k == 0 ? settle(slots.data() + (4 * i + k) * words) : list_count;
      staying += fates[k] == kernel::fate::stays ? 1 : 0;
    }
    // Siblings stay side by side, since they will cross the same cells.
    unsigned next =
        staying > 0 ? kernel::take_places(list_lengths[kernel::fate::stays], staying) : 0;
    for (int k = 0; k < 4; ++k) {
      Placement placement{fates[k], 0};
      if (fates[k] == kernel::fate::stays) placement.place = next++;
      if (fates[k] < kernel::fate::stays)
        placement.place = kernel::take_places(list_lengths[fates[k]], 1);
      placements[4 * i + k] = placement;
    }
  }

  ARC_HD int settle(float* ray) const {
    const int bins = params.fields.bin_stride;
    const int fate = kernel::settle(params, ray);
    if (fate == kernel::fate::escaped || fate == kernel::fate::faded) {
      add_atomically(losses[fate == kernel::fate::faded ? faded : escaped],
                     double{kernel::photons_of(ray, bins)});
    }
    for (int b = 0; b < bins && fate == kernel::fate::reached_length; ++b) {
      add_atomically(losses[reached_length + b], double{ray[kernel::ray_word::photons + b]});
    }
    return fate;
  }
};

/// Moves the slots' rays to their lists, with a thread for each row of four words.
struct FileRays {
  DeviceSpan<const float> slots;
  DeviceSpan<const Placement> placements;
  int rows_per_ray;
  DeviceSpan<float> lists[list_count];

  ARC_HD void operator()(std::ptrdiff_t i) const {
    const Placement placement = placements[i / rows_per_ray];
    if (placement.list >= list_count) return;
    const std::ptrdiff_t row = std::ptrdiff_t{placement.place} * rows_per_ray + i % rows_per_ray;
    // Indexing the lists by a variable would copy them to local memory.
    float* list = nullptr;
    ARC_UNROLL_EIGHT
    for (int k = 0; k < list_count; ++k) list = k == placement.list ? lists[k].data() : list;
    for (int word = 0; word < 4; ++word) list[4 * row + word] = slots[4 * i + word];
  }
};

}  // namespace arc::ARC_GPU
