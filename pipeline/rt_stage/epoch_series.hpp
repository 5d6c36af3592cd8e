#pragma once

#include <vector>

#include "evolve/problem.hpp"
#include "io/formats/epoch_file.hpp"

namespace arc {

/// The epoch files of an ingest folder. All ranks make it, and ask it for cells or halos, together.
class EpochSeries : public Epochs {
 public:
  EpochSeries(const std::vector<Path>& files, double helium_mass_fraction,
              const Communicator& ranks);

  std::vector<EpochHeader> headers() const;

  int count() const override { return static_cast<int>(files_.size()); }
  double redshift(int epoch) const override;
  double mean_density(int epoch) const override;
  std::vector<float> overdensity(int epoch, const Box& box) const override;
  std::vector<Halo> halos(int epoch, const Box& box) const override;
  std::vector<float> temperature(const Box& box) const override;

 private:
  std::vector<EpochFile> files_;
  double helium_mass_fraction_;
  Communicator ranks_;
};

}  // namespace arc
