#pragma once

#include <nlohmann/json_fwd.hpp>
#include <string>

namespace arc {

/// Only declared here. Include <nlohmann/json.hpp> to look inside one.
using Json = nlohmann::json;

/// Indented and ending in a newline. Bytes that are not UTF-8, as in some paths, are replaced.
std::string pretty(const Json& value);
/// One short line, for a message.
std::string abridged(const Json& value);

/// "a" and "b" give "a.b"; "a" and 0 give "a[0]".
std::string child_key(const std::string& parent, const std::string& name);
std::string child_key(const std::string& parent, std::size_t index);

}  // namespace arc
