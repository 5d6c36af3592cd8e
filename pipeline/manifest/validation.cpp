#include "manifest/validation.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <cmath>
#include <map>
#include <nlohmann/json.hpp>
#include <optional>
#include <valijson/schema.hpp>
#include <valijson/schema_parser.hpp>
#include <valijson/validation_results.hpp>
#include <valijson/validator.hpp>

#include "core/errors.hpp"
#include "core/units.hpp"
#include "manifest/messages/expectation.hpp"
#include "manifest/messages/foreign_names.hpp"
#include "manifest/messages/nearest_name.hpp"
#include "manifest/schema.hpp"
#include "manifest/valijson_adapter.hpp"

namespace arc {
namespace {

using Adapter = valijson::adapters::NlohmannJsonAdapter;
using Findings = std::vector<std::string>;

constexpr std::size_t most_findings = 100;

class CompiledSchema {
 public:
  explicit CompiledSchema(const Json& schema) {
    valijson::SchemaParser().populateSchema(Adapter(schema), compiled_);
  }
  bool accepts(const Json& value, valijson::ValidationResults* results = nullptr) const {
    return valijson::Validator().validate(compiled_, Adapter(value), results);
  }

 private:
  valijson::Schema compiled_;
};

std::vector<std::string> member_names(const Json& object) {
  std::vector<std::string> names;
  for (const auto& member : object.items()) names.push_back(member.key());
  return names;
}

bool has_type_of(const Json& value, const Json& form) {
  if (!form.contains("type")) return value.is_primitive();
  return std::ranges::any_of(form["type"], [&](const Json& type) {
    return type == value.type_name() || (type == "integer" && value.is_number());
  });
}

/// Adds the dotted keys under which a name is known in the schema.
void find_homes(const std::string& name, const Json& schema, const std::string& key,
                std::vector<std::string>& homes) {
  if (schema.contains("properties")) {
    if (schema["properties"].contains(name)) homes.push_back(child_key(key, name));
    for (const auto& member : schema["properties"].items()) {
      find_homes(name, member.value(), child_key(key, member.key()), homes);
    }
  }
  for (const Json* form : alternatives(schema)) find_homes(name, *form, key, homes);
}

struct Advice {
  std::string words;
  std::string meant;  ///< the key beside it that was surely meant, if any
};

/// valijson judges each value; the walk is there to say where and why in a user's terms.
class SchemaWalk {
 public:
  explicit SchemaWalk(const Json& top) : top_(top) {}

  void visit(Json& value, const Json& schema, const std::string& key, Findings& found) {
    if (found.size() >= most_findings) return;
    if (const auto forms = alternatives(schema); !forms.empty()) {
      if (!visit_best_form(value, forms, key, found)) note_mismatch(value, schema, key, found);
      return;
    }
    if (value.is_number_float() && schema.contains("type") && schema["type"] == "integer") {
      const double number = value;
      if (number == std::floor(number) && std::abs(number) < 0x1p53) value = std::llround(number);
    }
    if (!own_rules(schema).accepts(value)) {
      note_mismatch(value, schema, key, found);
    } else if (value.is_object()) {
      visit_object(value, schema, key, found);
    } else if (value.is_array() && schema.contains("items") && schema["items"].is_object()) {
      for (std::size_t index = 0; index < value.size(); ++index) {
        visit(value[index], schema["items"], child_key(key, index), found);
      }
    } else if (value.is_string() && schema.contains("x-dimension")) {
      visit_quantity(value, schema, key, found);
    }
  }

 private:
  static void note(Findings& found, const std::string& key, const std::string& cause) {
    found.push_back(key.empty() ? cause : key + ": " + cause);
  }

  static void note_mismatch(const Json& value, const Json& schema, const std::string& key,
                            Findings& found) {
    note(found, key,
         fmt::format("{} is not allowed; give {}", abridged(value), expectation(schema)));
  }

  /// The keywords that concern a value itself and not its members.
  const CompiledSchema& own_rules(const Json& schema) {
    if (const auto known = rules_.find(&schema); known != rules_.end()) return known->second;
    Json own = schema;
    for (const char* keyword : {"properties", "additionalProperties", "required", "dependencies",
                                "items", "oneOf", "anyOf", "allOf", "if", "then", "else"}) {
      own.erase(keyword);
    }
    return rules_.try_emplace(&schema, own).first->second;
  }

  /// Judges the value as the form of its type that it comes closest to. False if there is none.
  bool visit_best_form(Json& value, const std::vector<const Json*>& forms, const std::string& key,
                       Findings& found) {
    std::optional<std::pair<Json, Findings>> best;
    int candidates = 0;
    for (const Json* form : forms) {
      if (!has_type_of(value, *form)) continue;
      ++candidates;
      std::pair<Json, Findings> trial{value, {}};
      visit(trial.first, *form, key, trial.second);
      if (!best || trial.second.size() < best->second.size()) best = std::move(trial);
    }
    if (!best || (candidates > 1 && value.is_primitive() && !best->second.empty())) return false;
    value = std::move(best->first);
    found.insert(found.end(), best->second.begin(), best->second.end());
    return true;
  }

  void visit_object(Json& object, const Json& schema, const std::string& key, Findings& found) {
    static const Json none = Json::object();
    const Json& known = schema.contains("properties") ? schema["properties"] : none;
    const Json& others =
        schema.contains("additionalProperties") ? schema["additionalProperties"] : none;
    std::vector<std::string> misnamed;
    for (const auto& name : member_names(object)) {
      if (!known.contains(name) && others == false) {
        if (found.size() < most_findings) {
          const Advice given = advice(name, known);
          note(found, child_key(key, name), given.words);
          if (!object.contains(given.meant)) misnamed.push_back(given.meant);
        }
        object.erase(name);
      } else if (object[name].is_null()) {
        object.erase(name);
      }
    }
    check_presence(object, schema, key, misnamed, found);
    for (const auto& member : known.items()) {
      if (!object.contains(member.key()) && member.value().contains("default")) {
        object[member.key()] = member.value()["default"];
      }
    }
    for (const auto& member : object.items()) {
      const Json& rules = known.contains(member.key()) ? known[member.key()] : others;
      if (rules.is_object()) visit(member.value(), rules, child_key(key, member.key()), found);
    }
  }

  Advice advice(const std::string& name, const Json& known) const {
    std::vector<std::string> homes;
    if (const auto foreign = foreign_name(name)) {
      const std::string own(foreign->key);
      const std::string remark = foreign->remark.empty() ? "" : " " + std::string(foreign->remark);
      find_homes(own, top_, "", homes);
      if (known.contains(own)) {
        return {fmt::format("unknown key; did you mean \"{}\"?{}", own, remark), own};
      }
      if (!homes.empty()) {
        return {fmt::format("unknown key; in ARC it is {}.{}", fmt::join(homes, " or "), remark)};
      }
    }
    if (name.size() > 2) find_homes(name, top_, "", homes);
    const std::string nearest = nearest_name(name, member_names(known));
    const bool is_slip = is_misspelling(name, nearest);
    const std::string more =
        !homes.empty() ? fmt::format(" (There is also {}.)", homes[0])
        : is_slip      ? ""
                  : fmt::format(" The keys here are {}.", fmt::join(member_names(known), ", "));
    return {fmt::format("unknown key; did you mean \"{}\"?{}", nearest, more),
            is_slip ? nearest : ""};
  }

  /// `misnamed` are the keys that were given under another name.
  static void check_presence(const Json& object, const Json& schema, const std::string& key,
                             const std::vector<std::string>& misnamed, Findings& found) {
    const auto was_meant = [&](const std::string& name) {
      return std::ranges::count(misnamed, name) > 0;
    };
    for (const std::string name : schema.value("required", Json::array())) {
      if (object.contains(name) || was_meant(name)) continue;
      const Json rules = schema.value("properties", Json::object()).value(name, Json::object());
      note(found, child_key(key, name), "this key is missing; give " + expectation(rules));
    }
    std::vector<std::string> rivals;
    for (const Json& branch : schema.value("oneOf", Json::array())) {
      if (branch.contains("required")) rivals.push_back(branch["required"][0]);
    }
    const auto given = [&](const std::string& name) { return object.contains(name); };
    if (!rivals.empty() && std::ranges::count_if(rivals, given) != 1 &&
        std::ranges::none_of(rivals, was_meant)) {
      note(found, key, fmt::format("give exactly one of {}", fmt::join(rivals, ", ")));
    }
    const Json dependencies = schema.value("dependencies", Json::object());
    for (const auto& rule : dependencies.items()) {
      if (!given(rule.key()) || !rule.value().is_array()) continue;
      for (const std::string name : rule.value()) {
        if (given(name) || was_meant(name)) continue;
        note(found, child_key(key, rule.key()),
             fmt::format("this goes with \"{}\"; add that key, or remove this one", name));
      }
    }
  }

  static void visit_quantity(const Json& value, const Json& schema, const std::string& key,
                             Findings& found) {
    const auto parse = schema.value("x-number-optional", false) ? parse_unit : parse_quantity;
    try {
      const double size =
          parse(value.get<std::string>(), dimension_named(schema.value("x-dimension", "")).value())
              .value;
      if (size <= 0 && schema.value("x-positive", false)) reject("it must be above zero");
      if (size < 0) reject("it must not be negative");
    } catch (const InputError& error) {
      note(found, key, fmt::format("{}: {}", abridged(value), error.what()));
    }
  }

  const Json& top_;
  std::map<const Json*, CompiledSchema> rules_;
};

}  // namespace

void validate_and_complete(Json& document, const Json& schema, const std::string& file,
                           Problems& problems) {
  Findings found;
  SchemaWalk(schema).visit(document, schema, "", found);
  // The whole schema has the last word, for rules that the walk has no words for.
  if (valijson::ValidationResults results;
      found.empty() && !CompiledSchema(schema).accepts(document, &results)) {
    const auto& first = *results.begin();
    found.push_back(fmt::format("{}: {}", fmt::join(first.context, ""), first.description));
  }
  for (const auto& finding : found) problems.add(fmt::format("{}: {}", file, finding));
}

}  // namespace arc
