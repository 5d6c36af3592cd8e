#pragma once

#include <map>
#include <utility>
#include <vector>

#include "io/formats/state_file.hpp"
#include "reduce/run_outputs.hpp"

namespace arc {

/// Comoving, cm.
double distance_between(const Cosmology& cosmology, double near, double far);

/// The redshifts of `count` points `spacing` cm apart, from `near` outward: dz/dD = H(z) / c.
std::vector<double> redshifts_outward(const Cosmology& cosmology, double near, double spacing,
                                      int count);

/// The place of the output that ends the interval in which a redshift lies; at least 1.
std::size_t later_output(const std::vector<RunOutput>& outputs, double redshift);

/// Where a redshift lies among two outputs or more.
struct BetweenOutputs {
  BetweenOutputs(const Cosmology& cosmology, const std::vector<RunOutput>& outputs,
                 double redshift);

  std::size_t later;
  double share;  ///< of the later output, linear in time
};

/// The 21-cm signal at rising redshifts between a run's outputs, two of which are open at a time.
class ConeSampler {
 public:
  ConeSampler(const RunDescription& run, const std::vector<RunOutput>& outputs)
      : run_(run), outputs_(outputs) {}

  /// The length of the cone, cm.
  double length() const;
  /// mK, with x_HI (1 + delta) linear in time between the outputs.
  std::vector<float> brightness(double redshift, const Box& box);

 private:
  struct Cut {
    std::vector<float> neutral_fraction, density;
  };
  /// A cone passes through a small box many times, so the first few MiB of cuts are kept.
  struct OpenOutput {
    explicit OpenOutput(const Path& path) : file(path) {}

    StateFileReader file;
    std::map<std::pair<Index3, Index3>, Cut> cuts;  ///< by the corners of their boxes
  };

  void add(std::size_t output, double weight, const Box& box, std::vector<float>& values);

  const RunDescription& run_;
  const std::vector<RunOutput>& outputs_;
  std::map<std::size_t, OpenOutput> open_;
};

}  // namespace arc
