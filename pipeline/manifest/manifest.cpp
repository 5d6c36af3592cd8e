#include "manifest/manifest.hpp"

#include <boost/filesystem/operations.hpp>
#include <cerrno>
#include <cstring>
#include <fstream>
#include <nlohmann/json.hpp>

#include "manifest/document.hpp"
#include "manifest/schema.hpp"
#include "manifest/validation.hpp"

namespace arc {
namespace {

std::string read_manifest_text(const Path& file) {
  boost::system::error_code ignored;
  if (fs::is_directory(file, ignored)) {
    reject("{}: this is a folder; name the manifest, a JSON file", file.string());
  }
  std::ifstream stream(file.string(), std::ios::binary);
  if (!stream) {
    reject("{}: cannot read the manifest: {}; check the path", file.string(), std::strerror(errno));
  }
  std::string bytes;
  for (std::array<char, 65536> piece{}; stream.read(piece.data(), piece.size()).gcount() > 0;) {
    bytes.append(piece.data(), stream.gcount());
    if (bytes.size() > largest_manifest_bytes) {
      reject("{}: too large for a manifest, whose limit is {} MiB; put long source lists in a table",
             file.string(), largest_manifest_bytes >> 20U);
    }
  }
  return bytes;
}

void drop_faulty_sections(Json& document) {
  const Json& known = manifest_schema()["properties"];
  for (auto section = document.begin(); section != document.end();) {
    Problems problems;
    if (known.contains(section.key())) {
      validate_and_complete(*section, known[section.key()], "", problems);
    }
    section = problems.messages().empty() ? std::next(section) : document.erase(section);
  }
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
  validate_and_complete(*document, manifest_schema(), file.string(), problems);
  if (!problems.messages().empty()) drop_faulty_sections(*document);
  source_ = std::make_shared<ManifestSource>(ManifestSource{file, document});
}

Manifest Manifest::load(const Path& file, const std::vector<std::string>& settings) {
  return parse(read_manifest_text(file), file, settings);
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
  return {read_manifest_text(file), file, settings, problems};
}

bool Manifest::is_cosmological() const {
  const auto outputs = (*this)["time"]["outputs"].items();
  return outputs.empty() || outputs.front().is_number();
}

}  // namespace arc
