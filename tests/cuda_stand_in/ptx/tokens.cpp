#include "cuda_stand_in/ptx/tokens.hpp"

#include <algorithm>
#include <cctype>

#include "core/errors.hpp"

namespace arc::stand_in {
namespace {

bool is_in_word(char c) {
  return std::isalnum(static_cast<unsigned char>(c)) != 0 || c == '_' || c == '$' || c == '%' ||
         c == '.';
}

}  // namespace

std::string_view Tokens::take() {
  if (next_.empty()) refuse("more text");
  const std::string_view word = next_;
  advance();
  return word;
}

bool Tokens::accept(std::string_view word) {
  if (next_ != word) return false;
  advance();
  return true;
}

void Tokens::expect(std::string_view word) {
  if (!accept(word)) refuse(word);
}

void Tokens::skip_past(std::string_view word) {
  while (!accept(word)) take();
}

void Tokens::skip_line() {
  rest_.remove_prefix(std::min(rest_.find('\n'), rest_.size()));
  advance();
}

void Tokens::refuse(std::string_view wanted) const {
  fail("PTX line {}: expected {}, but found '{}'", line_, wanted, next_);
}

void Tokens::skip_blanks() {
  while (!rest_.empty()) {
    if (rest_.starts_with("//")) {
      rest_.remove_prefix(std::min(rest_.find('\n'), rest_.size()));
    } else if (std::isspace(static_cast<unsigned char>(rest_[0])) != 0) {
      if (rest_[0] == '\n') ++line_;
      rest_.remove_prefix(1);
    } else {
      return;
    }
  }
}

void Tokens::advance() {
  skip_blanks();
  std::size_t length = 0;
  while (length < rest_.size() && is_in_word(rest_[length])) ++length;
  next_ = rest_.substr(0, std::max<std::size_t>(length, 1));
  rest_.remove_prefix(next_.size());
}

}  // namespace arc::stand_in
