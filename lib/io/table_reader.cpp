#include "io/table_reader.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <charconv>
#include <cmath>

#include "core/errors.hpp"
#include "io/text_fields.hpp"

namespace arc {
namespace {

constexpr std::size_t table_head_bytes = std::size_t{1} << 22U;
/// Rows searched for proof that commas are decimal marks.
constexpr std::size_t table_sample_rows = 100;

std::size_t filled_width(const std::vector<std::string_view>& fields) {
  std::size_t width = fields.size();
  while (width > 0 && fields[width - 1].empty()) --width;
  return width;
}

}  // namespace

TableReader::TableReader(TextLines lines, const std::vector<std::string>& expected)
    : lines_(std::move(lines)) {
  read_head(expected);
  for (const std::string& line : read_ahead_) {
    split_fields(table::content(line), separator_, fields_);
    for (const std::string_view field : fields_) {
      if (parse_number(field)) note_decimal_mark(field);
    }
  }
  fields_.clear();
}

std::optional<char> TableReader::find_first_row() {
  std::size_t bytes = 0;
  for (std::string_view line; next_line(line);) {
    if (const auto separator = table::row_separator(table::content(line))) {
      do {
        bytes += read_ahead_.emplace_back(line).size();
      } while (read_ahead_.size() < table_sample_rows && bytes < table_head_bytes &&
               next_line(line));
      return separator;
    }
    bytes += preamble_.emplace_back(line).size();
    if (preamble_.size() > max_preamble_lines || bytes > table_head_bytes) {
      reject("{}: has no row of numbers in its first {} lines; check that this is the right file",
             name(), lines_.number());
    }
  }
  return {};
}

/// A title such as "Run 7 2026" looks like a row, until the header turns up just below it.
void TableReader::skip_numeric_titles(const std::vector<std::string>& expected,
                                      std::optional<char>& separator) {
  constexpr std::ptrdiff_t most_titles = 6;
  const auto first = read_ahead_.begin();
  std::vector<std::string> lines(first, first + std::min(std::ssize(read_ahead_), most_titles));
  for (std::string& line : lines) line = table::content(line);
  const auto header = table::find_header(lines, expected, 0);
  if (!header) return;
  for (std::size_t line = 0; !read_ahead_.empty(); ++line) {
    separator = table::row_separator(table::content(read_ahead_.front()));
    if (separator && line > header->line) return;
    preamble_.push_back(std::move(read_ahead_.front()));
    read_ahead_.pop_front();
  }
  separator.reset();
}

void TableReader::read_head(const std::vector<std::string>& expected) {
  std::optional<char> separator = find_first_row();
  if (separator && !table::find_header(preamble_, expected, 0))
    skip_numeric_titles(expected, separator);
  line_number_ = static_cast<std::int64_t>(preamble_.size());
  if (separator) split_fields(table::content(read_ahead_.front()), *separator, fields_);

  // Several tabs in a row are either empty cells or alignment: the header decides.
  const std::size_t cells = filled_width(fields_);
  const std::size_t filled = fields_.size() - std::ranges::count(fields_, std::string_view());
  auto header = table::find_header(preamble_, expected, cells);
  if (separator == '\t' && filled < cells && !(header && header->names.size() >= cells)) {
    separator = ' ';
    split_fields(table::content(read_ahead_.front()), ' ', fields_);
    header = table::find_header(preamble_, expected, fields_.size());
  }
  separator_ = separator.value_or(header ? header->separator : ' ');
  width_ = static_cast<int>(header ? header->names.size() : filled_width(fields_));
  if (header) {
    header_line_ = preamble_[header->line];
    names_ = std::move(header->names);
  }

  // A damaged first row must not pass for a title.
  for (std::size_t index = header ? header->line + 1 : 0; index < preamble_.size(); ++index) {
    split_fields(table::content(preamble_[index]), separator_, fields_);
    const std::size_t width = filled_width(fields_);
    const auto is_number = [](std::string_view field) { return parse_number(field).has_value(); };
    const bool starts_as_row = width >= (header ? 1 : 2) && is_number(fields_[0]);
    const bool could_be_row = (header && width >= 2) || width == static_cast<std::size_t>(width_);
    if (starts_as_row || (could_be_row && std::ranges::any_of(fields_, is_number))) {
      read_ahead_.insert(read_ahead_.begin(), preamble_.begin() + index, preamble_.end());
      preamble_.resize(index);
      line_number_ = static_cast<std::int64_t>(index);
      if (width_ == 0) width_ = static_cast<int>(width);
    }
  }
}

std::optional<int> TableReader::find(std::string_view wanted) const {
  const std::string lower = lower_case(trim_blanks(wanted));
  // The closest spelling wins, so that "m" and "M" may be two columns.
  for (int looseness = 0; looseness < 3; ++looseness) {
    std::optional<int> found;
    for (int index = 0; index < static_cast<int>(names_.size()); ++index) {
      const std::string& own = names_[index];
      if (looseness == 0   ? own != wanted
          : looseness == 1 ? lower_case(own) != lower
                           : table::bare_name(own) != lower) {
        continue;
      }
      if (found) {
        reject("{}: columns {} and {} are both named \"{}\"; rename or remove one", name(),
               *found + 1, index + 1, excerpt(wanted));
      }
      found = index;
    }
    if (found) return found;
  }
  return {};
}

int TableReader::column(std::string_view wanted) const {
  if (const auto found = find(wanted)) return *found;
  if (!has_header()) {
    reject(
        "{}: no header names the column \"{}\"; put a row with one name for each column above "
        "the numbers",
        name(), excerpt(wanted));
  }
  std::vector<std::string> shown;
  for (std::size_t index = 0; index < std::min<std::size_t>(names_.size(), 100); ++index) {
    shown.push_back(excerpt(names_[index]));
  }
  reject("{}: there is no column \"{}\"; the header has {}", name(), excerpt(wanted),
         fmt::join(shown, ", "));
}

std::string TableReader::unit(int column) const {
  return column < static_cast<int>(names_.size()) ? table::bracketed_unit(names_[column]) : "";
}

bool TableReader::next_row() {
  std::string_view line;
  do {
    if (!read_ahead_.empty()) {
      held_line_ = std::move(read_ahead_.front());
      read_ahead_.pop_front();
      line = held_line_;
    } else if (!next_line(line)) {
      return false;
    }
    ++line_number_;
    line = line == header_line_ ? std::string_view() : table::content(line);  // joined files
  } while (line.empty());

  split_fields(line, separator_, fields_);
  const auto width = static_cast<std::size_t>(width_);
  if (fields_.size() < width) {
    reject("{}: has {} of the table's {} columns; complete the row, or put # before it", place(),
           fields_.size(), width);
  }
  if (filled_width(fields_) > width) {
    reject("{}: has {} values, but the table has {} columns; {}", place(), filled_width(fields_),
           width,
           separator_ == ',' ? "commas separate the columns here, so write numbers as 1234.5"
                             : "name every column, and put no spaces inside a value");
  }
  return true;
}

std::string_view TableReader::text(int column) const {
  if (column < 0 || column >= width_) {
    reject("{}: there is no column {}; the table has {}", place(), column + 1, width_);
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
  } else if (number.find(',') != std::string_view::npos &&
             !table::could_be_thousands(number, ',')) {
    seen_decimal_comma_ = true;
  }
}

/// Only "1,234" and "1.234" can be read in two ways. Semicolons go with decimal commas.
void TableReader::check_decimal_mark(int column) {
  const std::string_view field = fields_[column];
  note_decimal_mark(field);
  if (table::could_be_thousands(field, ',') && !seen_decimal_comma_ &&
      (separator_ != ';' || seen_point_)) {
    reject_field(column, "has a comma that may mark decimals or thousands; write 1.234 or 1234");
  }
  used_doubtful_point_ = used_doubtful_point_ || table::could_be_thousands(field, '.');
  if (used_doubtful_point_ && seen_decimal_comma_) {
    reject_field(column,
                 "is in a table with both points and commas in its numbers; use one "
                 "decimal mark, and no thousands separators");
  }
}

/// Text pasted from a page may be spaced with no-break spaces.
bool TableReader::next_line(std::string_view& line) {
  if (!lines_.next(line)) return false;
  constexpr std::string_view no_break_space = "\xC2\xA0";
  if (line.find(no_break_space) == std::string_view::npos) return true;
  held_line_ = line;
  for (std::size_t at = 0; (at = held_line_.find(no_break_space, at)) != std::string::npos;) {
    held_line_[at] = held_line_[at + 1] = ' ';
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
         has_header() ? excerpt(names_[column]) : std::to_string(column + 1),
         excerpt(fields_[column]), problem);
}

}  // namespace arc
