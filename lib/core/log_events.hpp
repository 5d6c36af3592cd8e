#pragma once

#include <string>
#include <string_view>

// With ARC_LOG_FORMAT=json, each line on standard error is a JSON object for another program.
namespace arc::log {

bool writes_events();

/// {"kind": KIND, "text": TEXT} on one line. `more` is empty, or further members after a comma.
std::string event(std::string_view kind, std::string_view text, std::string_view more = "");

/// Any text as a JSON string.
std::string json_string(std::string_view text);

}  // namespace arc::log
