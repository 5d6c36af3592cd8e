#include "commands/init.hpp"

#include <nlohmann/json.hpp>

#include "ingest_stage/ingest_stage.hpp"
#include "manifest/document.hpp"

namespace arc {

void print_first_manifest(const Invocation& invocation) {
  const std::string text = suggest_manifest(invocation.target);
  if (invocation.settings.empty() && invocation.output_dir.empty()) return fmt::print("{}", text);

  Problems problems;
  Json document = parse_document(text, "init", problems);
  for (const auto& setting : invocation.settings) apply_setting(document, setting);
  if (!invocation.output_dir.empty()) document["output_dir"] = invocation.output_dir;
  fmt::print("{}", pretty(document));
}

}  // namespace arc
