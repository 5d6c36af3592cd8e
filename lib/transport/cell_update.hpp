#pragma once

#include "physics/published_solver.hpp"
#include "transport/layout.hpp"

// The chemistry on the grid: read a cell, solve it, write it, and count.
namespace arc::kernel {

/// n_H and its change through the step, from the overdensities of two epochs (`owned` layout).
struct DensityView {
  const float* epoch[2];
  float weight[2];
  float growth[2];  ///< the same for the change at fixed scale factor
  float softening;  ///< keeps a nearly empty cell's compression finite
  float expansion;  ///< 2 H dt
};

struct ChemistryTask {
  ChemistryParams params;
  Domain domain;
  DensityView density;
  RadiationView radiation;
  /// In the `owned` layout. Without helium its three arrays are null.
  Gas<float*> start;
  Gas<float*> end;
  /// Whether the flux comes from rays, or is already the incoming flux.
  bool after_rays;
  /// Turns RadiationView::reference into this step's unit of flux. 0 keeps the flux steady in a
  /// step.
  float reference_scale;
  /// Moves the opacity only 2^-damping of the way, in its logarithm, to stop the passes
  /// oscillating.
  int damping;
};

/// Sums over cells, in 1/cm^3 unless they say otherwise.
namespace tally {
enum : int {
  photoionizations,
  lost_to_absorbers,
  lost_by_rays,
  mismatch,  ///< |lost by rays - used| of each cell
  recombinations,
  mean_hi,
  mean_hei,
  mean_heii,
  hi_response,     ///< -d mean_hi / d (background rate x step)
  change,          ///< n_H |change of x_HII|
  change_squared,  ///< n_H (change of x_HII)^2
  ionized,         ///< n_H x_HII
  incoming_flux,   ///< in units of flux
  ray_rate,        ///< Gamma_HI from the rays, in flux x Mb
  thick_hi,        ///< mean_hi in optically thick cells
  thick_hi_rate,   ///< thick_hi x ray_rate
  count
};
}  // namespace tally

template <class Real>
ARC_HD Gas<Real> load_gas(const Gas<float*>& planes, const IndexOf<Real>& cell) {
  Gas<Real> gas{0.0F, 0.0F, 1.0F, 0.0F, 0.0F, 0.0F};
  load_row<1>(planes.hi, cell, 1, &gas.hi);
  load_row<1>(planes.hii, cell, 1, &gas.hii);
  load_row<1>(planes.temperature, cell, 1, &gas.temperature);
  if (planes.hei != nullptr) {
    load_row<1>(planes.hei, cell, 1, &gas.hei);
    load_row<1>(planes.heii, cell, 1, &gas.heii);
    load_row<1>(planes.heiii, cell, 1, &gas.heiii);
  }
  return gas;
}

template <class Real>
ARC_HD void store_gas(const Gas<float*>& planes, const IndexOf<Real>& cell, const Gas<Real>& gas,
                      const MaskOf<Real>& wanted) {
  store_row<1>(planes.hi, cell, 1, &gas.hi, wanted);
  store_row<1>(planes.hii, cell, 1, &gas.hii, wanted);
  store_row<1>(planes.temperature, cell, 1, &gas.temperature, wanted);
  if (planes.hei != nullptr) {
    store_row<1>(planes.hei, cell, 1, &gas.hei, wanted);
    store_row<1>(planes.heii, cell, 1, &gas.heii, wanted);
    store_row<1>(planes.heiii, cell, 1, &gas.heiii, wanted);
  }
}

template <class Real>
ARC_HD void load_density(const DensityView& view, const IndexOf<Real>& cell, Real& density,
                         Real& expansion) {
  Real early;
  Real late;
  load_row<1>(view.epoch[0], cell, 1, &early);
  load_row<1>(view.epoch[1], cell, 1, &late);
  density = early * view.weight[0] + late * view.weight[1];
  // T grows as density^(2/3).
  expansion = view.expansion - (2.0F / 3) * (early * view.growth[0] + late * view.growth[1]) /
                                   (density + view.softening);
}

template <class Real, class Stored>
ARC_HD void load_bins(const Stored* table, const IndexOf<Real>& cell, int stride, Real* values) {
  if (stride == 1) return load_row<1>(table, cell, 1, values);
  for (int b = 0; b < stride; b += 4) load_row<4>(table + b, cell, stride, values + b);
}

template <class Real, class Stored>
ARC_HD void store_bins(Stored* table, const IndexOf<Real>& cell, int stride, const Real* values,
                       const MaskOf<Real>& wanted) {
  if (stride == 1) return store_row<1>(table, cell, 1, values, wanted);
  for (int b = 0; b < stride; b += 4) store_row<4>(table + b, cell, stride, values + b, wanted);
}

/// Light reaches a neutral cell at some time within the step in which a front sweeps it. Taking
/// the flux to grow as it has since the last step makes the recombinations right to second order.
template <class Real>
ARC_HD Real flux_onset(const Real& now, const Real& before, const Real& neutral) {
  const Real onset = neutral * (now - before) / (now + 3.0F * before + 1e-30F);
  return max(onset - 0.02F, Real(0.0F)) * (1 / 0.98F);
}

/// The photons per hydrogen nucleus that a cell could use at most: its atoms, and the
/// recombinations of gas at 1e4 K in the part of the step in which it is ionized.
template <class Real>
ARC_HD Real appetite(const ChemistryParams& params, const Real& density, const Gas<Real>& gas) {
  const Real recombinations =
      density * (params.collision_time * 2.6e-13F * (1 + 2 * params.helium));
  return gas.hi + params.helium * gas.hei + recombinations * (1.5F - gas.hi);
}

/// The opacity for the next pass. Fronts creep toward their place from one side, so a thick cell is
/// moved a little beyond its solution, which saves a pass in four.
template <class Real>
ARC_HD Real next_opacity(const Real& before, Real solved, int damping) {
  for (int i = 0; i < damping; ++i) solved = solved * sqrt((before + 1e-30F) / (solved + 1e-30F));
  if (damping > 0) return solved;
  return solved *
         (1.0F - 0.45F * (before - solved) / (before + solved + 1e-30F) * solved / (solved + 0.1F));
}

/// Returns the lanes that were solved within `subcycle_limit`; only those are written.
template <class Real, int bin_capacity>
ARC_HD MaskOf<Real> update_cell(const ChemistryTask& task, const IndexOf<Real>& owned,
                                const IndexOf<Real>& stored, const MaskOf<Real>& wanted,
                                int subcycle_limit, Real* tallies) {
  const ChemistryParams& params = task.params;
  const RadiationView& radiation = task.radiation;
  Cell<Real, bin_capacity> cell;
  CellResult<Real, bin_capacity> result;
  cell.gas = load_gas<Real>(task.start, owned);
  load_density(task.density, owned, cell.density, cell.expansion);
  load_bins(radiation.flux, stored, radiation.bin_stride, cell.flux);
  load_bins(radiation.opacity, stored, radiation.bin_stride, result.opacity);

  Real lost_by_rays = 0.0F;
  Real incoming = 0.0F;
  for (int b = 0; b < params.bin_count; ++b) {
    if (task.after_rays) {
      lost_by_rays = lost_by_rays + cell.flux[b] * result.opacity[b];
      cell.flux[b] = cell.flux[b] * (1.0F + result.opacity[b] * typical_chord);
    }
    incoming = incoming + cell.flux[b];
  }
  cell.onset = 0.0F;
  if (task.reference_scale > 0) {
    Real before;
    load_row<1>(radiation.reference, stored, 1, &before);
    cell.onset = flux_onset(incoming, before * task.reference_scale, cell.gas.hi);
  }

  if (params.treatment == CellTreatment::self_shielding) {
    solve_shielded_cell(params, cell, subcycle_limit, result);
  } else {
    solve_published_cell(params, cell, subcycle_limit, result);
  }

  Real ray_rate = 0.0F;
  for (int b = 0; b < params.bin_count; ++b) {
    ray_rate =
        ray_rate + cell.flux[b] * shielding(result.opacity[b]) * params.bin[b].cross_section[0];
  }
  const MaskOf<Real> done = wanted && result.finished;
  const float density_per_flux = params.rate_unit / params.column_unit;
  if (task.after_rays && params.treatment == CellTreatment::self_shielding) {
    Real before[bin_capacity];
    load_bins(radiation.opacity, stored, radiation.bin_stride, before);
    for (int b = 0; b < params.bin_count; ++b) {
      result.opacity[b] = next_opacity(before[b], result.opacity[b], task.damping);
    }
  }
  store_gas(task.end, owned, result.gas, done);
  store_bins(radiation.opacity, stored, radiation.bin_stride, result.opacity, done);
  if (task.after_rays) {
    store_bins(radiation.flux, stored, radiation.bin_stride, cell.flux, done);
  } else {
    const Real capacity =
        cell.density * appetite(params, cell.density, cell.gas) / max(density_per_flux, 1e-20F) +
        2 * params.bin[params.softest_bin[0]].absorbers * incoming;
    store_row<1>(radiation.capacity, stored, 1, &capacity, done);
  }

  const Real& n = cell.density;
  const Real change = abs(result.gas.hii - cell.gas.hii);
  const Real& neutral = result.mean_absorbers[0];
  tallies[tally::photoionizations] = n * result.photoionizations;
  tallies[tally::lost_to_absorbers] = result.lost_to_absorbers * density_per_flux;
  tallies[tally::lost_by_rays] = lost_by_rays * density_per_flux;
  tallies[tally::mismatch] = abs(tallies[tally::lost_by_rays] - tallies[tally::photoionizations] -
                                 tallies[tally::lost_to_absorbers]);
  tallies[tally::recombinations] = n * result.recombinations;
  tallies[tally::mean_hi] = n * neutral;
  tallies[tally::mean_hei] = n * result.mean_absorbers[1] * params.helium;
  tallies[tally::mean_heii] = n * result.mean_absorbers[2] * params.helium;
  tallies[tally::hi_response] =
      n * neutral /
      (result.photoionizations / (neutral + 1e-18F) + (params.background_rate[0] + 2));
  tallies[tally::change] = n * change;
  tallies[tally::change_squared] = n * change * change;
  tallies[tally::ionized] = n * result.gas.hii;
  tallies[tally::incoming_flux] = incoming;
  const Real thickness =
      1.0F - shielding(n * neutral *
                       (params.column_unit * params.bin[params.softest_bin[0]].cross_section[0]));
  tallies[tally::ray_rate] = ray_rate;
  tallies[tally::thick_hi] = n * neutral * thickness * thickness;
  tallies[tally::thick_hi_rate] = tallies[tally::thick_hi] * ray_rate;
  return done;
}

}  // namespace arc::kernel
