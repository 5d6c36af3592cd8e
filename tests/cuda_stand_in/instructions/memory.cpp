#include <algorithm>
#include <atomic>
#include <cstring>

#include "cuda_stand_in/instructions/computing.hpp"

namespace arc::stand_in {
namespace {

/// Parameters are kept with local memory, and constants with global memory.
enum class Space { global, local, generic };

Space take_space(Opcode& opcode) {
  if (opcode.take("global") || opcode.take("const")) return Space::global;
  if (opcode.take("local") || opcode.take("param")) return Space::local;
  return Space::generic;
}

template <Space space>
std::byte* locate(const Instruction& self, Thread& thread, std::size_t operand, std::size_t bytes) {
  const Address address = thread.get<Address>(self.slots[operand]) + self.offset;
  if (space == Space::local) return thread.local.locate(address, bytes);
  if (space == Space::generic && LocalMemory::is_in_window(address)) {
    return thread.local.locate(address - LocalMemory::window, bytes);
  }
  return thread.global.locate(address, bytes);
}

/// `ld {values}, [address]`
template <class T, std::size_t count, Space space>
const Instruction* load(const Instruction& self, Thread& thread) {
  std::array<T, count> values;
  std::memcpy(&values, locate<space>(self, thread, count, sizeof values), sizeof values);
  for (std::size_t i = 0; i < count; ++i) thread.set(self.slots[i], values[i]);
  return self.next();
}

/// `st [address], {values}`
template <class T, std::size_t count, Space space>
const Instruction* store(const Instruction& self, Thread& thread) {
  std::array<T, count> values;
  for (std::size_t i = 0; i < count; ++i) values[i] = thread.get<T>(self.slots[1 + i]);
  std::memcpy(locate<space>(self, thread, 0, sizeof values), &values, sizeof values);
  return self.next();
}

template <class T, std::size_t count>
Meaning transfer_of(Opcode& opcode) {
  // In the order of Space.
  constexpr std::array<Handler, 3> loads{
      load<T, count, Space::global>, load<T, count, Space::local>, load<T, count, Space::generic>};
  using Unsigned = std::make_unsigned_t<T>;
  constexpr std::array<Handler, 3> stores{store<Unsigned, count, Space::global>,
                                          store<Unsigned, count, Space::local>,
                                          store<Unsigned, count, Space::generic>};
  const auto space = static_cast<std::size_t>(take_space(opcode));
  return {{opcode.is("ld") ? loads[space] : stores[space]}, count + 1};
}

Meaning transfer(Opcode& opcode) {
  // These concern caches, and the stand-in has none.
  opcode.take("nc");
  opcode.take("volatile");
  Type type = opcode.types()[0];
  if (type.is_floating()) type.kind = Type::Kind::bits;
  return with_integer_type(type, [&]<class T>(T) {
    if (opcode.take("v4")) return transfer_of<T, 4>(opcode);
    return opcode.take("v2") ? transfer_of<T, 2>(opcode) : transfer_of<T, 1>(opcode);
  });
}

/// `atom old, [address], value` gives the old value. `red [address], value`, a reduction, does not.
template <class T, class Combine, bool gives_old>
const Instruction* update(const Instruction& self, Thread& thread) {
  constexpr std::size_t address = gives_old ? 1 : 0;
  std::byte* place = locate<Space::global>(self, thread, address, sizeof(T));
  const std::atomic_ref<T> target(*reinterpret_cast<T*>(place));
  const T value = thread.get<T>(self.slots[address + 1]);
  T old = target.load();
  while (!target.compare_exchange_weak(old, Combine{}(old, value))) continue;
  if (gives_old) thread.set(self.slots[0], old);
  return self.next();
}

template <class T, class Combine>
Meaning updating(const Opcode& opcode, Combine /*combine*/) {
  if (opcode.is("atom")) return {{update<T, Combine, true>}, 3};
  return {{update<T, Combine, false>}, 2};
}

template <class T>
Meaning atomic_update(Opcode& opcode) {
  if constexpr (std::is_same_v<T, float>) {
    // In global memory this one always flushes.
    if (!opcode.take("add")) return {};
    return updating<T>(opcode, [](T a, T b) { return flushed(flushed(a) + flushed(b)); });
  } else if constexpr (std::is_same_v<T, double>) {
    if (opcode.take("add")) return updating<T>(opcode, [](T a, T b) { return a + b; });
  } else if constexpr (sizeof(T) >= 4) {
    if (opcode.take("add")) {
      return updating<T>(opcode, [](T a, T b) { return T(std::uint64_t(a) + std::uint64_t(b)); });
    }
    if (opcode.take("min")) return updating<T>(opcode, [](T a, T b) { return std::min(a, b); });
    if (opcode.take("max")) return updating<T>(opcode, [](T a, T b) { return std::max(a, b); });
  }
  return {};
}

/// `cvta.local` makes a local address generic, and `cvta.to.local` undoes that.
Meaning address_conversion(Opcode& opcode) {
  const bool from_generic = opcode.take("to");
  if (take_space(opcode) == Space::global) return computing([](Address a) { return a; });
  if (from_generic) return computing([](Address a) { return a - LocalMemory::window; });
  return computing([](Address a) { return a + LocalMemory::window; });
}

}  // namespace

Meaning memory_meaning(Opcode& opcode) {
  if (opcode.is("cvta")) return address_conversion(opcode);
  if (opcode.is("ld") || opcode.is("st")) return transfer(opcode);
  // Every update here is atomic for the whole device.
  for (const char* modifier : {"global", "relaxed", "gpu"}) opcode.take(modifier);
  return with_type(opcode.types()[0], [&]<class T>(T) { return atomic_update<T>(opcode); });
}

}  // namespace arc::stand_in
