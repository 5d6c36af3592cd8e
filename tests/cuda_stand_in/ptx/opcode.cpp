#include "cuda_stand_in/ptx/opcode.hpp"

#include <algorithm>
#include <optional>

namespace arc::stand_in {
namespace {

std::optional<Type> type_named(std::string_view word) {
  using Kind = Type::Kind;
  if (word == "pred") return Type{Kind::predicate, 1};
  if (word.empty()) return std::nullopt;
  const std::string_view digits = word.substr(1);
  int width = 0;
  if (digits == "8") width = 8;
  if (digits == "16") width = 16;
  if (digits == "32") width = 32;
  if (digits == "64") width = 64;
  if (width == 0) return std::nullopt;
  if (word[0] == 'b') return Type{Kind::bits, width};
  if (word[0] == 'u') return Type{Kind::unsigned_integer, width};
  if (word[0] == 's') return Type{Kind::signed_integer, width};
  if (word[0] == 'f' && width >= 32) return Type{Kind::floating, width};
  return std::nullopt;
}

}  // namespace

Opcode::Opcode(std::string_view text) : name_(text.substr(0, text.find('.'))) {
  text.remove_prefix(name_.size());
  while (!text.empty()) {
    text.remove_prefix(1);
    const std::string_view word = text.substr(0, text.find('.'));
    text.remove_prefix(word.size());
    if (const std::optional<Type> type = type_named(word)) {
      types_.push_back(*type);
    } else {
      modifiers_.push_back(word);
    }
  }
}

bool Opcode::take(std::string_view modifier) {
  return std::erase(modifiers_, modifier) > 0;
}

}  // namespace arc::stand_in
