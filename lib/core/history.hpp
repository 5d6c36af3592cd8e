#pragma once

#include <string>
#include <vector>

namespace arc {

/// One quantity at every time step.
struct HistoryColumn {
  std::string name;
  std::string unit;  ///< as astropy parses it; empty for a pure number
  std::string description;
  bool is_count = false;  ///< whole numbers
  std::vector<double> values;
};

struct History {
  /// The thresholds of `filling` are 0, 0.01, ... 0.99, 0.999 and 0.9999.
  static constexpr int threshold_count = 102;
  static constexpr double threshold(int index) {
    return index < 100 ? index / 100.0 : index == 100 ? 0.999 : 0.9999;
  }

  std::vector<HistoryColumn> columns;
  /// [row][threshold]: the share of the cells with x_HII above the threshold.
  std::vector<double> filling;

  std::size_t rows() const { return columns.empty() ? 0 : columns.front().values.size(); }

  /// Null if the run has no such column.
  const HistoryColumn* find(const std::string& name) const {
    for (const auto& column : columns) {
      if (column.name == name) return &column;
    }
    return nullptr;
  }
};

}  // namespace arc
