#pragma once

#include "physics/cell/cell_light.hpp"
#include "physics/cell/zones.hpp"

// Light in a cell of two zones. It crosses the gas behind the front first. What is left either
// stops at the front or, if the gas ahead is thin to it, spreads evenly through that gas.
namespace arc::kernel {

/// 0 up to `low`, 1 from `high` on, and linear between.
template <class Real>
ARC_HD Real ramp(const Real& x, float low, float high) {
  return clamp((x - low) * (1 / (high - low)), 0.0F, 1.0F);
}

/// A front is several optical depths wide. So it fits into a cell only if the gas has a greater
/// depth than that for the typical photon that it absorbs. Thinner cells resolve their fronts.
template <class Real>
ARC_HD Real front_fits(const Real& typical_depth) {
  return ramp(typical_depth, 4.0F, 6.0F);
}

/// The photons of one energy belong to that front unless they pass through the whole cell.
template <class Real>
ARC_HD Real stops_at_front(const Real& depth) {
  // Not a ramp to 1.7F: its width lies just between two floats, and nvcc rounds it the other way.
  return clamp(depth - 0.7F, 0.0F, 1.0F);
}

/// Of the atoms that a hydrogen front removes, across a cell.
template <class Real>
ARC_HD Real front_depth(const ChemistryParams& params, const BinData& bin, const Real& density,
                        const Zone<Real>& ahead) {
  return density * params.column_unit *
         (ahead.hi * bin.cross_section[0] + ahead.hei * (params.helium * bin.cross_section[1]));
}

template <class Real>
ARC_HD Real background_depth(const ChemistryParams& params, const Real& density,
                             const Zone<Real>& ahead) {
  return density * ahead.hi * (params.column_unit * params.background_cross_section);
}

/// What the front receives, per hydrogen nucleus ahead of it.
template <class Real>
struct FrontLight {
  Real soft;       ///< photons that can ionize only hydrogen
  Real hard;       ///< and those that can ionize helium too
  Real from_rays;  ///< the part of their sum that is not the background's
  Real energy;     ///< above 13.6 eV for each photon
  Real fast_energy;
  /// The share of the photons that would not fall with the gas ahead, since that is thick.
  Real steady;
  /// Per HI atom just behind the front.
  Real rate;
  Real heat;
};

template <class Real>
struct ZoneLight {
  Light<Real> behind;
  Light<Real> ahead;
  FrontLight<Real> front;
  Real depth_behind;  ///< of the HI behind the front, for the photons that it absorbs
};

/// By bin, as shares of the incoming flux.
template <class Real, int bin_capacity>
struct ZoneShielding {
  Real even[bin_capacity];  ///< what does not stop at the front; fixed through a sub-cycle
  Real even_background;
  Real typical_depth;  ///< of a cell of the gas ahead, for the photons that stop at the front
  Real front_width;    ///< in cells: 0.9 of the mean free path of those photons
  Real behind[bin_capacity];  ///< the mean flux behind the front
  Real ahead[bin_capacity];   ///< and ahead of it
  Real whole[bin_capacity];   ///< what leaves the cell
};

/// Returns the photons that stop at the front, per hydrogen nucleus, if the gas ahead is thick. It
/// returns 0 if they would not even ionize a cube of two optical depths, and so start no front.
template <class Real, int bin_capacity>
ARC_HD_CALLED Real set_even_shares(const ChemistryParams& params,
                                   const Cell<Real, bin_capacity>& cell, const Zone<Real>& ahead,
                                   ZoneShielding<Real, bin_capacity>& shares) {
  Real absorbed = 1e-30F;
  Real weighted = 0.0F;
  Real stopped = 0.0F;
  Real paths = 0.0F;
  for (int b = 0; b < params.bin_count; ++b) {
    const Real depth = front_depth(params, params.bin[b], cell.density, ahead);
    const Real photons = cell.flux[b] * min(depth, Real(1 / typical_chord));
    absorbed = absorbed + photons;
    weighted = weighted + photons * depth;
    shares.even[b] = stops_at_front(depth);
    stopped = stopped + photons * shares.even[b];
    paths = paths + photons * shares.even[b] / (depth + 1e-10F);
  }
  const Real typical = weighted / absorbed;
  const Real fits = front_fits(typical);
  for (int b = 0; b < params.bin_count; ++b) shares.even[b] = 1.0F - fits * shares.even[b];
  const Real depth = background_depth(params, cell.density, ahead);
  const Real background = front_fits(depth);
  shares.even_background = 1.0F - background;
  const Real to_nucleus = fits * params.rate_unit / (cell.density * params.column_unit + 1e-10F);
  stopped = stopped * to_nucleus;
  const Real from_background = background * params.background_rate[0] * ahead.hi;
  const Real all = stopped + from_background;
  const Real per_photon = 1.0F / (all + 1e-30F);
  shares.typical_depth = typical + (depth - typical) * (from_background * per_photon);
  shares.front_width =
      0.9F * (paths * to_nucleus + from_background / (depth + 1e-10F)) * per_photon;
  const Real side = min(0.5F * shares.typical_depth, Real(1e3F));
  return choose(all * side * side * side > 1.0F, all, Real(0.0F));
}

/// The background's rates are means over all atoms, so it is brighter than they say at the front.
template <class Real>
ARC_HD void add_background(const ChemistryParams& params, const Real& density,
                           const Zones<Real>& zones, const Real& share, FrontLight<Real>& front) {
  const Zone<Real>& gas = zones.ahead;
  const Real atoms[3] = {gas.hi, gas.hei * params.helium, gas.heii * params.helium};
  const float offset[3] = {0, hei_threshold - hi_threshold, heii_threshold - hi_threshold};
  for (int s = 0; s < 3; ++s) {
    const Real lit = share * atoms[s];
    Real& photons = s == 0 ? front.soft : front.hard;
    photons = photons + lit * params.background_rate[s];
    front.energy =
        front.energy + lit * (params.background_heat[s] + params.background_rate[s] * offset[s]);
    front.fast_energy = front.fast_energy + lit * params.background_fast_heat[s];
  }
  const Real unshielded = share / shielding(background_depth(params, density, gas));
  front.rate = front.rate + unshielded * params.background_rate[0];
  front.heat = front.heat + unshielded * params.background_heat[0];
}

/// The cell absorbs as much as a uniform one of the same opacity, so the rays need know nothing of
/// the zones. With u and v the depths along a chord behind and ahead of the front, the gas ahead
/// has exp(-u) / (1 + u + v) of the flux, and the gas behind takes the rest of what is absorbed.
template <class Real, int bin_capacity>
ARC_HD_CALLED ZoneLight<Real> illuminate_zones(const ChemistryParams& params,
                                               const Cell<Real, bin_capacity>& cell,
                                               const Zones<Real>& zones, const Real& brightness,
                                               ZoneShielding<Real, bin_capacity>& shares) {
  const Real zero = 0.0F;
  ZoneLight<Real> light{background_alone<Real>(),
                        background_alone<Real>(),
                        {zero, zero, zero, zero, zero, zero, zero, zero},
                        zero};
  FrontLight<Real>& front = light.front;
  const Real chord_behind = zones.swept * typical_chord;
  const Real chord_ahead = zones.unswept * typical_chord;
  const Real column = cell.density * params.column_unit;
  const Real hi_behind = chord_behind * column * zones.behind.hi;
  const Real hi_ahead = chord_ahead * column * zones.ahead.hi;
  for (int b = 0; b < params.bin_count; ++b) {
    const BinData& bin = params.bin[b];
    const float sigma = bin.cross_section[0];
    const Real atoms = per_nucleus(params, bin.cross_section, zones.ahead);
    const Real u = chord_behind * opacity_of(params, bin, cell, zones.behind);
    const Real v =
        chord_ahead * (column * atoms + bin.absorbers + cell.own_absorbers(bin, zones.ahead));
    // exp(u), to second order.
    const Real half = 1.0F + 0.5F * u;
    const Real growth = 1.0F + u * half;
    const Real ahead = shares.ahead[b] = 1.0F / (growth * (1.0F + u + v));
    const Real whole = shares.whole[b] = ahead * growth;
    const Real behind = shares.behind[b] = whole + ahead * v * half;
    const Real reaching = ahead * (1.0F + u + v);

    add_flux(params, bin, cell.flux[b] * behind, light.behind);
    const Real rate = cell.flux[b] * sigma;
    const Real slope = ahead * (1.0F + u + 0.5F * v) - behind * ((1.0F + u) * reaching + whole);
    light.behind.hi_response =
        light.behind.hi_response + rate * max(behind + hi_behind * sigma * slope, zero);
    light.depth_behind = light.depth_behind + rate * behind * sigma;

    if (any(shares.even[b] > 0.0F)) {
      const Real even = cell.flux[b] * ahead * shares.even[b];
      add_flux(params, bin, even, light.ahead);
      light.ahead.hi_response =
          light.ahead.hi_response + even * sigma * (1.0F - hi_ahead * sigma * whole);
    }

    const Real stopped = cell.flux[b] * (1.0F - shares.even[b]);
    const Real photons = stopped * ahead * atoms;
    if (bin.cross_section[1] > 0) {
      front.hard = front.hard + photons;
    } else {
      front.soft = front.soft + photons;
    }
    front.energy = front.energy + photons * bin.excess;
    if (params.secondary_ionizations) {
      front.fast_energy =
          front.fast_energy + stopped * ahead * per_nucleus(params, bin.fast_heat, zones.ahead);
    }
    front.steady = front.steady + photons * whole * v;
    front.rate = front.rate + rate * reaching;
    front.heat = front.heat + cell.flux[b] * reaching * bin.heat[0];
    add_losses(bin, stopped * ahead, light.ahead);
  }

  light.depth_behind =
      light.depth_behind / (light.behind.rate[0] + 1e-30F) * hi_behind * (1 / typical_chord);
  finish_light(params, cell.absorbers, brightness, light.behind);
  finish_light(params, cell.absorbers, brightness, light.ahead);
  const Real unit = brightness * params.rate_unit;
  front.soft = front.soft * unit;
  front.hard = front.hard * unit;
  front.from_rays = front.soft + front.hard;
  front.energy = front.energy * unit;
  front.fast_energy = front.fast_energy * unit;
  front.steady = front.steady * unit;
  front.rate = front.rate * unit;
  front.heat = front.heat * unit;
  if (params.background_rate[0] > 0) {
    light.ahead.background = shares.even_background;
    add_background(params, cell.density, zones, 1.0F - shares.even_background, front);
  }
  front.steady = front.steady / (front.soft + front.hard + 1e-30F);
  return light;
}

}  // namespace arc::kernel
