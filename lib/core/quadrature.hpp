#pragma once

#include <array>

namespace arc {

/// The integral of `f` from `low` to `high`, by four-point Gauss-Legendre rules on equal panels.
template <class Function>
double integrate(const Function& f, double low, double high, int panels) {
  constexpr std::array<double, 2> nodes{0.3399810435848563, 0.8611363115940526};
  constexpr std::array<double, 2> weights{0.6521451548625461, 0.3478548451374538};
  const double half = 0.5 * (high - low) / panels;
  double sum = 0;
  for (int panel = 0; panel < panels; ++panel) {
    const double middle = low + (2 * panel + 1) * half;
    for (int i = 0; i < 2; ++i) {
      sum += weights[i] * (f(middle - half * nodes[i]) + f(middle + half * nodes[i]));
    }
  }
  return sum * half;
}

}  // namespace arc
