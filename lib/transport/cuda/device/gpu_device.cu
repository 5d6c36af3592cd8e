// The CUDA back end. It only launches: the physics is in the functions that the CPU also calls.

#include <optional>

#include "cuda/device/builds.hpp"
#include "cuda/device/chemistry.hpp"
#include "cuda/device/spare_blocks.hpp"
#include "cuda/device/wave_tracer.hpp"
#include "transport/lists/lists.hpp"
#include "transport/sweep/plane_kernels.hpp"

namespace arc::ARC_GPU {

template <class Operation>
struct ForEachCell {
  kernel::Layout box;
  Operation operation;

  ARC_HD void operator()(std::ptrdiff_t i) const { at_cell(box, i, operation); }
};

class GpuDevice final : public Device {
 public:
  GpuDevice(int local_rank, std::size_t wave)
      : selection_(select_device(local_rank)), wave_(wave) {}
  GpuDevice(const GpuDevice&) = delete;
  GpuDevice& operator=(const GpuDevice&) = delete;
  // Its arrays give their memory back through this object.
  ~GpuDevice() override { tracer_.reset(); }

  std::string name() const override { return backend_name; }
  std::string details() const override { return selection_.description; }
  bool shares_host_memory() const override { return false; }

  DeviceRoom room_for(const kernel::Domain& /*domain*/, int bin_stride) const override {
    const double rays = WaveTracer::bytes(wave_, kernel::words_per_ray(bin_stride));
    const double sums = sizeof(double) * kernel::tally::count * most_threads;
    const double stacks = selection_.resident_threads * (bin_stride <= few_bins ? 4096 : 16384);
    return {selection_.identity, rays + sums + stacks + SpareBlocks::most_bytes, free_memory()};
  }

  void* allocate(std::size_t bytes) override {
    void* memory = spare_.take(bytes);
    set_to_zero(memory, bytes);
    return memory;
  }
  void release(void* memory, std::size_t bytes) noexcept override {
    spare_.give_back(memory, bytes);
  }
  void upload(void* to, const void* from, std::size_t bytes) override {
    copy_to_device(to, from, bytes);
  }
  void download(void* to, const void* from, std::size_t bytes) override {
    copy_to_host(to, from, bytes);
  }
  void copy(void* to, const void* from, std::size_t bytes) override {
    copy_on_device(to, from, bytes);
  }
  void clear(void* memory, std::size_t bytes) override { set_to_zero(memory, bytes); }
  void wait() override { wait_for_device(); }

  void run(const Box& box, const GridKernel& kernel) override {
    std::visit([&](const auto& operation) { for_each_cell(box, operation); }, kernel);
  }

  GasTally solve(const kernel::ChemistryTask& task, const std::optional<Box>& /*relit*/) override {
    const auto cells = static_cast<std::ptrdiff_t>(box_of(task.domain.owned).volume());
    const std::ptrdiff_t threads = std::min(cells, most_threads);
    const DeviceArray<double> partial(*this, kernel::tally::count * threads);
    launch_chemistry(task, threads, partial.span());
    GasTally total{};
    fold_rows(*this, partial.span(), total);
    return total;
  }

  void sweep(const kernel::SweepRound& round) override {
    // The beams half-way through a plane.
    const DeviceArray<float> between(*this, kernel::CrossAlongU::room(round));
    const auto rows = [&](int beyond) {
      return Box{{0, -beyond, 0}, {round.shape.period, round.shape.rows + beyond, 1}};
    };
    for (int level = 0; level < round.plane_count; ++level) {
      const int left = round.plane_count - level;
      const kernel::CrossAlongU first{round, between.span(), round.plane[level]};
      for_each_cell(rows(left), first);
      for_each_cell(rows(left - 1),
                    kernel::CrossAlongV{first, left == 1 ? round.leaving : round.entering});
    }
  }

  RayBudget ray_budget(const kernel::Domain& /*domain*/) const override {
    return WaveTracer::budget(wave_);
  }
  void begin_pass(const kernel::TraceParams& params) override {
    if (!tracer_) tracer_.emplace(*this, wave_, params.fields.bin_stride);
    tracer_->begin(params);
  }
  void add_rays(DeviceSpan<const float> records) override { tracer_->add_rays(records); }
  void advance() override { tracer_->advance(); }
  DeviceSpan<const float> leaving(int face) override { return tracer_->leaving(face); }
  void forget_leaving() override { tracer_->forget_leaving(); }
  std::size_t queued() const override { return tracer_->queued(); }
  RayTally end_pass() override { return tracer_->tally(); }

 private:
  static constexpr std::ptrdiff_t most_threads = std::ptrdiff_t{1} << 18U;

  template <class Operation>
  static void for_each_cell(const Box& box, const Operation& operation) {
    launch(box.volume(), ForEachCell<Operation>{layout_of(box), operation});
  }

  Selection selection_;
  std::size_t wave_;
  SpareBlocks spare_;
  std::optional<WaveTracer> tracer_;
};

std::unique_ptr<Device> make_device(int local_rank, std::size_t wave) {
  return std::make_unique<GpuDevice>(local_rank, wave);
}

#ifdef __CUDACC__
std::string why_unusable() {
  return find_problem();
}
#endif

}  // namespace arc::ARC_GPU
