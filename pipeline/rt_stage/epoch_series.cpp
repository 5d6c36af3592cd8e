#include "rt_stage/epoch_series.hpp"

namespace arc {

EpochSeries::EpochSeries(const std::vector<Path>& files, double helium_mass_fraction,
                         const Communicator& ranks)
    : files_(EpochFile::open_all(files, ranks)),
      helium_mass_fraction_(helium_mass_fraction),
      ranks_(ranks) {}

std::vector<EpochHeader> EpochSeries::headers() const {
  std::vector<EpochHeader> all;
  all.reserve(files_.size());
  for (const EpochFile& file : files_) all.push_back(file.header());
  return all;
}

double EpochSeries::redshift(int epoch) const {
  return files_.at(epoch).header().redshift.value_or(0);
}

double EpochSeries::mean_density(int epoch) const {
  const EpochHeader& header = files_.at(epoch).header();
  if (header.mean_density) return *header.mean_density;
  return header.cosmology.value().mean_hydrogen_density(helium_mass_fraction_);
}

std::vector<float> EpochSeries::overdensity(int epoch, const Box& box) const {
  return files_.at(epoch).overdensity(box, ranks_);
}

std::vector<Halo> EpochSeries::halos(int epoch, const Box& box) const {
  const HaloList list = files_.at(epoch).halos(box, ranks_);
  std::vector<Halo> found(list.size());
  for (std::size_t halo = 0; halo < found.size(); ++halo) {
    found[halo] = {list.positions[halo], list.masses[halo], list.ids[halo]};
  }
  return found;
}

std::vector<float> EpochSeries::temperature(const Box& box) const {
  return files_.front().temperature(box, ranks_);
}

}  // namespace arc
