#pragma once

#include <span>
#include <vector>

#include "io/text/ecsv.hpp"
#include "reduce/ksz/scattering_path.hpp"
#include "reduce/observables/observable_options.hpp"

namespace arc {

/// The power in the modes across a line of sight, averaged over the lines of sight that were added.
class TransversePower {
 public:
  /// `box_size` is in cm.
  TransversePower(int cells, double box_size);

  /// `means` are a field's, along each line of cells in one direction.
  void add(std::span<const float> means);

  /// The mean wave numbers of the rings that have modes, 1/cm.
  std::vector<double> wave_numbers() const;
  /// In those rings, V |FFT|^2 / N^2.
  std::vector<double> power() const;

 private:
  struct Ring {
    double modes = 0, wave_number = 0, power = 0;
  };

  int cells_;
  double box_size_;
  std::vector<double> edges_;
  std::vector<Ring> rings_;
};

/// Of one output.
struct FlowPower {
  std::vector<double> wave_numbers;
  std::vector<double> momentum;   ///< electrons per mean hydrogen nucleus, times km/s
  std::vector<double> electrons;  ///< the same without the velocity
};

/// D_ell by Limber's formula, at the multipoles that the grid holds all along the path. Flows on
/// scales beyond the box add P_electrons x `missing_variance` / 3 (Park et al. 2013).
EcsvTable ksz_power(const ScatteringPath& path, const std::vector<FlowPower>& outputs,
                    const RedshiftFunction& missing_variance);

}  // namespace arc
