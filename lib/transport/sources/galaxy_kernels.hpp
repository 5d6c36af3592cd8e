#pragma once

#include "physics/sources/activity.hpp"
#include "physics/sources/light_table.hpp"
#include "physics/sources/valve.hpp"
#include "transport/lists/list_kernels.hpp"

// Photoheating, and the light of unresolved halos, cell by cell.
namespace arc::kernel {

/// See CriticalMass. The arrays are empty without photoheating.
struct HeatingView {
  CriticalMass mass;
  DeviceSpan<const float> ionized_at;
  DeviceSpan<const float> strength;

  /// Msun.
  ARC_HD float critical_mass(std::ptrdiff_t cell) const {
    return mass(strength[cell], ionized_at[cell]);
  }
};

struct NoteHeating {
  DeviceSpan<const float> ionized;
  DeviceSpan<const float> rate;
  float now;  ///< 1 + z
  DeviceSpan<float> ionized_at;
  DeviceSpan<float> strength;

  ARC_HD void operator()(std::ptrdiff_t cell) const {
    if (ionized_at[cell] == 0 && ionized[cell] > 0.5F) ionized_at[cell] = now;
    if (ionized_at[cell] > 0) strength[cell] = CriticalMass::strength(rate[cell]);
  }
};

/// See HostRegions.
struct RegionView {
  DeviceSpan<const float> epoch[2];
  float weight[2];

  ARC_HD float operator[](std::ptrdiff_t cell) const {
    return weight[0] * epoch[0][cell] + weight[1] * epoch[1][cell];
  }
};

/// Sets each cell's light, and sums what it would be without photoheating, by the turnover mass
/// that it has with it.
struct FillUnresolved {
  static constexpr int width = LightTable::turnover_nodes;

  LightTable table;
  RegionView regions;
  HeatingView heating;
  bool is_heated;
  float turnover;  ///< without heating
  bool follows_density;
  DeviceSpan<float> values;

  ARC_HD void operator()(const Run& run, double* sums) const {
    for (std::ptrdiff_t i = 0; i < run.size(); ++i) {
      const std::ptrdiff_t cell = run[i];
      const RegionLight region(table, regions[cell]);
      const float unheated = follows_density ? greater(regions[cell], 0.0F) : region.unheated();
      const float mass = is_heated ? heating.critical_mass(cell) : 0;
      if (mass <= turnover || follows_density) {
        sums[0] += values[cell] = unheated;
        continue;
      }
      const NodePlace place = table.turnover_place(mass);
      values[cell] = region.heated(place);
      sums[place.node] += (1 - double{place.beyond}) * unheated;
      sums[place.node + 1] += double{place.beyond} * unheated;
    }
  }
};

/// Gives each cell a shut valve, with `unit` photons/s for each of its value.
struct SetCellValves {
  DeviceSpan<const float> values;
  double unit;
  float threshold;
  DeviceSpan<Valve> valves;

  ARC_HD void operator()(std::ptrdiff_t cell) const {
    valves[cell] = {static_cast<std::size_t>(cell), unit * values[cell], threshold};
  }
};

struct AddUnresolved {
  DeviceSpan<const float> values;
  double weight;
  DeviceSpan<const Valve> valves;  ///< empty if nothing dims these halos
  double least_share;
  DeviceSpan<float> grid;

  ARC_HD void operator()(std::ptrdiff_t cell) const {
    const double dimming = valves.empty() ? 1 : valves[cell].dimming(least_share);
    grid[cell] += static_cast<float>(weight * values[cell] * dimming);
  }
};

}  // namespace arc::kernel
