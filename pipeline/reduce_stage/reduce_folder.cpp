#include "reduce_stage/reduce_folder.hpp"

#include <unistd.h>

#include <boost/filesystem/operations.hpp>
#include <fstream>
#include <nlohmann/json.hpp>

#include "io/files/durable_file.hpp"
#include "stage/folder_files.hpp"
#include "stage/stage_record.hpp"

namespace arc {

ReduceFolder::ReduceFolder(const StageContext& context)
    : path_(context.folder), ranks_(context.ranks), memory_(path_, ranks_) {}

std::set<std::string> ReduceFolder::listed() const {
  std::set<std::string> names;
  std::ifstream stream(list_file().string());
  for (std::string name; std::getline(stream, name);) names.insert(name);
  for (const FileDigest& file : known_) names.insert(file.path.string());
  // No list can have anything outside its own folder removed.
  std::erase_if(names, [&](const std::string& name) {
    return name.empty() || name.starts_with('/') || name.find("..") != std::string::npos ||
           fs::is_directory(path_ / name);
  });
  return names;
}

void ReduceFolder::write_list(const std::set<std::string>& names) const {
  std::string lines;
  for (const std::string& name : names) lines += name + '\n';
  write_file(list_file(), lines);
}

void ReduceFolder::clear(bool restart) {
  known_ = recorded_files(read_stage_record(path_), "outputs", "");
  const std::set<std::string> names = listed();
  write_list(names);
  create_folder(path_ / work_name(""));
  remove_files({stage_record_file(path_)});

  for (const std::string& name : names) {
    const bool may_serve = name.find('/') != std::string::npos || name.starts_with("light_cone");
    if (restart || !may_serve) remove_files({path_ / name});
    remove_files({partial_name(path_ / name)});
  }
  if (restart) remove_files(files_named(path_ / kept_name(""), "*.cbor"));
  remove_partial_files(path_);
  remove_partial_files(path_ / kept_name(""));
}

Path ReduceFolder::new_file(const std::string& name) {
  wanted_.insert(name);
  Path file = path_ / name;
  ranks_.on_root([&] {
    // Listed first, so that it is not left behind by a run that ends with other products.
    std::ofstream(list_file().string(), std::ios::app) << '\n' + name + '\n';
    create_folder(file.parent_path());
  });
  return file;
}

std::vector<std::string> ReduceFolder::digests(const std::vector<std::string>& names) {
  std::vector<Path> files;
  files.reserve(names.size());
  for (const std::string& name : names) files.push_back(path_ / name);
  std::vector<std::string> found;
  for (const FileDigest& file : memory_.digests(files, known_)) found.push_back(file.digest);
  return found;
}

std::vector<FileDigest> ReduceFolder::digests_in(const Path& folder, const std::vector<Path>& files,
                                                 const std::vector<FileDigest>& recorded) {
  memory_.consult(folder);
  return memory_.digests(files, recorded);
}

std::vector<Path> ReduceFolder::finish(const std::vector<Path>& more) {
  std::vector<Path> results;
  ranks_.on_root([&] {
    for (const Path& file : more) wanted_.insert(file.filename().string());
    std::set<std::string> names = listed();
    for (const Path& file : files_named(path_ / kept_name(""), "*.cbor")) {
      names.insert(kept_name(file.filename().string()));
    }
    boost::system::error_code ignored;
    for (const std::string& name : names) {
      if (!wanted_.contains(name)) remove_files({path_ / name});
      // This takes only a folder that is now empty.
      if (Path(name).has_parent_path()) rmdir((path_ / name).parent_path().c_str());
    }
    fs::remove_all(path_ / "figures-in-progress", ignored);  // of a killed earlier release
    fs::remove_all(path_ / work_name(""), ignored);
    std::erase_if(wanted_, [&](const std::string& name) {
      return name.starts_with(kept_name("")) || !fs::exists(path_ / name);
    });
    write_list(wanted_);
    for (const std::string& name : wanted_) results.push_back(path_ / name);
  });
  return results;
}

}  // namespace arc
