#pragma once

#include <string>

#include "cuda_stand_in/machine/grid.hpp"

namespace arc::test {

/// Runs `body` as a kernel. It starts with `data` in the register %data, and may use %a and %b
/// (32 bits), %x and %y (64 bits) and the predicate %p. `before` is PTX that precedes the kernel.
inline void run_ptx(const std::string& body, stand_in::DeviceMemory& memory, stand_in::Address data,
                    const std::string& before = "", const stand_in::Grid& grid = {}) {
  const std::string text = before + R"(
    .visible .entry small(.param .u64 data) {
      .reg .b32 %a, %b;
      .reg .b64 %x, %y, %data;
      .reg .pred %p;
      ld.param.u64 %data, [data];
    )" + body + "\n}";
  const stand_in::Module module = stand_in::parse_ptx(text);
  const std::array<void*, 1> arguments{&data};
  run_grid(decode(module, place_variables(module, memory), "small"), grid, arguments, memory);
}

/// What `body` leaves in whichever one of %a, %x and %p it sets. %data points to 64 fresh bytes.
inline std::uint64_t result_of(const std::string& body, const std::string& before = "") {
  stand_in::DeviceMemory memory;
  const stand_in::Address data = memory.allocate(64);
  run_ptx("mov.b32 %a, 0; mov.b64 %x, 0; mov.pred %p, 0;" + body +
              "st.u64 [%data], %x; st.u32 [%data+8], %a; selp.u32 %a, 1, 0, %p;"
              "st.u32 [%data+12], %a;",
          memory, data, before);
  std::array<std::uint32_t, 4> words{};
  memory.read(data, std::as_writable_bytes(std::span(words)));
  return std::uint64_t{words[1]} << 32U | words[0] | words[2] | words[3];
}

}  // namespace arc::test
