#include "cpu/cpu_device.hpp"

#include <fmt/format.h>
#include <omp.h>
#include <sys/mman.h>

#include <algorithm>
#include <cstdlib>
#include <cstring>
#include <limits>
#include <optional>

#include "cpu/brick_tracer.hpp"
#include "cpu/flush_subnormals.hpp"
#include "cpu/row_sweeper.hpp"
#include "cpu/tile_solver.hpp"

namespace arc {
namespace {

class CpuDevice final : public Device {
 public:
  explicit CpuDevice(const cpu::Kernels& kernels) : kernels_(kernels), sweeper_(kernels) {}

  std::string name() const override { return "cpu"; }
  std::string details() const override {
    const int threads = omp_get_max_threads();
    return fmt::format("{}, {} thread{}", kernels_.name, threads, threads == 1 ? "" : "s");
  }
  bool shares_host_memory() const override { return true; }
  // The system may swap, or free its caches, so no amount is too little for certain.
  DeviceRoom room_for(const kernel::Domain& domain, int bin_stride) const override {
    cpu::require_short_offsets(domain, bin_stride);
    return {.free_bytes = std::numeric_limits<double>::infinity()};
  }

  // Large arrays come straight from the system: as zeros, on huge pages, and placed near the
  // thread that first writes them.
  void* allocate(std::size_t bytes) override {
    void* memory = nullptr;
    if (bytes < large_array) {
      if (posix_memalign(&memory, 64, bytes) != 0) throw std::bad_alloc();
      return std::memset(memory, 0, bytes);
    }
    memory = mmap(nullptr, bytes, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
    if (memory == MAP_FAILED) throw std::bad_alloc();
#ifdef MADV_HUGEPAGE
    madvise(memory, bytes, MADV_HUGEPAGE);
#endif
    return memory;
  }
  void release(void* memory, std::size_t bytes) noexcept override {
    if (bytes < large_array) {
      std::free(memory);
    } else {
      munmap(memory, bytes);
    }
  }
  void upload(void* to, const void* from, std::size_t bytes) override {
    std::memcpy(to, from, bytes);
  }
  void download(void* to, const void* from, std::size_t bytes) override {
    std::memcpy(to, from, bytes);
  }
  void copy(void* to, const void* from, std::size_t bytes) override {
    std::memcpy(to, from, bytes);
  }
  void clear(void* memory, std::size_t bytes) override {
    std::memset(memory, 0, bytes);
  }
  void wait() override {}

  void run(const Box& box, const GridKernel& kernel) override {
    std::visit([&](const auto& operation) { for_each_cell(box, operation); }, kernel);
  }

  GasTally solve(const kernel::ChemistryTask& task, const std::optional<Box>& relit) override {
    if (!solver_) solver_.emplace(kernels_, box_of(task.domain.owned));
    return solver_->solve(task, relit);
  }

  void sweep(const kernel::SweepRound& round) override {
    sweeper_.sweep(round);
  }

  RayBudget ray_budget(const kernel::Domain& domain) const override {
    const double rays = cpu_ray_budget(domain);
    return {rays, rays, std::numeric_limits<double>::infinity()};
  }
  void begin_pass(const kernel::TraceParams& params) override {
    tracer_.emplace(kernels_, params);
  }
  void add_rays(DeviceSpan<const float> records) override {
    tracer_->add_rays({records.data(), records.size()});
  }
  void advance() override {
    tracer_->sweep();
  }
  DeviceSpan<const float> leaving(int face) override {
    const std::vector<float>& rays = tracer_->leaving()[face];
    return DeviceSpan<const float>::vouch_for(rays.data(), rays.size());
  }
  void forget_leaving() override {
    tracer_->leaving() = {};
  }
  std::size_t queued() const override {
    return tracer_->queued();
  }
  RayTally end_pass() override {
    RayTally tally = tracer_->tally();
    tracer_.reset();
    return tally;
  }

 private:
  static constexpr std::size_t large_array = std::size_t{1} << 21U;

  template <class Operation>
  static void for_each_cell(const Box& box, const Operation& shared) {
    const std::int64_t rows = std::int64_t{box.extent(1)} * box.extent(2);
    const Launch launch = launch_of<Operation>(box);
#pragma omp parallel if (launch.on_all_threads)
    {
      [[maybe_unused]] const cpu::FlushSubnormals flush;
      const Operation operation = shared;
#pragma omp for schedule(dynamic, launch.rows_per_turn)
      for (std::int64_t row = 0; row < rows; ++row) {
        const int y = box.low[1] + static_cast<int>(row % box.extent(1));
        const int z = box.low[2] + static_cast<int>(row / box.extent(1));
        for (int x = box.low[0]; x < box.high[0]; ++x) operation(x, y, z);
      }
    }
  }

  const cpu::Kernels& kernels_;
  cpu::RowSweeper sweeper_;
  std::optional<cpu::TileSolver> solver_;
  std::optional<cpu::BrickTracer> tracer_;
};

}  // namespace

double cpu_ray_budget(const kernel::Domain& domain) {
  return std::clamp(box_of(domain.owned).volume() / 4.0, 0x1p19, 0x1p22);
}

std::unique_ptr<Device> make_cpu_device(const std::string& instruction_set) {
  return std::make_unique<CpuDevice>(cpu::choose_kernels(instruction_set));
}

}  // namespace arc
