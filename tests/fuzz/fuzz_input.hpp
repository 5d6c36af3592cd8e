#pragma once

#include <unistd.h>

#include <boost/filesystem/operations.hpp>
#include <cstdint>
#include <fstream>
#include <string_view>

#include "core/errors.hpp"
#include "ingest/catalogs/halos.hpp"
#include "ingest/deposit/halo_field.hpp"
#include "ingest/files/recognise.hpp"

namespace arc::fuzz {

/// The fuzzer's bytes as a file, which is removed with this object.
class InputFile {
 public:
  explicit InputFile(std::string_view bytes)
      : path_(fs::temp_directory_path() / fmt::format("arc-fuzz-{}", getpid())) {
    std::ofstream(path_.string(), std::ios::binary) << bytes;
  }
  InputFile(const InputFile&) = delete;
  InputFile& operator=(const InputFile&) = delete;
  ~InputFile() { unlink(path_.c_str()); }

  const Path& path() const { return path_; }

 private:
  Path path_;
};

/// A refusal is a right answer. Any other exception ends the fuzzer.
template <class Work>
void may_refuse(const Work& work) {
  try {
    work();
  } catch (const InputError&) {
    return;
  }
}

inline void read_as_catalog(const Path& path, const ingest::CatalogOptions& options) {
  may_refuse([&] {
    ingest::Catalog catalog{{{path}, {ingest::FileHeader()}}, options};
    catalog.box = 1e4;
    ingest::halo_mass_field(ingest::load_halos(catalog, {}).halos, 3, {});
  });
}

}  // namespace arc::fuzz
