#include "core/log_events.hpp"

#include <fmt/format.h>

#include <cstdlib>

namespace arc::log {

bool writes_events() {
  const char* format = std::getenv("ARC_LOG_FORMAT");
  return format != nullptr && std::string_view(format) == "json";
}

std::string event(std::string_view kind, std::string_view text, std::string_view more) {
  return fmt::format(R"({{"kind": "{}", "text": {}{}}})", kind, json_string(text), more);
}

std::string json_string(std::string_view text) {
  std::string quoted = "\"";
  for (const char letter : text) {
    const auto code = static_cast<unsigned char>(letter);
    const bool is_special = code < ' ' || letter == '"' || letter == '\\';
    quoted += is_special ? fmt::format("\\u{:04x}", code) : std::string(1, letter);
  }
  return quoted + '"';
}

}  // namespace arc::log
