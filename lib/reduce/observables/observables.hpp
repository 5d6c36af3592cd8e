#pragma once

#include <memory>
#include <string>
#include <utility>
#include <vector>

#include "reduce/observables/product.hpp"

namespace arc {

/// All products of a run. They add to `reduced`, and write their files. Every call is collective.
class Products {
 public:
  Products(ReducedRun& reduced, const ReduceOptions& options, const RunPhysics& physics,
           Workplace& place, const Communicator& ranks);
  Products(const Products&) = delete;
  Products& operator=(const Products&) = delete;

  /// Each of `reduced.outputs` in turn.
  void add(std::size_t position);
  /// Returns each product's seconds.
  std::vector<std::pair<std::string, double>> finish();

 private:
  struct Timed {
    std::string name;
    std::unique_ptr<Product> product;
    double seconds;
  };

  Observatory site_;
  std::vector<Timed> products_;
  int linear_outputs_ = 0;  ///< whose velocities come from linear theory
};

}  // namespace arc
