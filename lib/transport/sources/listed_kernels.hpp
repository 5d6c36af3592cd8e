#pragma once

#include "transport/sources/emission_kernels.hpp"
#include "transport/sources/galaxy_kernels.hpp"

// Sources that come in a list, sorted by their cells in the `owned` layout. Each has its `offset`
// from its cell's centre, in cells.
namespace arc::kernel {

/// A point source in its cell. One that lies on a face is shared by the cells that meet there.
struct PointPart {
  std::size_t cell;
  double rate;  ///< of this part, photons/s
  double on;
  double off;
  float offset[3];
  float share;
};

/// Points during an interval.
struct PointList {
  DeviceSpan<const PointPart> items;
  double start;
  double end;

  ARC_HD double rate(const PointPart& part) const {
    return part.rate * share_switched_on(part.on, part.off, start, end);
  }
  ARC_HD static double count(const PointPart& part) { return part.share; }
};

struct ListedHalo {
  std::size_t cell;
  double rate;  ///< its mean, photons/s; a galaxy's is at a pace of 1, and without f_duty
  float offset[3];
  int valve;    ///< -1 if feedback cannot dim it
  float phase;  ///< of its bursts
  // Of a galaxy.
  float mass;            ///< Msun
  float star_formation;  ///< Msun/yr, at a pace of 1
  float active_share;    ///< f_duty; 1 for other halos
};

/// The halos that one population lights in one catalog, during an interval.
struct HaloList {
  DeviceSpan<const ListedHalo> items;
  double weight;
  Bursts bursts;
  double start;
  double end;
  DeviceSpan<const Valve> valves;
  double least_share;

  ARC_HD double undimmed_rate(const ListedHalo& halo) const {
    return weight * (halo.rate * halo.active_share) * bursts.factor(halo.phase, start, end);
  }
  ARC_HD double rate(const ListedHalo& halo) const {
    return undimmed_rate(halo) * (halo.valve < 0 ? 1 : valves[halo.valve].dimming(least_share));
  }
  ARC_HD static double count(const ListedHalo& /*halo*/) { return 1; }
};

/// Calls visit(item) for the items of one cell.
template <class Item, class Visit>
ARC_HD void for_each_in_cell(const DeviceSpan<const Item>& items, std::size_t cell,
                             const Visit& visit) {
  std::size_t low = 0;
  for (std::size_t high = items.size(); low < high;) {
    const std::size_t middle = (low + high) / 2;
    if (items[middle].cell < cell) {
      low = middle + 1;
    } else {
      high = middle;
    }
  }
  for (; low < items.size() && items[low].cell == cell; ++low) visit(items[low]);
}

/// Adds a list to an emission grid, and counts the sources that shine. The first item of each cell
/// speaks for all.
template <class List>
struct AddListed {
  static constexpr int width = 1;

  List list;
  double scale;
  DeviceSpan<float> grid;

  ARC_HD void operator()(const Run& run, double* count) const {
    double shining = 0;
    for (std::ptrdiff_t k = 0; k < run.size(); ++k) {
      auto i = static_cast<std::size_t>(run[k]);
      const std::size_t cell = list.items[i].cell;
      if (i > 0 && list.items[i - 1].cell == cell) continue;
      double sum = 0;
      for (; i < list.items.size() && list.items[i].cell == cell; ++i) {
        const double rate = list.rate(list.items[i]);
        sum += rate;
        shining += rate > 0 ? List::count(list.items[i]) : 0;
      }
      grid[cell] += static_cast<float>(sum * scale);
    }
    *count = shining;
  }
};

/// Adds photons/s x offset to moments[cell of the list][axis].
template <class List>
struct AddMoments {
  List list;
  DeviceSpan<const LitCell> cells;
  DeviceSpan<double> moments;

  ARC_HD void operator()(std::ptrdiff_t i) const {
    for_each_in_cell(list.items, cells[i].cell, [&](const auto& item) {
      const double rate = list.rate(item);
      for (int axis = 0; axis < 3; ++axis) moments[3 * i + axis] += rate * item.offset[axis];
    });
  }
};

struct RateHalos {
  HaloList list;
  DeviceSpan<double> rates;

  ARC_HD void operator()(std::ptrdiff_t i) const { rates[i] = list.rate(list.items[i]); }
};

/// Adds the light that each valve controls.
struct FillValves {
  HaloList list;
  DeviceSpan<Valve> valves;

  ARC_HD void operator()(std::ptrdiff_t i) const {
    for_each_in_cell(list.items, valves[i].cell, [&](const ListedHalo& halo) {
      if (halo.valve == i) valves[i].rate += (1 - list.least_share) * list.undimmed_rate(halo);
    });
  }
};

struct HeatHalos {
  HeatingView heating;
  double turnover;  ///< without heating
  DeviceSpan<ListedHalo> halos;

  ARC_HD void operator()(std::ptrdiff_t i) const {
    ListedHalo& halo = halos[i];
    const double mass = greater<double>(turnover, heating.critical_mass(halo.cell));
    halo.active_share = static_cast<float>(active_share(mass, halo.mass));
  }
};

/// Msun/yr, at a pace of 1.
struct SumStarFormation {
  static constexpr int width = 1;

  DeviceSpan<const ListedHalo> halos;

  ARC_HD void operator()(const Run& run, double* sum) const {
    for (std::ptrdiff_t i = 0; i < run.size(); ++i) {
      *sum += double{halos[run[i]].star_formation} * halos[run[i]].active_share;
    }
  }
};

}  // namespace arc::kernel
