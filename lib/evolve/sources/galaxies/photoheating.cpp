#include "evolve/sources/galaxies/photoheating.hpp"

#include "evolve/state/grid_writer.hpp"
#include "transport/lists/lists.hpp"

namespace arc {

Photoheating::Photoheating(const Problem& problem, const Clock& clock, Device& device,
                           const Decomposition& decomposition)
    : clock_(clock),
      device_(device),
      decomposition_(decomposition),
      ionized_at_(device, is_needed(problem) ? decomposition.owned().volume() : 0),
      strength_(device, ionized_at_.size()) {}

bool Photoheating::is_needed(const Problem& problem) {
  const HaloPopulation* galaxies = problem.sources.galaxies();
  return galaxies != nullptr && galaxies->stars->photoheating;
}

void Photoheating::note(const Interval& span, const GasPlanes& gas,
                        const DeviceArray<float>& rate) {
  if (!is_on()) return;
  const auto now = static_cast<float>(1 + clock_.redshift(span.middle()));
  for_each_item(device_, rate.size(),
                kernel::NoteHeating{gas[gas_field::hii].span(), rate.span(), now,
                                    ionized_at_.span(), strength_.span()});
}

void Photoheating::save(StateWriter& writer) const {
  if (!is_on()) return;
  const GridWriter grids(decomposition_, writer);
  grids.write("heating_ionized_at", ionized_at_, "dimensionless");
  grids.write("heating_strength", strength_, "dimensionless");
}

void Photoheating::restore(const StateReader& reader) {
  if (!is_on()) return;
  ionized_at_.assign(reader.grid("heating_ionized_at", decomposition_.owned()));
  strength_.assign(reader.grid("heating_strength", decomposition_.owned()));
}

}  // namespace arc
