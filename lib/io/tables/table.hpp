#pragma once

#include <cstdint>
#include <memory>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "io/files/path.hpp"
#include "io/files/stretch.hpp"
#include "io/tables/statements.hpp"

namespace arc {

/// What a table says beside its names and values.
struct TableNotes {
  std::vector<StatedUnit> units;  ///< by column; the list may stop short
  Statements statements;
};

/// Rows of numbers under named columns, streamed from text, FITS or HDF5. Every failure is an
/// InputError that names the file and the place.
class Table {
 public:
  virtual ~Table() = default;

  const std::string& name() const { return name_; }
  bool has_header() const { return !names_.empty(); }
  const std::vector<std::string>& names() const { return names_; }
  /// The number of columns; 0 with neither header nor rows.
  int width() const { return width_; }
  /// The header's names, for a message.
  std::string listed_names() const;
  /// A column's name, or "column 3", for a message.
  std::string label(int column) const;

  /// A column by name, in any letter case. "Mvir(4)" and "x [kpc]" answer to "mvir" and "x".
  std::optional<int> find(std::string_view wanted) const;
  /// The first of these that `find` knows; failing that, one such as "log_mass" or "x_kpc", whose
  /// `unit` must then be heeded.
  std::optional<int> find_any(const std::vector<std::string>& wanted) const;
  /// As `find_any`, but a missing column is an error that lists the table's own.
  int column(std::string_view wanted) const;

  /// What the file says of a column: in its heading, in a row of units, in a comment, or else of
  /// all columns of this dimension.
  StatedUnit unit(int column, std::optional<Dimension> dimension = {}) const;
  const Statements& statements() const { return notes_.statements; }
  /// The lines of text above the first row, comments and header included.
  virtual std::span<const std::string> preamble() const { return {}; }
  /// The first row of a text as it is written, until `next_row` is called.
  virtual std::vector<std::string> first_row() const { return {}; }

  /// Absent for text.
  virtual std::optional<std::int64_t> rows() const { return {}; }
  /// Lines of text that hold one number are then passed over.
  virtual void skip_counts() {}

  /// Whether a stretch of the rows can be read without those before it.
  virtual bool is_divisible() const = 0;
  /// For a divisible table, before its first row is read.
  virtual void keep_to(const Stretch& stretch) = 0;
  virtual TextTally tally() const { return {}; }

  /// Moves to the next row, at first to the first. False at the end.
  virtual bool next_row() = 0;
  /// A finite number, as it is stored.
  virtual double number(int column) = 0;
  /// A whole number of up to 64 bits; a negative one wraps.
  virtual std::uint64_t integer(int column) = 0;
  virtual bool is_blank(int column) = 0;
  /// Such as "FILE, line N", of the present row.
  virtual std::string place() const = 0;

 protected:
  explicit Table(std::string name) : name_(std::move(name)) {}
  void describe(std::vector<std::string> names, int width, TableNotes notes);

 private:
  template <class Test>
  std::optional<int> only_column(std::string_view wanted, const Test& matches) const;

  std::string name_;
  std::vector<std::string> names_;
  int width_ = 0;
  TableNotes notes_;
};

/// A compound HDF5 table, or a FITS or text table, which may be in gzip. `expected` lists names
/// that a text's header may have: they tell it from titles and comments.
std::unique_ptr<Table> open_table(const Path& path, const std::vector<std::string>& expected);

}  // namespace arc
