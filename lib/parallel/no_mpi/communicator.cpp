// Without MPI every communicator is one process on its own.

#include "parallel/communicator.hpp"

#include <algorithm>

#include "core/errors.hpp"
#include "parallel/messages.hpp"

namespace arc {
namespace {

[[noreturn]] void fail_to_reach(int rank) {
  fail("there is no rank {} to exchange messages with, since ARC was built without MPI", rank);
}

}  // namespace

Communicator Communicator::world() {
  return {};
}

Communicator Communicator::split(int /*colour*/) const {
  return {};
}

Communicator Communicator::on_this_node() const {
  return {};
}

void Communicator::barrier() const {}
void Communicator::reduce(std::span<double> /*values*/, Reduction /*how*/) const {}
void Communicator::reduce(std::span<float> /*values*/, Reduction /*how*/) const {}
void Communicator::reduce(std::span<std::int64_t> /*values*/, Reduction /*how*/) const {}
void Communicator::broadcast(std::span<std::byte> /*bytes*/, int /*from*/) const {}
void Communicator::broadcast(std::string& /*text*/, int /*from*/) const {}

void Communicator::exchange_bytes(const std::vector<std::span<const std::byte>>& outgoing,
                                  const Allocate& allocate) const {
  std::ranges::copy(outgoing[0], allocate(0, outgoing[0].size()).begin());
}

void Communicator::gather_bytes(
    std::span<const std::byte> mine,
    const std::function<std::span<std::byte>(std::size_t bytes)>& allocate) const {
  std::ranges::copy(mine, allocate(mine.size()).begin());
}

void Communicator::together(const std::function<void()>& work) const {
  work();
}

void Communicator::on_root(const std::function<void()>& work) const {
  work();
}

void Communicator::send(std::span<const std::byte> /*bytes*/, int to) const {
  fail_to_reach(to);
}

void Communicator::receive(std::span<std::byte> /*bytes*/, int from) const {
  fail_to_reach(from);
}

void Messages::send(std::span<const std::byte> bytes, int to, int /*channel*/) {
  ranks_.send(bytes, to);
}

void Messages::receive(std::span<std::byte> bytes, int from, int /*channel*/) {
  ranks_.receive(bytes, from);
}

void Messages::wait() {}

bool Messages::takes_device_memory() {
  return false;
}

}  // namespace arc
