#pragma once

#include <string_view>
#include <vector>

namespace arc::stand_in {

/// A PTX type such as `s32`.
struct Type {
  enum class Kind { bits, unsigned_integer, signed_integer, floating, predicate };

  Kind kind = Kind::bits;
  int width = 0;

  bool is_floating() const { return kind == Kind::floating; }
  bool is_signed() const { return kind == Kind::signed_integer; }
};

/// `add.rn.ftz.f32` as a name, modifiers and types. Whoever gives it a meaning takes the modifiers
/// that it has honoured, so one that is left over is known not to be understood.
class Opcode {
 public:
  explicit Opcode(std::string_view text);

  bool is(std::string_view name) const { return name_ == name; }
  const std::vector<Type>& types() const { return types_; }
  /// Whether it had this modifier.
  bool take(std::string_view modifier);
  bool is_used_up() const { return modifiers_.empty(); }

 private:
  std::string_view name_;
  std::vector<std::string_view> modifiers_;
  std::vector<Type> types_;
};

}  // namespace arc::stand_in
