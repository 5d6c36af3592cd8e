#include "core/kernel/exp_log.hpp"

#include <cmath>

#include "core/random.hpp"
#include "support/catch.hpp"

namespace arc::test {

TEST_CASE("The kernels' exp and ln match the library's to a few units of the last place") {
  RandomStream random(5);
  const auto error = [](double found, double expected) { return std::abs(found / expected - 1); };
  double in_floats = 0;
  double in_doubles = 0;
  for (int trial = 0; trial < 5000; ++trial) {
    const double x = (2 * random.uniform() - 1) * std::pow(80, 3 * random.uniform() - 2);
    const auto y = static_cast<float>(x);
    const float z = std::exp(y);
    in_floats = std::max({in_floats, error(kernel::exponential(y), std::exp(double{y})),
                          z == 1 ? 0 : error(kernel::natural_log(z), std::log(double{z}))});
    const double w = std::exp(8 * x);
    in_doubles =
        std::max({in_doubles, error(kernel::exponential(8 * x), w),
                  error(kernel::natural_log(w), std::log(w)),
                  error(kernel::one_minus_exp_minus(std::abs(x)), -std::expm1(-std::abs(x)))});
  }
  CHECK(in_floats < 4e-7);
  CHECK(in_doubles < 1e-15);
  CHECK(kernel::exponential(-1e30) == 0);
  CHECK(kernel::exponential(-100.0F) == 0);
  CHECK(kernel::exponential(0.0) == 1);
}

}  // namespace arc::test
