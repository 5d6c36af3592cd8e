#pragma once

#include <algorithm>

#include "core/errors.hpp"
#include "cuda_stand_in/machine/thread.hpp"

// The steps that branches, calls and returns are made of.
namespace arc::stand_in::control {

inline const Instruction* jump(const Instruction& self, Thread& /*thread*/) {
  return &self + self.offset;
}

inline const Instruction* jump_if(const Instruction& self, Thread& thread) {
  return thread.get<bool>(self.slots[0]) ? &self + self.offset : self.next();
}

inline const Instruction* jump_unless(const Instruction& self, Thread& thread) {
  return thread.get<bool>(self.slots[0]) ? self.next() : &self + self.offset;
}

/// Chooses one of the `offset` jumps that follow it.
inline const Instruction* jump_by_index(const Instruction& self, Thread& thread) {
  const auto index = thread.get<std::int32_t>(self.slots[0]);
  if (index < 0 || index >= self.offset) fail("branch {} of {}", index, self.offset);
  return self.next() + index;
}

/// The callee has a register for the way back, which is 0 while it is not running.
inline const Instruction* call(const Instruction& self, Thread& thread) {
  if (thread.get<bool>(self.slots[0])) fail("the stand-in cannot run a function inside itself");
  thread.set(self.slots[0], std::bit_cast<std::uintptr_t>(self.next()));
  return &self + self.offset;
}

inline const Instruction* go_back(const Instruction& self, Thread& thread) {
  const auto way_back = thread.get<std::uintptr_t>(self.slots[0]);
  thread.set(self.slots[0], 0);
  return std::bit_cast<const Instruction*>(way_back);
}

inline const Instruction* end_thread(const Instruction& /*self*/, Thread& /*thread*/) {
  return nullptr;
}

inline const Instruction* trap(const Instruction& /*self*/, Thread& /*thread*/) {
  fail("the kernel stopped itself");
}

// The slots of these three are numbers of local variables.

inline const Instruction* copy_variable(const Instruction& self, Thread& thread) {
  std::ranges::copy(thread.local.bytes_of(self.slots[1]),
                    thread.local.bytes_of(self.slots[0]).begin());
  return self.next();
}

inline const Instruction* begin_frame(const Instruction& self, Thread& thread) {
  thread.local.begin_life(self.slots[0]);
  return self.next();
}

inline const Instruction* end_frame(const Instruction& self, Thread& thread) {
  thread.local.end_life(self.slots[0]);
  return self.next();
}

}  // namespace arc::stand_in::control
