#pragma once

// The parameters that decide a stage's result, free of paths so that files and folders can move.

#include <string>
#include <vector>

#include "manifest/manifest.hpp"

namespace arc {

/// Replaces the paths in a part of a manifest with one fixed word.
void erase_paths(Json& value);

Json ingest_parameters(const Manifest& manifest);

/// "KEY: was OLD, is now NEW" for each key that differs. "10 Myr" and "1e7 yr" do not.
std::vector<std::string> differences(const Json& before, const Json& now);

/// The first few differences, each on an indented line of its own.
std::string as_lines(const std::vector<std::string>& differences);

}  // namespace arc
