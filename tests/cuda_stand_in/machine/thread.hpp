#pragma once

#include <array>
#include <bit>
#include <cstdint>
#include <type_traits>
#include <vector>

#include "cuda_stand_in/machine/device_memory.hpp"
#include "cuda_stand_in/machine/local_memory.hpp"

namespace arc::stand_in {

/// The number of a register. Constants and the addresses of variables have registers too, so every
/// operand is one.
using Slot = std::uint32_t;

/// The state of one of the device's threads.
struct Thread {
  /// A narrow value is in the low bits, extended by its sign if it has one.
  std::vector<std::uint64_t> registers;
  LocalMemory local;
  DeviceMemory& global;

  template <class T>
  T get(Slot slot) const {
    if constexpr (std::is_same_v<T, float>) {
      return std::bit_cast<float>(static_cast<std::uint32_t>(registers[slot]));
    } else if constexpr (std::is_same_v<T, double>) {
      return std::bit_cast<double>(registers[slot]);
    } else {
      return static_cast<T>(registers[slot]);
    }
  }

  template <class T>
  void set(Slot slot, T value) {
    if constexpr (std::is_same_v<T, float>) {
      registers[slot] = std::bit_cast<std::uint32_t>(value);
    } else if constexpr (std::is_same_v<T, double>) {
      registers[slot] = std::bit_cast<std::uint64_t>(value);
    } else {
      registers[slot] = static_cast<std::uint64_t>(+value);
    }
  }
};

struct Instruction;

/// Carries an instruction out. Returns the next one, or null when the thread has ended.
using Handler = const Instruction* (*)(const Instruction&, Thread&);

/// A statement with all its names looked up.
struct Instruction {
  Handler run = nullptr;
  std::array<Slot, 5> slots{};  ///< the operands, in the order of the text
  std::int32_t offset = 0;      ///< added to an address; or how many instructions a jump goes on
  bool flushes = false;         ///< .ftz: a subnormal float counts as zero
  bool saturates = false;       ///< .sat: a floating result is kept from 0 to 1
  /// What `run` calls, if all that it does itself is to change the rounding mode.
  Handler rounded = nullptr;

  const Instruction* next() const { return this + 1; }
};

}  // namespace arc::stand_in
