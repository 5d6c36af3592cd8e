#include "evolve/ranks/ghost_layers.hpp"

#include "evolve/ranks/device_messages.hpp"
#include "transport/lists/lists.hpp"

namespace arc {

using kernel::Transfer;

Box GhostLayers::layer(int face, int depth) const {
  const kernel::Domain& domain = decomposition_.domain();
  const int axis = face / 2;
  Box box = box_of(domain.stored);
  box.low[axis] =
      face % 2 == 0 ? domain.owned.low[axis] - depth : domain.owned.high[axis] - 1 + depth;
  box.high[axis] = box.low[axis] + 1;
  return box;
}

template <class T>
void GhostLayers::move(Transfer transfer, DeviceSpan<T> field, int stride, const Box& block,
                       DeviceSpan<T> buffer) {
  device_.run(block, kernel::MoveBlock<T>{transfer, decomposition_.domain().stored, field, stride,
                                          stride, layout_of(block), buffer});
}

template <class T>
void GhostLayers::swap_layers(int axis, DeviceSpan<T> field, int stride, int from, int to) {
  const bool outward = from == 0;
  const std::size_t size = layer(2 * axis, 0).volume() * stride;
  std::array<DeviceArray<T>, 2> sent;
  std::array<DeviceArray<T>, 2> received;
  for (int side = 0; side < 2; ++side) {
    const int face = 2 * axis + side;
    if (decomposition_.is_open(face)) continue;
    sent[side] = {device_, size};
    move(outward ? Transfer::read : Transfer::read_and_clear, field, stride, layer(face, from),
         sent[side].span());
    if (decomposition_.wraps(face)) {
      received[1 - side] = std::exchange(sent[side], {});
    } else {
      received[side] = {device_, size};
    }
  }
  DeviceMessages messages(device_, decomposition_.ranks());
  for (int side = 0; side < 2; ++side) {
    if (sent[side].size() == 0) continue;
    const int face = 2 * axis + side;
    messages.receive(received[side].span(), decomposition_.partner(face), face ^ 1);
    for (const int client : decomposition_.clients(face)) {
      messages.send(sent[side].span(), client, face);
      bytes_sent_ += size * sizeof(T);
    }
  }
  messages.wait();
  for (int side = 0; side < 2; ++side) {
    if (received[side].size() == 0) continue;
    move(outward ? Transfer::write : Transfer::add, field, stride, layer(2 * axis + side, to),
         received[side].span());
  }
}

void GhostLayers::fill(DeviceSpan<float> field, int stride) {
  for (int axis = 0; axis < 3; ++axis) {
    swap_layers(axis, field, stride, 0, 1);
    for (const int face : {2 * axis, 2 * axis + 1}) {
      if (!decomposition_.is_open(face)) continue;
      const DeviceArray<float> edge(device_, layer(face, 0).volume() * stride);
      move(Transfer::read, field, stride, layer(face, 0), edge.span());
      for (const int depth : {1, 2}) {
        move(Transfer::write, field, stride, layer(face, depth), edge.span());
      }
    }
  }
}

void GhostLayers::sum_replicas(const kernel::RadiationView& radiation) {
  if (decomposition_.replicas().size() == 1) return;
  const std::size_t size = box_of(decomposition_.domain().stored).volume() * radiation.bin_stride;
  bytes_sent_ += size * sizeof(double);
  if (device_.shares_host_memory()) {
    return decomposition_.replicas().reduce(std::span(radiation.flux.data(), size), Reduction::sum);
  }
  constexpr std::size_t piece = std::size_t{1} << 22U;
  std::vector<double> copy;
  for (std::size_t first = 0; first < size; first += piece) {
    copy.resize(std::min(piece, size - first));
    device_.download(copy.data(), radiation.flux.data() + first, copy.size() * sizeof(double));
    decomposition_.replicas().reduce(copy, Reduction::sum);
    device_.upload(radiation.flux.data() + first, copy.data(), copy.size() * sizeof(double));
  }
}

double GhostLayers::gather_flux(const kernel::RadiationView& radiation) {
  sum_replicas(radiation);
  for (int axis = 0; axis < 3; ++axis) {
    swap_layers(axis, radiation.flux, radiation.bin_stride, 1, 0);
  }

  double absorbed = 0;
  for (int face = 0; face < face_count; ++face) {
    if (!decomposition_.is_open(face)) continue;
    const Box margin = hull(layer(face, 1), layer(face, 2));
    const DeviceArray<double> cells(device_, margin.volume());
    device_.run(margin, kernel::DrainMargin{decomposition_.domain().stored, radiation,
                                            layout_of(margin), cells.span()});
    absorbed += sum_on(device_, cells.span());
  }
  return absorbed;
}

}  // namespace arc
