#pragma once

#include <algorithm>
#include <array>
#include <vector>

#include "cuda/device/wave_kernels.hpp"
#include "transport/device_array.hpp"

namespace arc::ARC_GPU {

/// Traces a sub-volume in waves. Rays wait on a stack of fixed size, and each wave takes the
/// newest, so children go before their uncles and the stack stays short. Rays that do not fit wait
/// in host memory until there is room. A wave is three launches, and the host waits once, to learn
/// how many rays go on.
class WaveTracer {
 public:
  static constexpr std::size_t waves_per_stack = 16;

  WaveTracer(Device& device, std::size_t wave, int bin_stride)
      : device_(device),
        wave_(wave),
        words_(kernel::words_per_ray(bin_stride)),
        stack_(device, waves_per_stack * wave * words_),
        slots_(device, 4 * wave * words_),
        placements_(device, 4 * wave),
        list_lengths_(device, list_count),
        losses_(device, reached_length + bin_stride),
        segments_(device, 1) {}

  /// With the roots of a batch, and the arrivals and the leaving rays of a wave.
  static double bytes(std::size_t wave, int words) {
    return static_cast<double>(wave) *
           ((waves_per_stack + 20) * words * sizeof(float) + 4 * sizeof(Placement));
  }

  /// Each generation that fills a wave adds three to the stack, so it holds four such generations.
  static RayBudget budget(std::size_t wave) {
    const auto rays = static_cast<double>(wave);
    return {waves_per_stack * rays, 256 * rays, 2 * rays};
  }

  void begin(const kernel::TraceParams& params) {
    params_ = params;
    losses_.clear();
    segments_.clear();
  }

  void add_rays(DeviceSpan<const float> records) {
    for (std::size_t first = 0; first < records.size(); first += wave_ * words_) {
      sort_out(records.from(first), std::min(wave_, (records.size() - first) / words_));
    }
  }

  void advance() {
    refill();
    const std::size_t count = std::min(wave_, stacked_);
    if (count == 0) return;
    stacked_ -= count;
    const DeviceSpan<float> rays = top();
    switch (params_.fields.bin_stride) {
      case 1:
        walk<1>(rays, count);
        break;
      case 4:
        walk<4>(rays, count);
        break;
      case 8:
        walk<8>(rays, count);
        break;
      default:
        walk<max_bins>(rays, count);
    }
    sort_out(rays, count);
  }

  DeviceSpan<const float> leaving(int face) const {
    return leaving_[face].room.span().first(leaving_[face].used);
  }
  void forget_leaving() {
    for (Leaving& rays : leaving_) rays.used = 0;
  }
  std::size_t queued() const { return stacked_ + overflow_.size() / words_; }

  RayTally tally() const {
    const std::vector<double> losses = losses_.to_host();
    return {losses[escaped],
            losses[faded],
            {losses.begin() + reached_length, losses.end()},
            static_cast<std::int64_t>(segments_.to_host()[0]),
            box_of(params_.domain.stored)};
  }

 private:
  struct Leaving {
    DeviceArray<float> room;
    std::size_t used = 0;
  };

  DeviceSpan<float> top() const { return stack_.span().from(stacked_ * words_); }

  template <int bin_capacity>
  void walk(DeviceSpan<float> rays, std::size_t count) {
    launch(count, WalkWave<bin_capacity>{params_, rays, segments_.span()});
  }

  /// Splits the rays that ask for it, then files what goes on: onto the stack, or toward a face.
  void sort_out(DeviceSpan<const float> rays, std::size_t count) {
    list_lengths_.clear();
    launch(count, SplitAndSettle{params_, rays, slots_.span(), placements_.span(),
                                 list_lengths_.span(), losses_.span()});
    const std::vector<unsigned> lengths = list_lengths_.to_host();
    FileRays filing{slots_.span(), placements_.span(), static_cast<int>(words_ / 4), {}};
    for (int face = 0; face < face_count; ++face) {
      filing.lists[face] = extend(leaving_[face], lengths[face] * words_);
    }
    make_room(lengths[kernel::fate::stays]);
    filing.lists[kernel::fate::stays] = top();
    stacked_ += lengths[kernel::fate::stays];
    launch(count * words_, filing);
  }

  /// Returns the new part.
  DeviceSpan<float> extend(Leaving& rays, std::size_t more) {
    if (rays.used + more > rays.room.size()) {
      DeviceArray<float> larger(device_, (rays.used + more) * 3 / 2);
      if (rays.used > 0) {
        device_.copy(larger.span().data(), rays.room.span().data(), rays.used * sizeof(float));
      }
      rays.room = std::move(larger);
    }
    return rays.room.span().from(std::exchange(rays.used, rays.used + more));
  }

  void make_room(std::size_t count) {
    if (stacked_ + count <= waves_per_stack * wave_) return;
    const std::size_t size = stacked_ / 2 * words_;
    stacked_ -= stacked_ / 2;
    overflow_.resize(overflow_.size() + size);
    device_.download(&overflow_[overflow_.size() - size], top().data(), size * sizeof(float));
  }

  void refill() {
    if (stacked_ >= wave_ || overflow_.empty()) return;
    const std::size_t size = std::min(overflow_.size(), 4 * wave_ * words_);
    device_.upload(top().data(), &overflow_[overflow_.size() - size], size * sizeof(float));
    overflow_.resize(overflow_.size() - size);
    stacked_ += size / words_;
  }

  Device& device_;
  std::size_t wave_;
  std::size_t words_;
  kernel::TraceParams params_{};
  DeviceArray<float> stack_;
  std::size_t stacked_ = 0;
  std::vector<float> overflow_;
  DeviceArray<float> slots_;
  DeviceArray<Placement> placements_;
  DeviceArray<unsigned> list_lengths_;
  std::array<Leaving, face_count> leaving_;
  DeviceArray<double> losses_;
  DeviceArray<std::uint64_t> segments_;
};

}  // namespace arc::ARC_GPU
