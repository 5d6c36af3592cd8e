#include "manifest/manifest.hpp"

#include <algorithm>
#include <boost/filesystem/operations.hpp>
#include <nlohmann/json.hpp>

#include "core/errors.hpp"
#include "io/text/text_lines.hpp"
#include "manifest/document.hpp"
#include "manifest/redshift_list.hpp"
#include "manifest/schema.hpp"
#include "manifest/setting.hpp"
#include "manifest/validation.hpp"

namespace arc {
namespace {

std::string manifest_text(const Path& file) {
  boost::system::error_code ignored;
  if (fs::is_directory(file, ignored)) {
    reject("{}: is a folder; name the run's manifest, which is a JSON file", file.string());
  }
  return read_text(file, largest_manifest_bytes);
}

/// Returns their keys, with those that are required and missing.
std::vector<std::string> drop_faulty_sections(Json& document) {
  const Json& schema = manifest_schema();
  std::vector<std::string> lost;
  for (const auto& section : schema["properties"].items()) {
    if (!document.contains(section.key())) continue;
    Problems problems;
    validate_and_complete(document[section.key()], section.value(), "", problems);
    if (problems.messages().empty()) continue;
    document.erase(section.key());
    lost.push_back(section.key());
  }
  for (const std::string key : schema["required"]) {
    if (!document.contains(key)) lost.push_back(key);
  }
  Problems reported_before;
  validate_and_complete(document, schema, "", reported_before);
  return lost;
}

}  // namespace

Manifest::Manifest(const std::string& text, const Path& file,
                   const std::vector<std::string>& settings, Problems& problems) {
  auto document = std::make_shared<Json>(parse_document(text, file.string(), problems));
  if (!document->is_object()) {
    reject("{}: a manifest is a JSON object, {{...}}; `arc-pipeline init DIR` prints one",
           file.string());
  }
  for (const auto& setting : settings) problems.attempt([&] { apply_setting(*document, setting); });
  given_ = std::make_shared<Json>(*document);
  validate_and_complete(*document, manifest_schema(), file.string(), problems);
  if (!problems.messages().empty()) lost_keys_ = drop_faulty_sections(*document);
  source_ = std::make_shared<ManifestSource>(ManifestSource{file, document});
  settings_ = settings;
  const Entry outputs = (*this)["time"]["outputs"];
  if (!outputs.is_text()) return;
  const bool is_read = problems.attempt([&] {
    if (Problems().attempt([&] { outputs.quantity(Dimension::time); })) {
      outputs.reject("times go in a list, as in [{}]", abridged(outputs.json()));
    }
    (*document)["time"]["outputs"] = read_redshift_list(lists_.emplace_back(outputs.file()));
  });
  if (is_read) return;
  (*document)["time"].erase("outputs");
  lost_keys_.emplace_back("time");
}

Manifest Manifest::load(const Path& file, const std::vector<std::string>& settings) {
  return parse(manifest_text(file), file, settings);
}

Manifest Manifest::parse(const std::string& text, const Path& file,
                         const std::vector<std::string>& settings) {
  Problems problems;
  Manifest manifest(text, file, settings, problems);
  problems.reject_if_any();
  return manifest;
}

Manifest Manifest::load_leniently(const Path& file, const std::vector<std::string>& settings,
                                  Problems& problems) {
  return {manifest_text(file), file, settings, problems};
}

bool Manifest::lost_any(const std::vector<std::string>& keys) const {
  return std::ranges::find_first_of(keys, lost_keys_) != keys.end();
}

Manifest Manifest::with_values(const Json& document) const {
  Manifest changed = *this;
  changed.source_ =
      std::make_shared<ManifestSource>(ManifestSource{file(), std::make_shared<Json>(document)});
  return changed;
}

bool Manifest::is_cosmological() const {
  const auto outputs = (*this)["time"]["outputs"].items();
  return outputs.empty() || outputs.front().is_number();
}

}  // namespace arc
