#include "manifest/schema.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <map>
#include <nlohmann/json.hpp>
#include <numeric>

#include "core/units.hpp"

namespace arc {
namespace {

using SchemaFiles = std::map<std::string, Json>;

/// Keywords beside a $ref, such as its description, replace those of the target.
Json without_references(const Json& node, const std::string& file, const SchemaFiles& files) {
  Json result = node;
  if (node.is_structured()) {
    for (Json& child : result) child = without_references(child, file, files);
  }
  if (!node.is_object() || !node.contains("$ref")) return result;
  const std::string reference = node["$ref"];
  const auto hash = reference.find('#');
  const std::string other = hash == 0 ? file : reference.substr(0, hash);
  Json target = without_references(
      files.at(other).at(Json::json_pointer(reference.substr(hash + 1))), other, files);
  result.erase("$ref");
  target.update(result);
  return target;
}

Json load_manifest_schema() {
  const std::map<std::string, const char*> texts{
#include "embedded_schemas.inc"
  };
  SchemaFiles files;
  for (const auto& [name, text] : texts) files[name] = Json::parse(text);
  const std::string top = "manifest.schema.json";
  Json schema = files.at(top);
  schema.erase("definitions");
  return without_references(schema, top, files);
}

std::string range_in_words(const Json& schema) {
  if (schema.contains("minimum") && schema.contains("maximum")) {
    return fmt::format(" from {} to {}", schema["minimum"].dump(), schema["maximum"].dump());
  }
  std::string words;
  for (const auto& [keyword, phrase] : {std::pair{"minimum", "of at least"},
                                        {"exclusiveMinimum", "above"},
                                        {"maximum", "of at most"},
                                        {"exclusiveMaximum", "below"}}) {
    if (!schema.contains(keyword)) continue;
    words += fmt::format("{} {} {}", words.empty() ? "" : " and", phrase, schema[keyword].dump());
  }
  return words;
}

std::string list_in_words(const Json& schema) {
  const int fewest = schema.value("minItems", 0);
  const int most = schema.value("maxItems", -1);
  if (most < 0) return fewest > 0 ? fmt::format("a list of {} or more", fewest) : "a list";
  return fewest == most ? fmt::format("a list of {}", most)
                        : fmt::format("a list of {} to {}", fewest, most);
}

std::string type_in_words(const std::string& type, const Json& schema) {
  if (type == "integer") return "a whole number" + range_in_words(schema);
  if (type == "number") return "a number" + range_in_words(schema);
  if (type == "boolean") return "true or false";
  if (type == "array") return list_in_words(schema);
  if (type == "object") return "an object {...}";
  if (type != "string") return type;
  const auto dimension = dimension_named(schema.value("x-dimension", ""));
  if (dimension) return describe(*dimension);
  if (schema.contains("pattern")) return "text that matches " + schema["pattern"].dump();
  return schema.contains("minLength") ? "text that is not empty" : "text";
}

/// Edits, where a swap of two neighbours is one.
std::size_t edit_distance(const std::string& a, const std::string& b) {
  std::vector<std::size_t> older(b.size() + 1);
  std::vector<std::size_t> above(b.size() + 1);
  std::vector<std::size_t> row(b.size() + 1);
  std::iota(row.begin(), row.end(), 0);
  for (std::size_t i = 1; i <= a.size(); ++i) {
    older = std::exchange(above, row);
    row[0] = i;
    for (std::size_t j = 1; j <= b.size(); ++j) {
      const bool same = std::tolower(static_cast<unsigned char>(a[i - 1])) ==
                        std::tolower(static_cast<unsigned char>(b[j - 1]));
      row[j] = std::min({above[j] + 1, row[j - 1] + 1, above[j - 1] + (same ? 0 : 1)});
      if (i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1]) {
        row[j] = std::min(row[j], older[j - 2] + 1);
      }
    }
  }
  return row.back();
}

}  // namespace

const Json& manifest_schema() {
  static const Json schema = load_manifest_schema();
  return schema;
}

std::vector<const Json*> alternatives(const Json& schema) {
  std::vector<const Json*> forms;
  for (const char* keyword : {"anyOf", "oneOf"}) {
    if (!schema.contains(keyword)) continue;
    for (const Json& form : schema[keyword]) {
      if (form.contains("type") || form.contains("enum") || form.contains("const")) {
        forms.push_back(&form);
      } else {
        std::ranges::copy(alternatives(form), std::back_inserter(forms));
      }
    }
  }
  return forms;
}

std::string expectation(const Json& schema) {
  std::vector<std::string> forms;
  for (const Json* form : alternatives(schema)) forms.push_back(expectation(*form));
  if (schema.contains("const")) {
    forms.push_back(schema["const"].dump());
  } else if (schema.contains("enum")) {
    for (const Json& choice : schema["enum"]) forms.push_back(choice.dump());
  } else if (forms.empty() && schema.contains("type")) {
    // Iterating over a lone string gives the string.
    for (const Json& type : schema["type"]) forms.push_back(type_in_words(type, schema));
  }
  return fmt::format("{}", fmt::join(forms, " or "));
}

std::string nearest(const std::string& word, const std::vector<std::string>& candidates) {
  const std::string start = word.substr(0, 64);
  // A shortened or lengthened name, such as "helium" or "num_cells", counts as close.
  const auto distance = [&](const std::string& candidate) {
    const bool nested =
        std::min(start.size(), candidate.size()) >= 3 &&
        (candidate.find(start) != std::string::npos || start.find(candidate) != std::string::npos);
    const auto edits = static_cast<double>(edit_distance(start, candidate));
    return nested ? std::min(edits, 2 + edits / 100) : edits;
  };
  const auto best = std::ranges::min_element(candidates, {}, distance);
  return best != candidates.end() ? *best : "";
}

}  // namespace arc
