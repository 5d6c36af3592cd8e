#include "io/hdf5/hdf5_reader.hpp"

#include <algorithm>

#include "core/errors.hpp"
#include "io/files/input_file.hpp"
#include "io/hdf5/hdf5_handle.hpp"
#include "io/hdf5/hdf5_start.hpp"
#include "io/hdf5/hdf5_storage.hpp"

namespace arc {
namespace {

/// Those of the largest grid, 16384^3.
constexpr double most_values_per_read = 0x1p42;
/// HDF5's default. A larger chunk that is not compressed is read in parts.
constexpr std::uint64_t chunk_cache_bytes = std::uint64_t{1} << 20U;

hdf5::Handle open_attribute(hid_t file, const Path& path, const std::string& object,
                            const std::string& name) {
  hdf5::Handle attribute(
      H5Aopen_by_name(file, object.c_str(), name.c_str(), H5P_DEFAULT, H5P_DEFAULT));
  if (!attribute.valid()) {
    reject("{}: {} has no attribute {}; check that this is the right file", path.string(), object,
           name);
  }
  return attribute;
}

hdf5::Handle open_dataset(hid_t file, const Path& path, const std::string& name) {
  hdf5::Handle dataset(H5Dopen2(file, name.c_str(), H5P_DEFAULT));
  if (!dataset.valid()) {
    reject("{}: there is no dataset {}; check that this is the right file", path.string(), name);
  }
  return dataset;
}

}  // namespace

Hdf5Reader::Hdf5Reader(const Path& path) : path_(path) {
  start_hdf5();
  input_file_size(path);
  // The sieve buffer would read 64 kB for each short run of values, most of it for other ranks.
  const hdf5::Handle access(H5Pcreate(H5P_FILE_ACCESS));
  H5Pset_sieve_buf_size(access, 0);
  file_ = H5Fopen(path.c_str(), H5F_ACC_RDONLY, access);
  if (file_ < 0) {
    reject("{}: cannot be opened as HDF5; it is truncated, unreadable or in another format",
           path.string());
  }
}

Hdf5Reader::~Hdf5Reader() {
  H5Fclose(file_);
}

bool Hdf5Reader::is_hdf5(const Path& path) {
  start_hdf5();
  return H5Fis_hdf5(path.c_str()) > 0;
}

bool Hdf5Reader::has(const std::string& object) const {
  return hdf5::Handle(H5Oopen(file_, object.c_str(), H5P_DEFAULT)).valid();
}

bool Hdf5Reader::is_dataset(const std::string& object) const {
  return hdf5::Handle(H5Dopen2(file_, object.c_str(), H5P_DEFAULT)).valid();
}

bool Hdf5Reader::is_group(const std::string& object) const {
  return hdf5::Handle(H5Gopen2(file_, object.c_str(), H5P_DEFAULT)).valid();
}

std::vector<std::string> Hdf5Reader::children(const std::string& group) const {
  std::vector<std::string> names;
  const auto collect = [](hid_t, const char* name, const H5L_info_t*, void* list) -> herr_t {
    static_cast<std::vector<std::string>*>(list)->emplace_back(name);
    return 0;
  };
  if (H5Literate_by_name(file_, group.c_str(), H5_INDEX_NAME, H5_ITER_INC, nullptr, collect, &names,
                         H5P_DEFAULT) < 0) {
    reject("{}: there is no group {}; check that this is the right file", path_.string(), group);
  }
  return names;
}

Shape Hdf5Reader::shape(const std::string& dataset) const {
  const hdf5::Handle space(H5Dget_space(open_dataset(file_, path_, dataset)));
  // Like a scalar, a null dataspace has no axes, but it has no value either.
  return H5Sget_simple_extent_type(space) == H5S_NULL ? Shape{0} : hdf5::extent_of(space);
}

Shape Hdf5Reader::chunk_shape(const std::string& dataset) const {
  const auto stored = open_dataset(file_, path_, dataset);
  const hdf5::Handle properties(H5Dget_create_plist(stored));
  if (H5Pget_layout(properties) != H5D_CHUNKED) return {};
  std::vector<hsize_t> sides(H5S_MAX_RANK);
  sides.resize(std::max(H5Pget_chunk(properties, H5S_MAX_RANK, sides.data()), 0));
  Shape chunk;
  for (const hsize_t side : sides) chunk.push_back(std::max<hsize_t>(side, 1));
  const std::uint64_t bytes = element_count(chunk) * H5Tget_size(hdf5::Handle(H5Dget_type(stored)));
  return H5Pget_nfilters(properties) > 0 || bytes <= chunk_cache_bytes ? chunk : Shape();
}

std::uint64_t Hdf5Reader::chunk_rows(const std::string& dataset) const {
  const Shape chunk = chunk_shape(dataset);
  return chunk.empty() ? 1 : chunk[0];
}

bool Hdf5Reader::has_attribute(const std::string& object, const std::string& name) const {
  return H5Aexists_by_name(file_, object.c_str(), name.c_str(), H5P_DEFAULT) > 0;
}

std::string Hdf5Reader::text_attribute(const std::string& object, const std::string& name) const {
  const auto attribute = open_attribute(file_, path_, object, name);
  const hdf5::Handle type(H5Aget_type(attribute));
  if (H5Tget_class(type) == H5T_STRING && attribute_length(object, name) == 1) {
    if (H5Tis_variable_str(type) > 0) {
      char* stored = nullptr;
      if (H5Aread(attribute, type, &stored) >= 0) {
        std::string text = stored != nullptr ? stored : "";
        H5free_memory(stored);
        return text;
      }
    } else if (std::string text(H5Tget_size(type), '\0');
               H5Aread(attribute, type, text.data()) >= 0) {
      text.resize(std::min(text.find('\0'), text.size()));
      // Fortran pads with spaces.
      if (H5Tget_strpad(type) == H5T_STR_SPACEPAD) text.erase(text.find_last_not_of(' ') + 1);
      return text;
    }
  }
  reject("{}: attribute {} of {} is not one piece of text", path_.string(), name, object);
}

std::size_t Hdf5Reader::attribute_length(const std::string& object, const std::string& name) const {
  const hdf5::Handle space(H5Aget_space(open_attribute(file_, path_, object, name)));
  return std::max<hssize_t>(H5Sget_simple_extent_npoints(space), 0);
}

void Hdf5Reader::read_attribute(const std::string& object, const std::string& name, NumberType type,
                                void* values, std::size_t length) const {
  if (const auto found = attribute_length(object, name); found != length) {
    reject("{}: attribute {} of {} holds {} values, not {}", path_.string(), name, object, found,
           length);
  }
  if (length > 0 &&
      H5Aread(open_attribute(file_, path_, object, name), hdf5::native_type(type), values) < 0) {
    reject("{}: attribute {} of {} is not a number", path_.string(), name, object);
  }
}

void Hdf5Reader::require_block(const std::string& dataset, const Shape& start,
                               const Shape& count) const {
  const Shape extent = shape(dataset);
  bool fits = extent.size() == count.size();
  double values = 1;
  for (std::size_t axis = 0; fits && axis < extent.size(); ++axis) {
    fits = start[axis] <= extent[axis] && count[axis] <= extent[axis] - start[axis];
    values *= static_cast<double>(count[axis]);
  }
  if (!fits) {
    reject("{}: dataset {} is smaller than expected, or has other dimensions", path_.string(),
           dataset);
  }
  if (values > most_values_per_read) {
    reject("{}: dataset {} claims {:.3g} values, more than any memory holds; the file is damaged",
           path_.string(), dataset, values);
  }
}

void Hdf5Reader::read_into(const std::string& dataset, const Shape& start, const Shape& count,
                           NumberType type, void* values) const {
  const auto stored = open_dataset(file_, path_, dataset);
  if (!whole_datasets_.contains(dataset)) hdf5::require_stored_values(stored, path_, dataset);
  whole_datasets_.insert(dataset);
  const hdf5::Handle file_space(H5Dget_space(stored));
  if (hdf5::select_block(file_space, start, count) < 0 ||
      H5Dread(stored, hdf5::native_type(type), hdf5::make_space(count), file_space, H5P_DEFAULT,
              values) < 0) {
    reject(
        "{}: dataset {} cannot be read as numbers from row {}; the file is damaged, or its "
        "compression needs a plug-in (HDF5_PLUGIN_PATH)",
        path_.string(), dataset, start.empty() ? 0 : start[0]);
  }
}

}  // namespace arc
