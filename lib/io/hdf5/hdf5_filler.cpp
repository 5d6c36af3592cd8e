#include "io/hdf5/hdf5_filler.hpp"

#include <unistd.h>

#include <utility>

#include "core/errors.hpp"
#include "io/hdf5/hdf5_handle.hpp"
#include "io/hdf5/hdf5_start.hpp"

namespace arc {

Hdf5Filler::Hdf5Filler(Path path, const std::string& dataset)
    : path_(std::move(path)), dataset_(dataset) {
  start_hdf5();
  const hdf5::Handle access(H5Pcreate(H5P_FILE_ACCESS));
  H5Pset_fapl_sec2(access);
  file_ = H5Fopen(path_.c_str(), H5F_ACC_RDWR, access);
  require(file_ >= 0);
}

Hdf5Filler::~Hdf5Filler() {
  if (file_ >= 0) H5Fclose(file_);
}

void Hdf5Filler::write(std::uint64_t index, std::span<const float> values) {
  const hdf5::Handle dataset(H5Dopen2(file_, dataset_.c_str(), H5P_DEFAULT));
  require(dataset.valid());
  const hdf5::Handle space(H5Dget_space(dataset));
  Shape count = hdf5::extent_of(space);
  Shape start(count.size(), 0);
  start[0] = index;
  count[0] = 1;
  require(hdf5::select_block(space, start, count) >= 0 &&
          H5Dwrite(dataset, H5T_NATIVE_FLOAT, hdf5::make_space({values.size()}), space, H5P_DEFAULT,
                   values.data()) >= 0);
}

void Hdf5Filler::close() {
  void* descriptor = nullptr;
  require(H5Fflush(file_, H5F_SCOPE_LOCAL) >= 0 &&
          H5Fget_vfd_handle(file_, H5P_DEFAULT, &descriptor) >= 0 &&
          fsync(*static_cast<int*>(descriptor)) == 0);
  require(H5Fclose(std::exchange(file_, -1)) >= 0);
}

void Hdf5Filler::require(bool succeeded) const {
  if (succeeded) return;
  fail("{}: cannot write {}; check the free space and permissions, then run again", path_.string(),
       dataset_);
}

}  // namespace arc
