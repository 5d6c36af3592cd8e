#include "parallel/communicator.hpp"

#include <mpi.h>

#include <algorithm>
#include <exception>
#include <numeric>

#include "core/errors.hpp"
#include "parallel/failure.hpp"
#include "parallel/messages.hpp"
#include "parallel/mpi/pieces.hpp"

namespace arc {
namespace {

constexpr int direct_tag = 1;

template <class T>
void reduce_in_place(const Communicator& ranks, std::span<T> values, MPI_Datatype type,
                     Reduction how) {
  if (ranks.size() == 1) return;
  MPI_Op operation = how == Reduction::sum ? MPI_SUM : how == Reduction::min ? MPI_MIN : MPI_MAX;
  in_pieces(values, [&](T* data, int count) {
    MPI_Allreduce(MPI_IN_PLACE, data, count, type, operation, MPI_Comm_f2c(ranks.handle()));
  });
}

bool mpi_is_running() {
  int started = 0;
  int finished = 0;
  MPI_Initialized(&started);
  MPI_Finalized(&finished);
  return started != 0 && finished == 0;
}

}  // namespace

Communicator::Communicator(int handle, bool owned)
    : handle_(new int(handle), [owned](const int* stored) {
        // Freeing is collective, and the other ranks may not be unwinding.
        if (owned && mpi_is_running() && std::uncaught_exceptions() == 0) {
          MPI_Comm comm = MPI_Comm_f2c(*stored);
          MPI_Comm_free(&comm);
        }
        delete stored;
      }) {
  MPI_Comm_rank(MPI_Comm_f2c(handle), &rank_);
  MPI_Comm_size(MPI_Comm_f2c(handle), &size_);
}

Communicator Communicator::world() {
  return mpi_is_running() ? Communicator(MPI_Comm_c2f(MPI_COMM_WORLD), false) : Communicator();
}

Communicator Communicator::split(int colour) const {
  if (size_ == 1) return {};
  MPI_Comm part = MPI_COMM_NULL;
  MPI_Comm_split(MPI_Comm_f2c(handle()), colour, rank_, &part);
  return {MPI_Comm_c2f(part), true};
}

Communicator Communicator::on_this_node() const {
  if (size_ == 1) return {};
  MPI_Comm part = MPI_COMM_NULL;
  MPI_Comm_split_type(MPI_Comm_f2c(handle()), MPI_COMM_TYPE_SHARED, rank_, MPI_INFO_NULL, &part);
  return {MPI_Comm_c2f(part), true};
}

void Communicator::barrier() const {
  if (size_ > 1) MPI_Barrier(MPI_Comm_f2c(handle()));
}

void Communicator::reduce(std::span<double> values, Reduction how) const {
  reduce_in_place(*this, values, MPI_DOUBLE, how);
}

void Communicator::reduce(std::span<float> values, Reduction how) const {
  reduce_in_place(*this, values, MPI_FLOAT, how);
}

void Communicator::reduce(std::span<std::int64_t> values, Reduction how) const {
  reduce_in_place(*this, values, MPI_INT64_T, how);
}

void Communicator::broadcast(std::span<std::byte> bytes, int from) const {
  if (size_ == 1) return;
  in_pieces(bytes, [&](std::byte* data, int count) {
    MPI_Bcast(data, count, MPI_BYTE, from, MPI_Comm_f2c(handle()));
  });
}

void Communicator::broadcast(std::string& text, int from) const {
  std::uint64_t length = text.size();
  broadcast(std::as_writable_bytes(std::span(&length, 1)), from);
  text.resize(length);
  broadcast(std::as_writable_bytes(std::span(text)), from);
}

void Communicator::exchange_bytes(const std::vector<std::span<const std::byte>>& outgoing,
                                  const Allocate& allocate) const {
  std::ranges::copy(outgoing[rank_], allocate(rank_, outgoing[rank_].size()).begin());
  if (size_ == 1) return;

  MPI_Comm comm = MPI_Comm_f2c(handle());
  std::vector<std::uint64_t> sizes(size_);
  for (int other = 0; other < size_; ++other) sizes[other] = outgoing[other].size();
  MPI_Alltoall(MPI_IN_PLACE, 1, MPI_UINT64_T, sizes.data(), 1, MPI_UINT64_T, comm);

  Messages messages(*this);
  for (int other = 0; other < size_; ++other) {
    if (other == rank_) continue;
    messages.receive(allocate(other, sizes[other]), other, 0);
    messages.send(outgoing[other], other, 0);
  }
  messages.wait();
}

void Communicator::gather_bytes(
    std::span<const std::byte> mine,
    const std::function<std::span<std::byte>(std::size_t bytes)>& allocate) const {
  std::vector<std::int64_t> sizes(size_);
  sizes[rank_] = std::ssize(mine);
  reduce(std::span(sizes), Reduction::sum);
  std::vector<std::int64_t> starts(size_);
  std::exclusive_scan(sizes.begin(), sizes.end(), starts.begin(), std::int64_t{0});
  const std::span<std::byte> all = allocate(starts.back() + sizes.back());
  std::ranges::copy(mine, all.begin() + starts[rank_]);
  if (size_ == 1 || all.empty()) return;

  // The offsets of MPI_Allgatherv are ints too.
  if (all.size() > piece_length) {
    for (int from = 0; from < size_; ++from) {
      broadcast(all.subspan(starts[from], sizes[from]), from);
    }
    return;
  }
  const std::vector<int> counts(sizes.begin(), sizes.end());
  const std::vector<int> offsets(starts.begin(), starts.end());
  MPI_Allgatherv(MPI_IN_PLACE, 0, MPI_BYTE, all.data(), counts.data(), offsets.data(), MPI_BYTE,
                 MPI_Comm_f2c(handle()));
}

void Communicator::together(const std::function<void()>& work) const {
  if (size_ == 1) return work();
  Failure failure;
  bool failed = false;
  try {
    work();
  } catch (...) {
    failure = current_failure();
    failed = true;
  }
  const int first = static_cast<int>(reduced<std::int64_t>(failed ? rank_ : size_, Reduction::min));
  if (first == size_) return;
  broadcast(failure.message, first);
  broadcast(std::as_writable_bytes(std::span(&failure.status, 1)), first);
  if (failure.status == ExitStatus::bad_input) throw InputError(failure.message);
  throw Error(failure.message, failure.status);
}

void Communicator::on_root(const std::function<void()>& work) const {
  together([&] {
    if (is_root()) work();
  });
}

void Communicator::send(std::span<const std::byte> bytes, int to) const {
  in_pieces(bytes, [&](const std::byte* data, int count) {
    MPI_Send(data, count, MPI_BYTE, to, direct_tag, MPI_Comm_f2c(handle()));
  });
}

void Communicator::receive(std::span<std::byte> bytes, int from) const {
  in_pieces(bytes, [&](std::byte* data, int count) {
    MPI_Recv(data, count, MPI_BYTE, from, direct_tag, MPI_Comm_f2c(handle()), MPI_STATUS_IGNORE);
  });
}

}  // namespace arc
