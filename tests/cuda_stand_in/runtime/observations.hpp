#pragma once

#include <cstdint>
#include <map>
#include <string>
#include <vector>

// What a test can learn from the stand-in.
namespace arc::stand_in {

struct Traffic {
  std::int64_t copies = 0;
  std::int64_t bytes = 0;
};

struct Counts {
  std::int64_t launches = 0;
  /// Calls that can make the host wait for the device: cudaDeviceSynchronize, cudaFree, and copies
  /// between the two.
  std::int64_t synchronisations = 0;
  std::int64_t allocations = 0;
  std::int64_t instructions = 0;
  Traffic to_device;
  Traffic to_host;
  Traffic on_device;
  std::map<std::string, std::int64_t> launches_by_kernel;

  /// Of the kernels that have this in their name.
  std::int64_t launches_of(const std::string& part) const;
  std::string describe() const;
};

/// The counts since the last call.
Counts take_counts();

struct KernelReport {
  std::string name;
  std::int64_t launches = 0;  ///< since the program started
  /// Of the kernel and all that it calls, with how often each stands in the text.
  std::map<std::string, int> opcodes;
};

/// Every kernel that nvcc compiled. Throws if one has an instruction that is not known.
std::vector<KernelReport> report_kernels();

/// The descriptions of the calls that failed since the last time. After a kernel's fault all calls
/// fail, as on a GPU, until this is called.
std::vector<std::string> take_errors();

}  // namespace arc::stand_in
