#pragma once

#include <list>

#include "evolve/ranks/device_choice.hpp"
#include "parallel/messages.hpp"

namespace arc {

/// Messages between buffers in a device's memory. They pass through the host unless MPI can reach
/// that memory itself.
class DeviceMessages {
 public:
  DeviceMessages(Device& device, const Communicator& ranks)
      : device_(device),
        messages_(ranks),
        direct_(ranks.size() > 1 && mpi_takes_memory_of(device)) {}

  template <class T>
  void send(DeviceSpan<T> values, int to, int channel) {
    std::span<const std::byte> bytes = std::as_bytes(std::span(values.data(), values.size()));
    if (!direct_ && !bytes.empty()) {
      Bytes& copy = staged_.emplace_back(Staged{nullptr, Bytes(bytes.size())}).copy;
      device_.download(copy.data(), bytes.data(), bytes.size());
      bytes = copy;
    }
    if (direct_) device_.wait();
    messages_.send(bytes, to, channel);
  }

  template <class T>
  void receive(DeviceSpan<T> values, int from, int channel) {
    std::span<std::byte> bytes = std::as_writable_bytes(std::span(values.data(), values.size()));
    if (!direct_ && !bytes.empty()) {
      bytes = staged_.emplace_back(Staged{bytes.data(), Bytes(bytes.size())}).copy;
    }
    if (direct_) device_.wait();
    messages_.receive(bytes, from, channel);
  }

  void wait() {
    messages_.wait();
    for (const Staged& staged : staged_) {
      if (staged.target != nullptr) {
        device_.upload(staged.target, staged.copy.data(), staged.copy.size());
      }
    }
    staged_.clear();
  }

 private:
  struct Staged {
    void* target;
    Bytes copy;
  };

  Device& device_;
  Messages messages_;
  bool direct_;
  std::list<Staged> staged_;
};

}  // namespace arc
