#pragma once

#include "io/tables/table.hpp"

namespace arc {

/// A binary table, whose columns are read some rows at a time. A stored column of three values,
/// such as POS, becomes POS_x, POS_y and POS_z.
class BlockTable : public Table {
 public:
  std::optional<std::int64_t> rows() const final { return rows_; }
  bool is_divisible() const override { return true; }
  void keep_to(const Stretch& stretch) final;
  bool next_row() final;
  double number(int column) final;
  std::uint64_t integer(int column) final;
  bool is_blank(int column) final;
  std::string place() const final;

 protected:
  enum class Values { reals, integers, other };
  struct StoredColumn {
    std::string name;
    Values values = Values::other;
    std::int64_t repeat = 1;  ///< values in each row
    StatedUnit unit;
  };

  using Table::Table;
  void describe_columns(std::vector<StoredColumn> stored, Statements statements, std::int64_t rows,
                        std::int64_t block_rows);

  // These fill their span with whole rows of a stored column, from the row `first` on.

  /// NaN where a value is undefined.
  virtual void read_reals(int stored, std::int64_t first, std::span<double> values) = 0;
  virtual void read_integers(int stored, std::int64_t first, std::span<std::uint64_t> values) = 0;

 private:
  struct Block {
    std::int64_t first_row = 0;
    std::int64_t end_row = 0;
    std::vector<double> reals;
    std::vector<std::uint64_t> integers;  ///< read only where a double cannot hold one
  };
  struct Element {
    int stored = 0;
    int index = 0;
  };

  /// Reads the present row's block if need be, and returns the value's place in it.
  std::size_t load(int column);
  double stored_value(int column);

  std::vector<StoredColumn> stored_;
  std::vector<Block> blocks_;      ///< by stored column
  std::vector<Element> elements_;  ///< by column
  std::int64_t rows_ = 0;
  std::int64_t block_rows_ = 1;
  std::int64_t row_ = -1;
  std::int64_t end_row_ = 0;  ///< of the stretch
};

}  // namespace arc
