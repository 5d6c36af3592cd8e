#pragma once

#include <cstddef>
#include <cstdint>
#include <map>
#include <string_view>
#include <variant>
#include <vector>

// PTX, the assembly language that nvcc writes, as it is spelled. Names point into the text.
namespace arc::stand_in {

/// `%r1`, `42`, `[%rd1+8]`, `{%f1, %f2}` or `(param0, param1)`.
struct Operand {
  enum class Kind { name, number, address, list };

  Kind kind = Kind::name;
  std::string_view name;
  std::uint64_t number = 0;  ///< the bits of a number, or what is added to an address
  std::vector<Operand> items;
};

/// `@!%p1 add.s32 %r1, %r2, 1;`
struct Statement {
  int line = 0;
  std::string_view guard;
  bool guard_is_negated = false;
  std::string_view opcode;
  std::vector<Operand> operands;
};

/// `.local .align 4 .b8 name[24]`, or `.reg .b32 %r<9>` for %r0 to %r8.
struct Variable {
  std::string_view space;
  std::string_view name;
  std::size_t bytes = 0;
  std::size_t alignment = 1;
  std::size_t numbered = 0;
  std::vector<std::byte> initial;  ///< the rest is zero
};

struct Label {
  std::string_view name;
};

/// The labels that an indexed branch chooses from.
struct BranchTable {
  std::string_view name;
  std::vector<Operand> labels;
};

enum class Brace { open, close };

using BodyItem = std::variant<Statement, Variable, Label, BranchTable, Brace>;

struct Function {
  bool is_kernel = false;
  std::vector<Variable> results;
  std::vector<Variable> parameters;
  std::uint64_t most_threads = 1024;  ///< in a block; `__launch_bounds__` lowers it
  std::vector<BodyItem> body;
};

struct Module {
  std::map<std::string_view, Function> functions;
  std::vector<Variable> variables;
};

/// The text must outlive the module.
Module parse_ptx(std::string_view text);

}  // namespace arc::stand_in
