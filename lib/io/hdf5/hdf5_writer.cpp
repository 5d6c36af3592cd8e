#include "io/hdf5/hdf5_writer.hpp"

#include <unistd.h>

#include <algorithm>
#include <cerrno>
#include <cstring>
#include <utility>

#include "core/errors.hpp"
#include "io/files/durable_file.hpp"
#include "io/hdf5/hdf5_blocks.hpp"
#include "io/hdf5/hdf5_chunks.hpp"
#include "io/hdf5/hdf5_handle.hpp"
#include "io/hdf5/hdf5_start.hpp"

namespace arc {
namespace {

#ifdef H5_HAVE_PARALLEL
constexpr bool library_is_parallel = true;
#else
constexpr bool library_is_parallel = false;
#endif

/// HDF5 cannot tell the size of a file that is open under MPI-IO, so an upper bound is counted.
constexpr std::uint64_t metadata_bytes_per_call = 2048;
/// More than any one attribute.
constexpr std::uint64_t spare_bytes = std::uint64_t{1} << 17U;

/// ROMIO, the MPI-IO of MPICH and others, reads what precedes a colon as a file system's name.
bool suits_mpi_io(const Path& path, const Communicator& ranks) {
  return library_is_parallel && ranks.size() > 1 && path.string().find(':') == std::string::npos;
}

hdf5::Handle with_parent_groups() {
  hdf5::Handle list(H5Pcreate(H5P_LINK_CREATE));
  H5Pset_create_intermediate_group(list, 1);
  return list;
}

hdf5::Handle without_timestamps(hid_t kind) {
  hdf5::Handle list(H5Pcreate(kind));
  H5Pset_obj_track_times(list, false);
  return list;
}

bool create_attribute(hid_t file, const std::string& object, const std::string& name, hid_t type,
                      const Shape& shape, const void* values) {
  const hdf5::Handle owner(H5Oopen(file, object.c_str(), H5P_DEFAULT));
  const hdf5::Handle attribute(
      H5Acreate2(owner, name.c_str(), type, hdf5::make_space(shape), H5P_DEFAULT, H5P_DEFAULT));
  return attribute.valid() && (element_count(shape) == 0 || H5Awrite(attribute, type, values) >= 0);
}

}  // namespace

Hdf5Writer::Hdf5Writer(Path path, Communicator ranks, Route route)
    : path_(std::move(path)),
      temporary_(partial_name(path_)),
      ranks_(std::move(ranks)),
      uses_mpi_io_(route == Route::fastest && suits_mpi_io(path_, ranks_)) {
  start_hdf5();
  ranks_.on_root([&] {
    create_folder(path_.parent_path());
    unlink(temporary_.c_str());
    if (uses_mpi_io_) reserve_space(path_, 2 * spare_bytes);
  });
  const hdf5::Handle access(H5Pcreate(H5P_FILE_ACCESS));
#ifdef H5_HAVE_PARALLEL
  if (uses_mpi_io_) H5Pset_fapl_mpio(access, MPI_Comm_f2c(ranks_.handle()), MPI_INFO_NULL);
#endif
  const bool opens = uses_mpi_io_ || ranks_.is_root();
  errno = 0;
  if (opens) {
    file_ =
        H5Fcreate(temporary_.c_str(), H5F_ACC_TRUNC, without_timestamps(H5P_FILE_CREATE), access);
  }
  require(!opens || holds_file(), "create the file");
}

Hdf5Writer::~Hdf5Writer() {
  if (committed_) return;
  // Under MPI-IO closing is collective, and the other ranks may not be unwinding.
  if (holds_file() && !uses_mpi_io_) H5Fclose(file_);
  if (ranks_.is_root()) unlink(temporary_.c_str());
}

void Hdf5Writer::commit(const std::function<void(const Path&)>& seal) {
  bool closed = true;
  if (holds_file()) {
    closed = H5Fflush(file_, H5F_SCOPE_LOCAL) >= 0;
    closed &= H5Fclose(std::exchange(file_, -1)) >= 0;
  }
  require(closed, "finish the file");
  if (seal) seal(temporary_);
  ranks_.on_root([&] { publish(path_); });
  committed_ = true;
}

void Hdf5Writer::create_group(const std::string& group) {
  require(
      !holds_file() || hdf5::Handle(H5Gcreate2(file_, group.c_str(), with_parent_groups(),
                                               without_timestamps(H5P_GROUP_CREATE), H5P_DEFAULT))
                           .valid(),
      "create " + group);
}

void Hdf5Writer::link(const std::string& object, const std::string& name) {
  require(!holds_file() || H5Lcreate_hard(file_, object.c_str(), file_, name.c_str(),
                                          with_parent_groups(), H5P_DEFAULT) >= 0,
          "create " + name);
}

void Hdf5Writer::set_text(const std::string& object, const std::string& name,
                          const std::string& text) {
  const hdf5::Handle type(H5Tcopy(H5T_C_S1));
  H5Tset_size(type, std::max<std::size_t>(text.size(), 1));
  H5Tset_strpad(type, H5T_STR_NULLPAD);
  require(!holds_file() || create_attribute(file_, object, name, type, {}, text.c_str()),
          "write attribute " + name, text.size());
}

void Hdf5Writer::write_attribute(const std::string& object, const std::string& name,
                                 const Shape& shape, NumberType type, const void* values) {
  require(!holds_file() ||
              create_attribute(file_, object, name, hdf5::native_type(type), shape, values),
          "write attribute " + name, element_count(shape) * sizeof(double));
}

void Hdf5Writer::write_dataset(const std::string& dataset, const Shape& shape, const Shape& start,
                               const Shape& count, NumberType type, const void* values) {
  const hid_t native = hdf5::native_type(type);
  require(true, "make room for " + dataset, element_count(shape) * H5Tget_size(native));
  const hdf5::Handle created(holds_file()
                                 ? H5Dcreate2(file_, dataset.c_str(), native,
                                              hdf5::make_space(shape), with_parent_groups(),
                                              without_timestamps(H5P_DATASET_CREATE), H5P_DEFAULT)
                                 : H5I_INVALID_HID);
  require(!holds_file() || created.valid(), "create " + dataset);

  const hdf5::Block mine{start, count, static_cast<const std::byte*>(values)};
  const auto write_blocks = uses_mpi_io_ ? hdf5::write_collectively : hdf5::write_through_root;
  require(write_blocks(created, native, mine, ranks_), "write " + dataset);
}

void Hdf5Writer::write_deflated_grid(const std::string& dataset, int cells, const Box& box,
                                     const float* values, const std::string& units) {
  if (uses_mpi_io_) fail("{}: {} must be written through the root", path_.string(), dataset);
  const hdf5::DeflatedChunks chunks(cells);
  const hdf5::Handle properties = without_timestamps(H5P_DATASET_CREATE);
  require(chunks.describe(properties), "compress " + dataset);
  const hdf5::Handle created(holds_file()
                                 ? H5Dcreate2(file_, dataset.c_str(), H5T_NATIVE_FLOAT,
                                              hdf5::make_space(zyx(cells, cells, cells)),
                                              with_parent_groups(), properties, H5P_DEFAULT)
                                 : H5I_INVALID_HID);
  require(!holds_file() || created.valid(), "create " + dataset);
  require(chunks.write(created, box, values, ranks_), "write " + dataset);
  set_text(dataset, "units", units);
}

/// A collective write that meets a full disk hangs in Open MPI, and so does closing the file then.
/// So the space is claimed before HDF5 plans to use it.
void Hdf5Writer::keep_room_for(std::uint64_t bytes) {
  if (!uses_mpi_io_ || !ranks_.is_root() || !holds_file()) return;
  planned_bytes_ += bytes + metadata_bytes_per_call;
  if (planned_bytes_ + spare_bytes <= reserved_bytes_) return;
  reserved_bytes_ = planned_bytes_ + 2 * spare_bytes;
  reserve_space(path_, reserved_bytes_);
}

void Hdf5Writer::require(bool succeeded, const std::string& action, std::uint64_t next_bytes) {
  const int cause = errno;
  ranks_.together([&] {
    if (succeeded) return keep_room_for(next_bytes);
    unlink(temporary_.c_str());  // No destructor follows a failure in the constructor.
    fail("{}: cannot {}: {}; check the free space and permissions, then run again", path_.string(),
         action, cause != 0 ? std::strerror(cause) : "HDF5 reported an error");
  });
  errno = 0;
}

}  // namespace arc
