#pragma once

// What the products keep on disk, so that a later run need not make it again.

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <map>
#include <optional>
#include <string>
#include <vector>

#include "io/text/ecsv.hpp"
#include "reduce/maps/maps.hpp"

namespace arc {

/// One product's result for one output, or so far.
struct Part {
  std::map<std::string, EcsvTable> tables;  ///< their `meta` is not kept
  std::map<std::string, Map> maps;
  std::map<std::string, std::vector<double>> numbers;
  std::vector<std::string> files;  ///< that were written, from the reduce folder
};

/// All that decides a part: options, and the digests of the files that it is made from.
class Basis {
 public:
  template <class... Values>
  explicit Basis(const Values&... values) {
    add(values...);
  }

  template <class... Values>
  Basis& add(const Values&... values) {
    ((text_ += fmt::format("{};", values)), ...);
    return *this;
  }
  const std::string& text() const { return text_; }

 private:
  std::string text_;
};

/// Parts by name, which reach the disk together. Every call is collective, and the root's
/// arguments count.
class PartStore {
 public:
  virtual ~PartStore() = default;

  /// Nothing unless the part was made from this basis, and its files are as they were written.
  virtual std::optional<Part> find(const std::string& name, const Basis& basis) = 0;
  /// Returns the root's part on every rank.
  virtual Part keep(const std::string& name, const Basis& basis, const Part& part) = 0;
  virtual void save() = 0;
};

/// Where the products work. Every call is collective.
class Workplace {
 public:
  virtual ~Workplace() = default;

  /// Of the output in hand. It is saved when all products have had that output.
  virtual PartStore& output_parts() = 0;
  /// Of products that span the outputs. It is saved after each output too.
  virtual PartStore& run_parts() = 0;

  enum class Work { own_results, spanning_product };
  /// Call this before computing anything from the output in hand. It may stop the stage.
  virtual void begin(Work work) = 0;

  virtual const Path& folder() const = 0;
  /// The path of a result that is about to be written.
  virtual Path new_file(const std::string& name) = 0;
  /// The path of a file that outlasts a stop, and is removed when the stage is complete.
  virtual Path work_file(const std::string& name) const = 0;
};

}  // namespace arc
