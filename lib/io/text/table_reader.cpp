#include "io/text/table_reader.hpp"

#include <algorithm>
#include <charconv>
#include <cmath>

#include "core/errors.hpp"
#include "io/text/table_layout.hpp"
#include "io/text/table_notes.hpp"
#include "io/text/text_fields.hpp"

namespace arc {

TableReader::TableReader(TextLines lines, const std::vector<std::string>& expected)
    : Table(lines.name()), lines_(std::move(lines)) {
  head_ = table::read_head([this](std::string_view& line) { return next_line(line); }, expected,
                           name());
  line_number_ = std::ssize(head_.preamble);
  describe(head_.names, head_.width, table::read_notes(head_));
  for (const std::string& line : head_.read_ahead) {
    split_fields(table::content(line), head_.separator, fields_);
    for (const std::string_view field : fields_) {
      if (is_number(field)) note_decimal_mark(field);
    }
  }
  fields_.clear();
}

void TableReader::take_header(const TableReader& first) {
  head_.names = first.names();
  head_.width = first.width();
  describe(head_.names, head_.width, table::read_notes(first.head_));
}

std::vector<std::string> TableReader::first_row() const {
  std::vector<std::string_view> fields;
  if (!head_.read_ahead.empty()) {
    split_fields(table::content(head_.read_ahead.front()), head_.separator, fields);
  }
  return {fields.begin(), fields.end()};
}

void TableReader::keep_to(const Stretch& stretch) {
  lines_.keep_to(stretch);
  if (stretch.from == 0) return;
  head_.read_ahead.clear();
  line_number_ = lines_before_ = stretch.lines_before;
}

TextTally TableReader::tally() const {
  return {line_number_ - lines_before_, seen_point_, seen_comma_};
}

bool TableReader::next_row() {
  std::string_view line;
  do {
    if (!head_.read_ahead.empty()) {
      held_line_ = std::move(head_.read_ahead.front());
      head_.read_ahead.pop_front();
      line = held_line_;
    } else if (!next_line(line)) {
      return false;
    }
    ++line_number_;
    line = line == head_.header_line ? std::string_view() : table::content(line);  // joined files
  } while (line.empty() || (skips_counts_ && is_number(trim_blanks(line))));

  split_fields(line, head_.separator, fields_);
  const auto width = static_cast<std::size_t>(head_.width);
  if (fields_.size() < width) {
    reject("{}: has {} of the table's {} columns; complete the row, or put # before it", place(),
           fields_.size(), width);
  }
  if (table::filled_width(fields_) > width) {
    reject("{}: has {} values, but the table has {} columns; {}", place(),
           table::filled_width(fields_), width,
           head_.separator == ',' ? "commas separate the columns here, so write numbers as 1234.5"
                                  : "name every column, and put no spaces inside a value");
  }
  return true;
}

std::string_view TableReader::text(int column) const {
  if (column < 0 || column >= head_.width) {
    reject("{}: there is no column {}; the table has {}", place(), column + 1, head_.width);
  }
  return fields_[column];
}

double TableReader::number(int column) {
  const auto value = parse_number(text(column));
  if (!value) {
    reject_field(column, "is not a number; write it as 1234.5 or 1.2e3, with no unit or grouping");
  }
  if (!std::isfinite(*value)) reject_field(column, "is not finite; correct or remove the row");
  check_decimal_mark(column);
  return *value;
}

void TableReader::note_decimal_mark(std::string_view number) {
  if (number.find('.') != std::string_view::npos) {
    seen_point_ = true;
  } else if (number.find(',') != std::string_view::npos) {
    seen_comma_ = true;
    seen_decimal_comma_ = seen_decimal_comma_ || !table::could_be_thousands(number, ',');
  }
}

/// Only "1,234" and "1.234" can be read in two ways. Semicolons go with decimal commas.
void TableReader::check_decimal_mark(int column) {
  const std::string_view field = fields_[column];
  note_decimal_mark(field);
  if (table::could_be_thousands(field, ',') && !seen_decimal_comma_ &&
      (head_.separator != ';' || seen_point_)) {
    reject_field(column, "has a comma that may mark decimals or thousands; write 1.234 or 1234");
  }
  used_doubtful_point_ = used_doubtful_point_ || table::could_be_thousands(field, '.');
  if (used_doubtful_point_ && seen_decimal_comma_) {
    reject_field(column,
                 "is in a table with both points and commas in its numbers; use one "
                 "decimal mark, and no thousands separators");
  }
}

/// Text pasted from a page may be spaced with no-break spaces, and that from a terminal coloured.
bool TableReader::next_line(std::string_view& line) {
  if (!lines_.next(line)) return false;
  if (line.find('\xC2') == std::string_view::npos && line.find('\x1B') == std::string_view::npos) {
    return true;
  }
  held_line_.clear();
  while (!line.empty()) {
    const auto end = line.starts_with("\x1B[") ? line.find_first_not_of("0123456789;", 2) : 0;
    if (end > 0 && end < line.size() && line[end] == 'm') {
      line.remove_prefix(end + 1);
      continue;
    }
    const bool is_space = line.starts_with("\xC2\xA0");
    held_line_ += is_space ? ' ' : line.front();
    line.remove_prefix(is_space ? 2 : 1);
  }
  line = held_line_;
  return true;
}

std::uint64_t TableReader::integer(int column) {
  const std::string_view field = text(column);
  const bool negative = field.starts_with('-');
  const char* end = field.data() + field.size();
  std::uint64_t size = 0;
  if (const auto result = std::from_chars(field.data() + (negative ? 1 : 0), end, size);
      result.ec == std::errc() && result.ptr == end) {
    return negative ? -size : size;
  }
  const double value = number(column);
  if (value != std::floor(value) || std::abs(value) > 0x1p53) {
    reject_field(column, "is not an exact whole number; write all of its digits");
  }
  return static_cast<std::uint64_t>(static_cast<std::int64_t>(value));
}

std::string TableReader::place() const {
  return fmt::format("{}, line {}", name(), line_number_);
}

void TableReader::reject_field(int column, std::string_view problem) const {
  reject("{}, column {}: \"{}\" {}", place(),
         has_header() ? excerpt(head_.names[column]) : std::to_string(column + 1),
         excerpt(fields_[column]), problem);
}

}  // namespace arc
