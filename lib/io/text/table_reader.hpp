#pragma once

#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

#include "io/tables/table.hpp"
#include "io/text/table_head.hpp"
#include "io/text/text_lines.hpp"

namespace arc {

/// Streams a text table of two or more columns, as people and programs save it: separated by
/// commas, semicolons, bars, tabs or spaces; with decimal points or commas; with title, blank and
/// comment rows; with a header, which may be a comment, or without. Every failure is an InputError
/// that names the file and the line.
///
///   TableReader table(path, {"energy", "photons"});
///   const int energy = table.column("energy");
///   while (table.next_row()) use(table.number(energy));
class TableReader final : public Table {
 public:
  /// `expected` lists names that the header may have. They tell it from titles and comments.
  explicit TableReader(TextLines lines, const std::vector<std::string>& expected = {});
  explicit TableReader(const Path& path, const std::vector<std::string>& expected = {})
      : TableReader(TextLines(path), expected) {}

  /// For a later piece of a table whose header is in its first piece alone.
  void take_header(const TableReader& first);

  void skip_counts() override { skips_counts_ = true; }
  std::span<const std::string> preamble() const override { return head_.preamble; }
  std::vector<std::string> first_row() const override;
  bool is_divisible() const override { return lines_.is_divisible(); }
  void keep_to(const Stretch& stretch) override;
  TextTally tally() const override;
  bool next_row() override;
  double number(int column) override;
  std::uint64_t integer(int column) override;
  bool is_blank(int column) override { return text(column).empty(); }
  std::string_view text(int column) const;
  std::string place() const override;

 private:
  bool next_line(std::string_view& line);
  void note_decimal_mark(std::string_view number);
  void check_decimal_mark(int column);
  [[noreturn]] void reject_field(int column, std::string_view problem) const;

  TextLines lines_;
  table::Head head_;
  bool skips_counts_ = false;
  bool seen_point_ = false;
  bool seen_comma_ = false;
  bool seen_decimal_comma_ = false;
  bool used_doubtful_point_ = false;

  std::string held_line_;
  std::int64_t line_number_ = 0;
  std::int64_t lines_before_ = 0;
  std::vector<std::string_view> fields_;
};

}  // namespace arc
