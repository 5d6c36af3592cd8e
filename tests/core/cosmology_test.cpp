#include "core/cosmology.hpp"

#include <cmath>

#include "support/catch.hpp"

namespace arc {

TEST_CASE("The age of a flat universe follows the closed form, and inverts") {
  const Cosmology cosmology{0.6766, 0.3111, 0.04897, 0.6889};
  for (const double redshift : {0.0, 0.5, 5.5, 14.9, 200.0}) {
    const double exact = 2 / (3 * cosmology.hubble_rate(0) * std::sqrt(0.6889)) *
                         std::asinh(std::sqrt(0.6889 / 0.3111) * std::pow(1 + redshift, -1.5));
    CHECK(cosmology.age(redshift) == within(exact, 1e-10));
    CHECK(1 + cosmology.redshift_at(exact) == within(1 + redshift, 1e-10));
  }
  CHECK(cosmology.mean_hydrogen_density(0.2454) == within(1.89868e-7, 1e-4));
}

}  // namespace arc
