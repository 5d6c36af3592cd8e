#include "evolve/light/rays/ray_exchange.hpp"

#include <bit>

#include "evolve/ranks/device_messages.hpp"
#include "transport/device_array.hpp"

namespace arc {
namespace {

/// The rays that one rank sends through one of its faces.
struct Parcel {
  int from;
  int face;
  std::uint64_t size = 0;
  DeviceArray<float> rays;
};

}  // namespace

RayExchange::RayExchange(Device& device, const Decomposition& decomposition, int ray_words)
    : device_(device), decomposition_(decomposition), ray_words_(ray_words) {
  for (int face = 0; face < face_count; ++face) {
    if (!decomposition.is_open(face) && !decomposition.wraps(face)) faces_.push_back(face);
  }
}

double RayExchange::exchange() {
  const Communicator& ranks = decomposition_.ranks();
  std::vector<Parcel> parcels;
  for (const int face : faces_) {
    for (const int client : decomposition_.clients(face)) parcels.push_back({client, face ^ 1});
  }

  std::array<std::uint64_t, face_count> sizes{};
  Messages announcements(ranks);
  DeviceMessages messages(device_, ranks);
  for (Parcel& parcel : parcels) {
    announcements.receive(std::as_writable_bytes(std::span(&parcel.size, 1)), parcel.from,
                          parcel.face);
  }
  for (const int face : faces_) {
    const DeviceSpan<const float> rays = device_.leaving(face);
    sizes[face] = rays.size();
    announcements.send(std::as_bytes(std::span(&sizes[face], 1)), decomposition_.partner(face),
                       face);
    messages.send(rays, decomposition_.partner(face), face_count + face);
    bytes_sent_ += rays.size() * sizeof(float);
  }
  announcements.wait();
  for (Parcel& parcel : parcels) {
    // A device reuses memory of a size that it has had before.
    if (parcel.size > 0) parcel.rays = {device_, std::bit_ceil(parcel.size)};
    messages.receive(parcel.rays.span().first(parcel.size), parcel.from, face_count + parcel.face);
  }
  messages.wait();
  device_.forget_leaving();
  for (Parcel& parcel : parcels) {
    device_.add_rays(parcel.rays.span().first(parcel.size));
    parcel.rays = {};
  }

  // A ray that arrived may only have cut a corner.
  double held = device_.queued();
  for (const int face : faces_) {
    held += static_cast<double>(device_.leaving(face).size()) / ray_words_;
  }
  return held;
}

}  // namespace arc
