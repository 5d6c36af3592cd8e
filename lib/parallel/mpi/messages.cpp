#include "parallel/messages.hpp"

#include <mpi.h>
#if __has_include(<mpi-ext.h>)
#include <mpi-ext.h>
#endif

#include "parallel/mpi/pieces.hpp"

namespace arc {
namespace {

constexpr int first_channel_tag = 100;

}  // namespace

void Messages::send(std::span<const std::byte> bytes, int to, int channel) {
  in_pieces(bytes, [&](const std::byte* data, int count) {
    MPI_Request request = MPI_REQUEST_NULL;
    MPI_Isend(data, count, MPI_BYTE, to, first_channel_tag + channel, MPI_Comm_f2c(ranks_.handle()),
              &request);
    requests_.push_back(MPI_Request_c2f(request));
  });
}

void Messages::receive(std::span<std::byte> bytes, int from, int channel) {
  in_pieces(bytes, [&](std::byte* data, int count) {
    MPI_Request request = MPI_REQUEST_NULL;
    MPI_Irecv(data, count, MPI_BYTE, from, first_channel_tag + channel,
              MPI_Comm_f2c(ranks_.handle()), &request);
    requests_.push_back(MPI_Request_c2f(request));
  });
}

void Messages::wait() {
  if (requests_.empty()) return;
  std::vector<MPI_Request> requests;
  requests.reserve(requests_.size());
  for (const int handle : requests_) requests.push_back(MPI_Request_f2c(handle));
  MPI_Waitall(static_cast<int>(requests.size()), requests.data(), MPI_STATUSES_IGNORE);
  requests_.clear();
}

bool Messages::takes_device_memory() {
#if defined(MPIX_CUDA_AWARE_SUPPORT) && MPIX_CUDA_AWARE_SUPPORT
  return MPIX_Query_cuda_support() == 1;
#else
  return false;
#endif
}

}  // namespace arc
