#pragma once

#include <string>

#include "io/path.hpp"

namespace arc {

/// The name under which `path` is written until it is whole.
Path partial_name(const Path& path);

/// Syncs `partial_name(path)` to disk and renames it to `path`.
void publish(const Path& path);

/// Writes a whole file so that `path` never holds part of it. Creates missing folders.
void write_file(const Path& path, const std::string& contents);

/// Creates a folder and its parents, or says why it cannot.
void create_folder(const Path& folder);

}  // namespace arc
