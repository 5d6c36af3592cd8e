#pragma once

#include <functional>
#include <memory>
#include <string>
#include <vector>

#include "reduce/kept/part.hpp"
#include "reduce/reduced_run.hpp"
#include "reduce/sight_lines/output_gas.hpp"

namespace arc {

/// What the products read, and where they put their results.
struct Observatory {
  ReducedRun& reduced;
  const ReduceOptions& options;
  const RunPhysics& physics;
  Workplace& place;
  Communicator ranks;
  std::vector<EpochFile> epochs;

  // Of the output in hand.

  std::size_t position = 0;               ///< among `reduced.outputs`
  std::map<std::string, EcsvTable> rows;  ///< for `reduced.tables`
  bool uses_velocities = false;

  /// A column of the history, on every rank; empty if there is none. Collective.
  std::vector<double> history(const std::string& column) const;
  /// Says once why a product is not made, and what to set. Returns no product.
  std::nullptr_t skip(const std::string& product, const std::string& reason);

  /// The kept part of the output in hand, or else what `measure` gives on the root. Its tables
  /// join `rows`. `basis` need not name the state file. Collective.
  Part part(const std::string& name, Basis basis, const std::function<Part()>& measure);
  /// What decides an output's velocities, for a basis.
  std::string velocity_basis(const RunOutput& output) const;
  std::string epoch_digest(const EpochFile& epoch) const;
};

/// Gives outputs.ecsv a column.
void add_scalar(Part& part, const std::string& name, const std::string& unit,
                const std::string& description, double value);

/// Something that is made from the outputs. All its work on one goes through `Observatory::part`
/// or a `Span`, so that it is kept. Every call is collective.
class Product {
 public:
  virtual ~Product() = default;
  /// Each output in turn, earliest first.
  virtual void add(const RunOutput& output, OutputGas& gas) = 0;
  /// Reads no output.
  virtual void finish() {}
};

// Each is null if it is switched off, or if the run lacks what it needs. Collective.

std::unique_ptr<Product> statistics_product(Observatory& site);
std::unique_ptr<Product> c2ray_product(Observatory& site);
std::unique_ptr<Product> mean_free_path_product(Observatory& site);
std::unique_ptr<Product> forest_product(Observatory& site);
std::unique_ptr<Product> damping_wing_product(Observatory& site);
std::unique_ptr<Product> signal_product(Observatory& site);
std::unique_ptr<Product> ksz_product(Observatory& site);
std::unique_ptr<Product> light_cone_product(Observatory& site);

}  // namespace arc
