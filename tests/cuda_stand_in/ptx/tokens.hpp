#pragma once

#include <string_view>

namespace arc::stand_in {

/// Reads PTX word by word. A word is a name, a number, or an opcode with all its dots; any other
/// character stands alone. The text must outlive the words.
class Tokens {
 public:
  explicit Tokens(std::string_view text) : rest_(text) { advance(); }

  /// Empty at the end.
  std::string_view peek() const { return next_; }
  std::string_view take();
  /// Takes the next word if it is this one.
  bool accept(std::string_view word);
  void expect(std::string_view word);
  void skip_past(std::string_view word);
  void skip_line();

  int line() const { return line_; }
  [[noreturn]] void refuse(std::string_view wanted) const;

 private:
  void skip_blanks();
  void advance();

  std::string_view rest_;
  std::string_view next_;
  int line_ = 1;
};

}  // namespace arc::stand_in
