#pragma once

#include <map>
#include <string>
#include <unordered_map>
#include <vector>

#include "cuda_stand_in/machine/program.hpp"

namespace arc::stand_in {

/// Gives a program's registers, constants and variables their places, and finds them by name.
class Names {
 public:
  struct Place {
    Slot slot = 0;               ///< the register, or the one that holds the variable's address
    std::uint32_t variable = 0;  ///< its number in local memory, if it is there
  };

  Names(Program& program, const Symbols& symbols);

  void open_scope() { scopes_.emplace_back(); }
  void close_scope() { scopes_.pop_back(); }

  Slot new_register(std::uint64_t value);
  Place new_variable(std::size_t bytes);
  Slot constant(std::uint64_t value);

  void bind(std::string_view name, Place place) { scopes_.back()[std::string(name)] = place; }
  void declare(const Variable& variable);
  Place find(std::string_view name) const;

 private:
  Program& program_;
  std::vector<std::unordered_map<std::string, Place>> scopes_;
  std::map<std::uint64_t, Slot> constants_;
};

}  // namespace arc::stand_in
