#include "cuda_stand_in/runtime/observations.hpp"

#include <fmt/format.h>

#include <utility>

#include "cuda_stand_in/runtime/context.hpp"

namespace arc::stand_in {

std::int64_t Counts::launches_of(const std::string& part) const {
  std::int64_t sum = 0;
  for (const auto& [name, count] : launches_by_kernel) {
    if (name.find(part) != std::string::npos) sum += count;
  }
  return sum;
}

std::string Counts::describe() const {
  std::string text = fmt::format(
      "{} launches, {} synchronisations, {} allocations, {} instructions\n"
      "{} bytes to the device in {} copies, {} to the host in {}, {} on the device in {}\n",
      launches, synchronisations, allocations, instructions, to_device.bytes, to_device.copies,
      to_host.bytes, to_host.copies, on_device.bytes, on_device.copies);
  for (const auto& [name, count] : launches_by_kernel) {
    text += fmt::format("{:8} {}\n", count, name);
  }
  return text;
}

Counts take_counts() {
  return std::exchange(context().counts, {});
}

std::vector<KernelReport> report_kernels() {
  std::vector<KernelReport> reports;
  for (auto& [stub, kernel] : context().kernels) {
    KernelReport report{kernel.name(), kernel.launches()};
    const Statement* previous = nullptr;
    for (const Statement* source : kernel.program(context().memory).sources) {
      if (source != nullptr && source != previous) ++report.opcodes[std::string(source->opcode)];
      previous = source;
    }
    reports.push_back(std::move(report));
  }
  return reports;
}

std::vector<std::string> take_errors() {
  context().fault.clear();
  context().last_status = cudaSuccess;
  return std::exchange(context().errors, {});
}

}  // namespace arc::stand_in
