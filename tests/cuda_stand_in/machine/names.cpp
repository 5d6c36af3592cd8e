#include "cuda_stand_in/machine/names.hpp"

#include "core/errors.hpp"

namespace arc::stand_in {

Names::Names(Program& program, const Symbols& symbols) : program_(program) {
  open_scope();
  // In the order of the special registers.
  for (const std::string name : {"%tid", "%ntid", "%ctaid", "%nctaid"}) {
    for (const char* axis : {".x", ".y", ".z"}) bind(name + axis, {new_register(0)});
  }
  bind("_", {new_register(0)});
  for (const auto& [name, address] : symbols) bind(name, {constant(address)});
}

Slot Names::new_register(std::uint64_t value) {
  program_.registers.push_back(value);
  return static_cast<Slot>(program_.registers.size() - 1);
}

Names::Place Names::new_variable(std::size_t bytes) {
  const auto number = static_cast<std::uint32_t>(program_.local_sizes.size());
  program_.local_sizes.push_back(bytes);
  return {constant(LocalMemory::address_of(number)), number};
}

Slot Names::constant(std::uint64_t value) {
  if (!constants_.contains(value)) constants_[value] = new_register(value);
  return constants_[value];
}

void Names::declare(const Variable& variable) {
  constexpr std::uint64_t unset = ~std::uint64_t{0};
  if (variable.space == ".local" || variable.space == ".param") {
    bind(variable.name, new_variable(variable.bytes));
  } else if (variable.space != ".reg") {
    fail("the stand-in has no {} memory, which {} is in", variable.space, variable.name);
  } else if (variable.numbered == 0) {
    bind(variable.name, {new_register(unset)});
  } else {
    for (std::size_t i = 0; i < variable.numbered; ++i) {
      bind(std::string(variable.name) + std::to_string(i), {new_register(unset)});
    }
  }
}

Names::Place Names::find(std::string_view name) const {
  const std::string key(name);
  for (auto scope = scopes_.rbegin(); scope != scopes_.rend(); ++scope) {
    if (const auto found = scope->find(key); found != scope->end()) return found->second;
  }
  fail("the stand-in does not know the name {}", name);
}

}  // namespace arc::stand_in
