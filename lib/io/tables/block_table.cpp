#include "io/tables/block_table.hpp"

#include <algorithm>

#include "core/errors.hpp"

namespace arc {

void BlockTable::describe_columns(std::vector<StoredColumn> stored, Statements statements,
                                  std::int64_t rows, std::int64_t block_rows) {
  stored_ = std::move(stored);
  blocks_.resize(stored_.size());
  rows_ = end_row_ = rows;
  block_rows_ = std::clamp<std::int64_t>(block_rows, 1, 1 << 16);
  TableNotes notes{{}, std::move(statements)};
  std::vector<std::string> names;
  for (int index = 0; index < std::ssize(stored_); ++index) {
    const StoredColumn& column = stored_[index];
    const bool is_vector = column.repeat == 3 && column.values != Values::other;
    for (int element = 0; element < (is_vector ? 3 : 1); ++element) {
      elements_.push_back({index, element});
      names.push_back(is_vector ? fmt::format("{}_{}", column.name, "xyz"[element]) : column.name);
      notes.units.push_back(column.unit);
    }
  }
  describe(std::move(names), static_cast<int>(elements_.size()), std::move(notes));
}

void BlockTable::keep_to(const Stretch& stretch) {
  row_ = static_cast<std::int64_t>(stretch.first(rows_)) - 1;
  end_row_ = static_cast<std::int64_t>(stretch.end(rows_));
}

bool BlockTable::next_row() {
  if (row_ + 1 == end_row_) return false;
  ++row_;
  return true;
}

std::size_t BlockTable::load(int column) {
  if (column < 0 || column >= width()) {
    reject("{}: there is no column {}; the table has {}", name(), column + 1, width());
  }
  const Element element = elements_[column];
  const StoredColumn& stored = stored_[element.stored];
  Block& block = blocks_[element.stored];
  if (row_ >= block.end_row) {
    if (stored.values == Values::other || (stored.repeat != 1 && stored.repeat != 3)) {
      reject("{}: column {} does not hold one number in each row; choose another", name(),
             label(column));
    }
    block.first_row = row_;
    block.end_row = std::min((row_ / block_rows_ + 1) * block_rows_, end_row_);
    block.reals.resize((block.end_row - block.first_row) * stored.repeat);
    block.integers.clear();
    read_reals(element.stored, block.first_row, block.reals);
  }
  return (row_ - block.first_row) * stored.repeat + element.index;
}

double BlockTable::stored_value(int column) {
  const std::size_t place = load(column);
  return blocks_[elements_[column].stored].reals[place];
}

bool BlockTable::is_blank(int column) {
  return std::isnan(stored_value(column));
}

double BlockTable::number(int column) {
  const double value = stored_value(column);
  if (!std::isfinite(value)) {
    reject("{}, column {}: the value is undefined or not finite; correct or remove the row",
           place(), label(column));
  }
  return value;
}

std::uint64_t BlockTable::integer(int column) {
  const double value = number(column);
  if (value == std::floor(value) && std::abs(value) < 0x1p53) {
    return static_cast<std::uint64_t>(static_cast<std::int64_t>(value));
  }
  const int stored = elements_[column].stored;
  if (stored_[stored].values != Values::integers) {
    reject("{}, column {}: {} is not an exact whole number; store it as an integer", place(),
           label(column), value);
  }
  Block& block = blocks_[stored];
  if (block.integers.empty()) {
    block.integers.resize(block.reals.size());
    read_integers(stored, block.first_row, block.integers);
  }
  return block.integers[load(column)];
}

std::string BlockTable::place() const {
  return fmt::format("{}, row {} (from 0)", name(), row_);
}

}  // namespace arc
