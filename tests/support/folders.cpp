#include "support/folders.hpp"

#include <boost/filesystem/operations.hpp>
#include <cstdio>
#include <cstdlib>
#include <fstream>

namespace arc::test {

Path source_dir() {
  return ARC_SOURCE_DIR;
}

Path binary_dir() {
  return ARC_BINARY_DIR;
}

Path shared_file(const std::string& relative) {
  const Path folder = source_dir().parent_path() / "shared";
  if (!fs::is_directory(folder)) skip("there is no " + folder.string());
  return folder / relative;
}

void skip(const std::string& reason) {
  std::fprintf(stderr, "skipped: %s\n", reason.c_str());
  std::_Exit(77);
}

ScratchDir::ScratchDir()
    : path_(fs::temp_directory_path() / fs::unique_path("arc-test-%%%%%%%%%%%%")) {
  fs::create_directories(path_);
}

ScratchDir::~ScratchDir() {
  boost::system::error_code ignored;
  fs::remove_all(path_, ignored);
}

Path ScratchDir::write(const std::string& name, const std::string& contents) const {
  Path file = path_ / name;
  fs::create_directories(file.parent_path());
  std::ofstream(file.string(), std::ios::binary) << contents;
  return file;
}

}  // namespace arc::test
