#pragma once

#include "evolve/light/carrier.hpp"
#include "evolve/light/radiation_field.hpp"
#include "evolve/light/rays/ray_exchange.hpp"
#include "evolve/light/rays/replica_balance.hpp"
#include "evolve/ranks/ghost_layers.hpp"
#include "physics/spectra/frequency_bins.hpp"

namespace arc {

/// Carries the light of single sources along rays, over all ranks.
class RayPass final : public Carrier {
 public:
  RayPass(const Problem& problem, const FrequencyBins& bins, Device& device,
          const Decomposition& decomposition, RadiationField& field);

  void carry(const Pass& pass, Delivery& delivery) override;
  void accept() override { balance_.rebalance(own_segments_); }
  void save(StateWriter& writer) const override { writer.array("replica_shares", balance_.save()); }
  void restore(const StateReader& reader) override {
    balance_.restore(reader.array("replica_shares"));
  }

  /// By this rank so far: rays, and ghost layers with the replicas' sums.
  std::array<double, 2> bytes_sent() const {
    return {exchange_.bytes_sent(), ghosts_.bytes_sent()};
  }

 private:
  void fill_ghosts(const Pass& pass);
  kernel::TraceParams trace_params(const Resolution& resolution, const Pass& pass) const;
  std::vector<ThinRegion> shine_directly(std::span<const Emitter> emitters, double total_rate,
                                         const Resolution& resolution);
  void drain(RaySupply& supply);
  /// Brings the flux to the cells' owners, and returns what was absorbed outside open faces.
  double gather_flux(const Box& lit);
  void finish(Delivery& delivery);

  const Problem& problem_;
  const FrequencyBins& bins_;
  Device& device_;
  const Decomposition& decomposition_;
  RadiationField& field_;
  RootRays roots_;
  GhostLayers ghosts_;
  RayExchange exchange_;
  ReplicaBalance balance_;
  double own_segments_ = 0;  ///< of the last pass, on this rank
};

}  // namespace arc
