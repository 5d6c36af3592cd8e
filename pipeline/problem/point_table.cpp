#include "problem/point_table.hpp"

#include <array>

#include "core/constants.hpp"
#include "core/errors.hpp"
#include "core/log.hpp"
#include "io/ranks/shared_table.hpp"
#include "io/tables/table.hpp"
#include "io/text/text_fields.hpp"
#include "problem/c2ray_points.hpp"

namespace arc {
namespace {

struct PointColumn {
  std::optional<int> index;
  StatedUnit unit;
  double scale = 1;

  double value(Table& table) const { return unit.linear(table.number(*index)) * scale; }
};

class PointTable {
 public:
  PointTable(Table& table, const std::optional<PointFrame>& frame)
      : table_(table),
        is_placed_(frame.has_value()),
        frame_(frame.value_or(PointFrame{1, 1, {1}})) {
    if (table.width() == 0) {
      reject("{}: holds no table; give the columns x, y, z and rate", table.name());
    }
    if (!table.has_header() && table.width() != 4 && table.width() != 6) {
      reject("{}: it has {} columns and no header; give x, y, z and rate, under those names",
             table.name(), table.width());
    }
    const auto h = table.statements().h;
    h_ = frame_.cosmology.h > 0 ? frame_.cosmology.h : h.value_or(0);
    if (is_placed_) check_statements();
    std::array<StatedUnit, 3> units;
    for (int axis = 0; axis < 3; ++axis) {
      axes_[axis].index = find(axis);
      units[axis] = table.unit(*axes_[axis].index, Dimension::length);
    }
    units = shared_among_axes(units);
    for (int axis = 0; axis < 3; ++axis) {
      axes_[axis].unit = units[axis];
      axes_[axis].scale = box_fraction_of(axes_[axis]);
    }
    rate_ = column(3, Dimension::rate, 1);
    on_ = column(4, Dimension::time, constants::megayear);
    off_ = column(5, Dimension::time, constants::megayear);
  }

  static const std::vector<std::string>& names() {
    static const std::vector<std::string> all{"x", "y", "z", "rate", "on", "off"};
    return all;
  }

  /// Of the present row.
  PointSource point() {
    PointSource point;
    for (int axis = 0; axis < 3; ++axis) point.position[axis] = coordinate(axis);
    point.rate = rate_.value(table_);
    if (point.rate < 0) reject("{}: the rate is negative; give photons/s", table_.place());
    if (!std::isfinite(point.rate)) {
      reject("{}: the rate is not finite; check the unit of its column", table_.place());
    }
    if (on_.index) point.schedule.on = on_.value(table_);
    if (off_.index) point.schedule.off = off_.value(table_);
    if (point.schedule.on < 0 || point.schedule.off < point.schedule.on) {
      reject("{}: on must not be negative, nor after off", table_.place());
    }
    return point;
  }

 private:
  std::optional<int> find(int place) const {
    if (!table_.has_header()) return place < table_.width() ? std::optional(place) : std::nullopt;
    const std::string& name = names()[place];
    if (place > 3) return table_.find_any({name});
    const auto found = place < 3 ? table_.find_any({name, "pos_" + name, "position_" + name})
                                 : table_.find_any({name, "ndot"});
    return found ? *found : table_.column(name);
  }

  Quantity known_unit(const PointColumn& column, Dimension dimension) const {
    const auto unit = column.unit.quantity(dimension);
    if (!unit) {
      reject("{}: the unit of {}, \"{}\", is not understood; give {}", table_.name(),
             table_.label(*column.index), excerpt(column.unit.text), describe(dimension));
    }
    return *unit;
  }

  double cgs(const Quantity& unit) const {
    if (unit.h_power != 0 && h_ == 0) {
      reject("{}: its units have an h, but h is unknown; set cosmology.h", table_.name());
    }
    return unit.cgs(h_);
  }

  PointColumn column(int place, Dimension dimension, double usual_unit) const {
    PointColumn column{find(place), {}, usual_unit};
    if (!column.index) return column;
    column.unit = table_.unit(*column.index, dimension);
    if (!column.unit.text.empty() && column.unit.certain) {
      column.scale = cgs(known_unit(column, dimension));
    }
    return column;
  }

  /// In the frame of the run's box.
  double length_of(const Quantity& length) const {
    const auto redshift = table_.statements().redshift;
    if (frame_.start_redshift) {
      const bool proper = length.frame == Frame::proper;
      return cgs(length) * (proper ? 1 + redshift.value_or(*frame_.start_redshift) : 1);
    }
    if (!frame_.is_frozen || length.frame == Frame::proper) return cgs(length);
    if (!redshift) {
      reject(
          "{}: the run freezes a cosmological box, so mark lengths as proper (pkpc), add the line "
          "\"# redshift = ...\" for comoving ones, or give box fractions",
          table_.name());
    }
    return cgs(length) / (1 + *redshift);
  }

  double box_fraction_of(const PointColumn& axis) const {
    if (axis.unit.text.empty() || axis.unit.is_box()) return 1;
    if (axis.unit.is_cells()) return 1.0 / frame_.cells;
    return length_of(known_unit(axis, Dimension::length)) / frame_.box_size;
  }

  void check_statements() const {
    const Statements& stated = table_.statements();
    const auto compare = [&](const char* what, std::optional<double> own, double of_run) {
      if (!own || of_run == 0 || std::abs(*own / of_run - 1) <= 2e-4) return;
      reject("{}: its {} is {:.6g}, but the run's is {:.6g}; correct the manifest or the file",
             table_.name(), what, *own, of_run);
    };
    compare("h", stated.h, frame_.cosmology.h);
    compare("omega_m", stated.omega_m, frame_.cosmology.omega_m);
    compare("omega_b", stated.omega_b, frame_.cosmology.omega_b);
    const auto box = stated.box_length(table_.name());
    if (box && (!frame_.is_frozen || stated.redshift || box->frame == Frame::proper)) {
      compare("box size, in Mpc,", length_of(*box) / constants::megaparsec,
              frame_.box_size / constants::megaparsec);
    }
  }

  double coordinate(int axis) {
    const PointColumn& column = axes_[axis];
    const double fraction = column.value(table_);
    const bool has_unit = !column.unit.text.empty() && !column.unit.is_box();
    const double rounding = has_unit ? 1e-6 : 0;
    if (!(fraction >= 0 && fraction <= 1 + rounding) && (is_placed_ || !has_unit)) {
      reject("{}: {} = {} is outside the box; {}", table_.place(), names()[axis],
             table_.number(*column.index),
             has_unit ? fmt::format("it runs from 0 to {:.6g}, in units of {}", 1 / column.scale,
                                    excerpt(column.unit.text))
                      : "positions are box fractions, from 0 to 1, unless the heading has a unit, "
                        "as in x [kpc]");
    }
    return std::min(fraction, 1.0);
  }

  Table& table_;
  bool is_placed_;
  PointFrame frame_;
  double h_ = 0;
  std::array<PointColumn, 3> axes_;
  PointColumn rate_, on_, off_;
};

}  // namespace

std::vector<PointSource> read_point_table(const Path& path, const std::optional<PointFrame>& frame,
                                          const Communicator& ranks) {
  const auto table = open_shared_table(path, PointTable::names(), ranks);
  std::vector<PointSource> points;
  if (const auto count = c2ray_point_count(*table)) {
    points = read_c2ray_points(*table, *count, frame ? frame->cells : INT32_MAX);
  } else {
    PointTable columns(*table, frame);
    while (table->next_row()) points.push_back(columns.point());
  }
  if (points.empty()) log::warn("{}: it has no rows, so it adds no sources", table->name());
  return points;
}

}  // namespace arc
