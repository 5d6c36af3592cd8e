#include <algorithm>
#include <cctype>
#include <charconv>

#include "cuda_stand_in/ptx/syntax.hpp"
#include "cuda_stand_in/ptx/tokens.hpp"

namespace arc::stand_in {
namespace {

bool starts_number(std::string_view word) {
  return word == "-" || (!word.empty() && std::isdigit(static_cast<unsigned char>(word[0])) != 0);
}

/// An integer, or the bits of a float (0f3F800000) or a double (0d3FF0000000000000).
std::uint64_t parse_number(Tokens& tokens) {
  const bool negative = tokens.accept("-");
  std::string_view digits = tokens.peek();
  const bool hexadecimal =
      digits.starts_with("0x") || digits.starts_with("0f") || digits.starts_with("0d");
  if (hexadecimal) digits.remove_prefix(2);
  if (digits.ends_with('U')) digits.remove_suffix(1);
  std::uint64_t value = 0;
  const char* end = digits.data() + digits.size();
  const auto parsed = std::from_chars(digits.data(), end, value, hexadecimal ? 16 : 10);
  if (parsed.ec != std::errc{} || parsed.ptr != end) tokens.refuse("a number");
  tokens.take();
  return negative ? 0 - value : value;
}

std::vector<Operand> parse_operands(Tokens& tokens, std::string_view end);

Operand parse_operand(Tokens& tokens) {
  using Kind = Operand::Kind;
  if (tokens.accept("{")) return {.kind = Kind::list, .items = parse_operands(tokens, "}")};
  if (tokens.accept("(")) return {.kind = Kind::list, .items = parse_operands(tokens, ")")};
  if (starts_number(tokens.peek())) return {.kind = Kind::number, .number = parse_number(tokens)};
  if (!tokens.accept("[")) return {.kind = Kind::name, .name = tokens.take()};
  Operand address{.kind = Kind::address};
  if (!starts_number(tokens.peek())) address.name = tokens.take();
  if (address.name.empty() || tokens.accept("+")) address.number = parse_number(tokens);
  tokens.expect("]");
  return address;
}

std::vector<Operand> parse_operands(Tokens& tokens, std::string_view end) {
  std::vector<Operand> operands;
  while (!tokens.accept(end)) {
    if (!operands.empty()) tokens.expect(",");
    operands.push_back(parse_operand(tokens));
  }
  return operands;
}

/// The size of a type such as `.f32`, or 0 for any other word.
std::size_t bytes_of_type(std::string_view word) {
  if (word.ends_with("64")) return 8;
  if (word.ends_with("32")) return 4;
  if (word.ends_with("16")) return 2;
  return word.ends_with("8") || word == ".pred" ? 1 : 0;
}

std::vector<std::byte> parse_initial_bytes(Tokens& tokens, std::size_t bytes_each) {
  std::vector<std::byte> bytes;
  const bool is_array = tokens.accept("{");
  do {
    const std::uint64_t value = parse_number(tokens);
    for (std::size_t i = 0; i < bytes_each; ++i) bytes.push_back(std::byte(value >> (8 * i)));
  } while (is_array && tokens.accept(","));
  if (is_array) tokens.expect("}");
  return bytes;
}

Variable parse_variable(Tokens& tokens) {
  Variable variable{.space = tokens.take()};
  if (tokens.accept(".align")) variable.alignment = parse_number(tokens);
  const std::size_t bytes_each = bytes_of_type(tokens.peek());
  if (bytes_each == 0) tokens.refuse("a type");
  tokens.take();
  // What a pointer points to is only a hint.
  if (tokens.accept(".ptr")) {
    tokens.accept(".global");
    if (tokens.accept(".align")) parse_number(tokens);
  }
  variable.name = tokens.take();
  variable.bytes = bytes_each;
  variable.alignment = std::max(variable.alignment, bytes_each);
  if (tokens.accept("<")) {
    variable.numbered = parse_number(tokens);
    tokens.expect(">");
  } else if (tokens.accept("[")) {
    variable.bytes *= parse_number(tokens);
    tokens.expect("]");
  }
  if (tokens.accept("=")) variable.initial = parse_initial_bytes(tokens, bytes_each);
  return variable;
}

std::vector<Variable> parse_parameters(Tokens& tokens) {
  std::vector<Variable> parameters;
  if (!tokens.accept("(")) return parameters;
  while (!tokens.accept(")")) {
    if (!parameters.empty()) tokens.expect(",");
    parameters.push_back(parse_variable(tokens));
  }
  return parameters;
}

/// `.reg .b32 low, high;` declares two.
void parse_declaration(Tokens& tokens, std::vector<BodyItem>& body) {
  Variable variable = parse_variable(tokens);
  body.emplace_back(variable);
  while (tokens.accept(",")) {
    variable.name = tokens.take();
    body.emplace_back(variable);
  }
  tokens.expect(";");
}

BodyItem parse_statement_or_label(Tokens& tokens) {
  Statement statement{.line = tokens.line()};
  if (tokens.accept("@")) {
    statement.guard_is_negated = tokens.accept("!");
    statement.guard = tokens.take();
  }
  const std::string_view word = tokens.take();
  if (tokens.accept(":")) {
    if (tokens.accept(".branchtargets")) return BranchTable{word, parse_operands(tokens, ";")};
    return Label{word};
  }
  statement.opcode = word;
  statement.operands = parse_operands(tokens, ";");
  return statement;
}

std::vector<BodyItem> parse_body(Tokens& tokens) {
  std::vector<BodyItem> body;
  int depth = 0;
  do {
    if (tokens.accept("{")) {
      ++depth;
      body.emplace_back(Brace::open);
    } else if (tokens.accept("}")) {
      --depth;
      body.emplace_back(Brace::close);
    } else if (tokens.accept(".pragma")) {
      tokens.skip_past(";");
    } else if (tokens.peek() == ".loc") {
      tokens.skip_line();
    } else if (tokens.peek().starts_with('.')) {
      parse_declaration(tokens, body);
    } else {
      body.push_back(parse_statement_or_label(tokens));
    }
  } while (depth > 0);
  return body;
}

void parse_function(Tokens& tokens, Module& module) {
  Function function{.is_kernel = tokens.take() == ".entry"};
  function.results = parse_parameters(tokens);
  const std::string_view name = tokens.take();
  function.parameters = parse_parameters(tokens);
  while (tokens.peek() != "{") {
    if (tokens.accept(";")) return;  // only a declaration
    if (tokens.accept(".maxntid")) {
      function.most_threads = parse_number(tokens);
      while (tokens.accept(",")) function.most_threads *= parse_number(tokens);
    } else if (tokens.accept(".minnctapersm") || tokens.accept(".maxnreg")) {
      parse_number(tokens);
    } else {
      tokens.expect(".noreturn");
    }
  }
  function.body = parse_body(tokens);
  module.functions[name] = std::move(function);
}

}  // namespace

Module parse_ptx(std::string_view text) {
  Tokens tokens(text);
  Module module;
  while (!tokens.peek().empty()) {
    const std::string_view word = tokens.peek();
    if (word == ".version" || word == ".target" || word == ".address_size" || word == ".file") {
      tokens.skip_line();
    } else if (word == ".visible" || word == ".weak" || word == ".extern") {
      tokens.take();
    } else if (word == ".entry" || word == ".func") {
      parse_function(tokens, module);
    } else if (word == ".global" || word == ".const") {
      module.variables.push_back(parse_variable(tokens));
      tokens.expect(";");
    } else {
      tokens.refuse("a function, or a global or constant variable");
    }
  }
  return module;
}

}  // namespace arc::stand_in
