#include "cuda_stand_in/runtime/binary.hpp"

#include <fatbinary_section.h>

#include <boost/algorithm/string/erase.hpp>
#include <boost/core/demangle.hpp>

#include "core/errors.hpp"

namespace arc::stand_in {
namespace {

// NVIDIA does not document these two. They are as nvcc 13.0 writes them.

struct FatHeader {
  std::uint32_t magic;
  std::uint16_t version;
  std::uint16_t header_bytes;
  std::uint64_t bytes;
};

/// One comes before the PTX, and one before the machine code of each architecture.
struct EntryHeader {
  std::uint16_t kind;
  std::uint16_t version;
  std::uint32_t header_bytes;
  std::uint64_t bytes;
  std::uint32_t compressed_bytes;
};

std::string_view ptx_in(const __fatBinC_Wrapper_t& wrapper) {
  constexpr std::uint32_t fat_magic = 0xBA55ED50;
  constexpr std::uint16_t ptx_kind = 1;
  const auto& header = *reinterpret_cast<const FatHeader*>(wrapper.data);
  if (header.magic != fat_magic) fail("this nvcc's fat binary has a form that is not known");
  const char* next = reinterpret_cast<const char*>(wrapper.data) + header.header_bytes;
  for (const char* end = next + header.bytes; next < end;) {
    const auto& entry = *reinterpret_cast<const EntryHeader*>(next);
    const std::string_view contents(next + entry.header_bytes, entry.bytes);
    if (entry.kind == ptx_kind) {
      if (entry.compressed_bytes > 0) fail("the PTX is compressed; give nvcc --no-compress");
      return contents.substr(0, contents.find('\0'));
    }
    next += entry.header_bytes + entry.bytes;
  }
  fail("the fat binary holds no PTX");
}

std::string readable_name(const char* symbol) {
  std::string name = boost::core::demangle(symbol);
  for (const char* noise : {"void ", "arc::", "gpu::", "kernel::"}) boost::erase_all(name, noise);
  return name.substr(0, name.rfind('('));
}

}  // namespace

const Module& Binary::module() {
  if (!module_) module_ = parse_ptx(ptx_in(*static_cast<const __fatBinC_Wrapper_t*>(wrapper_)));
  return *module_;
}

const Symbols& Binary::symbols(DeviceMemory& memory) {
  if (!symbols_) symbols_ = place_variables(module(), memory);
  return *symbols_;
}

Kernel::Kernel(Binary& binary, const char* symbol)
    : binary_(binary), symbol_(symbol), name_(readable_name(symbol)) {}

const Program& Kernel::program(DeviceMemory& memory) {
  if (!program_) program_ = decode(binary_.module(), binary_.symbols(memory), symbol_);
  return *program_;
}

std::uint64_t Kernel::run(const Grid& grid, void** arguments, DeviceMemory& memory) {
  ++launches_;
  return run_grid(program(memory), grid, {arguments, function().parameters.size()}, memory);
}

}  // namespace arc::stand_in
