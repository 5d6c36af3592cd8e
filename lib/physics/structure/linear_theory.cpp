#include "physics/structure/linear_theory.hpp"

#include <algorithm>
#include <boost/math/interpolators/cardinal_cubic_b_spline.hpp>
#include <boost/math/quadrature/gauss_kronrod.hpp>
#include <cmath>
#include <numbers>
#include <vector>

#include "core/constants.hpp"
#include "physics/structure/matter_share.hpp"

namespace arc {
namespace {

template <class Function>
double adaptive_integral(const Function& f, double low, double high) {
  return boost::math::quadrature::gauss_kronrod<double, 31>::integrate(f, low, high, 10, 1e-6);
}

/// The Fourier transform of a sphere.
double top_hat(double x) {
  return x < 0.01 ? 1 - x * x / 10 : 3 * (std::sin(x) - x * std::cos(x)) / (x * x * x);
}

double tabulated_log(double mass) {
  return std::log(std::clamp(mass, LinearTheory::least_mass, LinearTheory::most_mass));
}

}  // namespace

struct LinearTheory::Spline {
  boost::math::interpolators::cardinal_cubic_b_spline<double> curve;
};

LinearTheory::LinearTheory(const Cosmology& cosmology, const Fluctuations& fluctuations)
    : cosmology_(cosmology),
      tilt_(fluctuations.n_s),
      matter_density_(cosmology.omega_m * cosmology.critical_density() *
                      std::pow(constants::megaparsec, 3) / constants::solar_mass),
      growth_today_(unscaled_growth(0)) {
  const double w = cosmology.omega_m * cosmology.h * cosmology.h;
  const double f = cosmology.omega_b / cosmology.omega_m;
  sound_horizon_ = 44.5 * std::log(9.83 / w) / std::sqrt(1 + 10 * std::pow(w * f, 0.75));
  baryon_suppression_ = 1 - 0.328 * std::log(431 * w) * f + 0.38 * std::log(22.3 * w) * f * f;
  amplitude_ = std::pow(fluctuations.sigma_8, 2) / variance_in_sphere(8 / cosmology.h);

  constexpr int nodes = 66;
  const double step = std::log(most_mass / least_mass) / (nodes - 1);
  std::vector<double> values(nodes);
  for (int i = 0; i < nodes; ++i) {
    const double volume = least_mass * std::exp(i * step) / matter_density_;
    values[i] = std::log(variance_in_sphere(std::cbrt(0.75 * volume / constants::pi)));
  }
  log_variance_ =
      std::make_shared<Spline>(Spline{{values.data(), values.size(), std::log(least_mass), step}});
}

double LinearTheory::transfer(double k) const {
  const double w = cosmology_.omega_m * cosmology_.h * cosmology_.h;
  const double ks = 0.43 * k * sound_horizon_;
  const double shape = baryon_suppression_ + (1 - baryon_suppression_) / (1 + ks * ks * ks * ks);
  constexpr double theta = constants::cmb_temperature / 2.7;
  const double q = k * theta * theta / (w * shape);
  const double l = std::log(2 * std::numbers::e + 1.8 * q);
  return l / (l + (14.2 + 731 / (1 + 62.5 * q)) * q * q);
}

double LinearTheory::power(double k) const {
  const double t = transfer(k);
  return amplitude_ * std::pow(k, tilt_) * t * t;
}

double LinearTheory::variance_in_sphere(double radius) const {
  const auto integrand = [&](double log_k) {
    const double k = std::exp(log_k);
    const double window = top_hat(k * radius);
    return k * k * k * power(k) * window * window;
  };
  return adaptive_integral(integrand, std::log(std::min(1e-5, 1e-3 / radius)),
                           std::log(300 / radius)) /
         (2 * constants::pi * constants::pi);
}

double LinearTheory::variance(double mass) const {
  return std::exp(log_variance_->curve(tabulated_log(mass)));
}

double LinearTheory::variance_slope(double mass) const {
  return -variance(mass) * log_variance_->curve.prime(tabulated_log(mass));
}

double LinearTheory::unscaled_growth(double redshift) const {
  // H Integral da / (a H)^3, with a = u^2 to make the integrand smooth at the origin.
  const double today = cosmology_.hubble_rate(0);
  const auto integrand = [&](double u) {
    return 2 * u / std::pow(u * u * cosmology_.hubble_rate(1 / (u * u) - 1) / today, 3);
  };
  return cosmology_.hubble_rate(redshift) / today *
         adaptive_integral(integrand, 0, 1 / std::sqrt(1 + redshift));
}

double LinearTheory::growth(double redshift) const {
  return unscaled_growth(redshift) / growth_today_;
}

double LinearTheory::omega_m(double redshift) const {
  return matter_share(cosmology_, redshift);
}

}  // namespace arc
