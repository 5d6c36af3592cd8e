#pragma once

#include <optional>
#include <string>

#include "cuda_stand_in/machine/grid.hpp"

namespace arc::stand_in {

/// The device code of one .cu file, which nvcc embeds in the object file as a "fat binary". Its PTX
/// is read when a kernel first needs it.
class Binary {
 public:
  explicit Binary(const void* wrapper) : wrapper_(wrapper) {}

  const Module& module();
  const Symbols& symbols(DeviceMemory& memory);

 private:
  const void* wrapper_;
  std::optional<Module> module_;
  std::optional<Symbols> symbols_;
};

class Kernel {
 public:
  Kernel(Binary& binary, const char* symbol);

  /// As in C++, without the namespaces and the parameters.
  const std::string& name() const { return name_; }
  std::int64_t launches() const { return launches_; }
  const Function& function() const { return binary_.module().functions.at(symbol_); }
  const Program& program(DeviceMemory& memory);

  /// Returns the number of instructions.
  std::uint64_t run(const Grid& grid, void** arguments, DeviceMemory& memory);

 private:
  Binary& binary_;
  std::string symbol_;
  std::string name_;
  std::int64_t launches_ = 0;
  std::optional<Program> program_;
};

}  // namespace arc::stand_in
