// Grows an HII region in arrays that this program owns, as a hydrodynamics code would, and compares
// its radius with Stromgren's solution.

#include <arc/arc.hpp>
#include <cmath>
#include <cstdio>
#include <numeric>
#include <vector>

int main() {
  constexpr double kiloparsec = 3.0857e21;
  constexpr double megayear = 3.15576e13;
  constexpr double sphere = 4.18879;  // 4 pi / 3
  constexpr double density = 1e-3;
  constexpr double rate = 5e48;
  constexpr double recombination_rate = 2.59e-13 * density;

  arc::coupling::Settings settings;
  settings.cells = 32;
  settings.box_size = 13.2 * kiloparsec;
  settings.isothermal = true;
  settings.lines = {{13.6, 1}};
  arc::coupling::Solver solver(settings);

  const std::size_t cells = 32 * 32 * 32;
  std::vector<double> hydrogen(cells, density);
  std::vector<double> ionized(cells, 0);
  std::vector<double> temperature(cells, 1e4);

  bool agrees = true;
  std::printf("time/Myr  radius/kpc  Stromgren/kpc\n");
  for (int step = 1; step <= 5; ++step) {
    // A hydrodynamics step would change the arrays here.
    solver.evolve({hydrogen.data(), ionized.data(), temperature.data()}, {{{0.5, 0.5, 0.5}, rate}},
                  10 * megayear);

    const double share = std::accumulate(ionized.begin(), ionized.end(), 0.0) / cells;
    const double radius = settings.box_size * std::cbrt(share / sphere);
    const double growth = 1 - std::exp(-recombination_rate * step * 10 * megayear);
    const double exact = std::cbrt(growth * rate / (sphere * recombination_rate * density));
    std::printf("%8d  %10.3f  %13.3f\n", step * 10, radius / kiloparsec, exact / kiloparsec);
    agrees = agrees && std::abs(radius / exact - 1) < 0.03;
  }
  return agrees ? 0 : 1;
}
