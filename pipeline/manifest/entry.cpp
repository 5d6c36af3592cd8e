#include "manifest/entry.hpp"

#include <boost/filesystem/operations.hpp>
#include <nlohmann/json.hpp>

#include "manifest/file_patterns.hpp"

namespace arc {
namespace {

/// Adds the entry's place and value to the message of a unit's error.
template <class Read>
auto with_place(const Entry& entry, const Read& read) {
  const std::string text = entry.text();
  try {
    return read(text);
  } catch (const InputError& error) {
    entry.reject("{}: {}", abridged(entry.json()), error.what());
  }
}

/// Where the manifest's relative paths start.
Path base_folder(const ManifestSource& source) {
  const Path own = source.file.parent_path();
  const auto base = source.document->find("base_dir");
  const bool is_given = base != source.document->end() && base->is_string();
  return is_given ? resolve_path(own, base->get<std::string>()) : own;
}

}  // namespace

bool Entry::is_text() const {
  return value_ != nullptr && value_->is_string();
}

bool Entry::is_number() const {
  return value_ != nullptr && value_->is_number();
}

bool Entry::is_list() const {
  return value_ != nullptr && value_->is_array();
}

bool Entry::is_object() const {
  return value_ != nullptr && value_->is_object();
}

Entry Entry::operator[](const std::string& name) const {
  const bool present = is_object() && value_->contains(name);
  return {source_, present ? &value_->at(name) : nullptr, child_key(key_, name)};
}

std::vector<Entry> Entry::items() const {
  if (value_ == nullptr) return {};
  if (!is_list()) return {*this};
  std::vector<Entry> entries;
  for (const Json& item : *value_) {
    entries.emplace_back(source_, &item, child_key(key_, entries.size()));
  }
  return entries;
}

const Json& Entry::checked(bool fits, const char* expected) const {
  if (value_ == nullptr) reject("this key is missing; give {}", expected);
  if (!fits) reject("{} is not allowed; give {}", abridged(*value_), expected);
  return *value_;
}

const Json& Entry::json() const {
  return checked(true, "a value");
}

std::string Entry::text() const {
  return checked(is_text(), "text");
}

double Entry::number() const {
  return checked(is_number(), "a number");
}

std::int64_t Entry::integer() const {
  return checked(is_number() && value_->is_number_integer(), "a whole number");
}

bool Entry::flag() const {
  return checked(value_ != nullptr && value_->is_boolean(), "true or false");
}

std::vector<double> Entry::numbers() const {
  checked(true, "a list of numbers");
  std::vector<double> values;
  for (const Entry& item : items()) values.push_back(item.number());
  return values;
}

Vector3 Entry::vector3() const {
  checked(is_list() && value_->size() == 3, "[x, y, z]");
  const auto values = numbers();
  return {values[0], values[1], values[2]};
}

Quantity Entry::quantity(Dimension dimension) const {
  checked(is_text(), describe(dimension).c_str());
  return with_place(*this, [&](const auto& text) { return parse_quantity(text, dimension); });
}

Quantity Entry::unit(Dimension dimension) const {
  return with_place(*this, [&](const auto& text) { return parse_unit(text, dimension); });
}

double Entry::cgs(Dimension dimension, double h) const {
  const Quantity size = quantity(dimension);
  return with_place(*this, [&](const auto&) { return size.cgs(h); });
}

Path Entry::path() const {
  return resolve_path(base_folder(*source_), text());
}

std::vector<Path> Entry::files() const {
  checked(true, "a path");
  std::vector<Path> all;
  for (const Entry& item : items()) {
    auto matches = matching_files(base_folder(*source_), item.text());
    if (boost::system::error_code error; matches.empty() && fs::is_symlink(source_->file, error)) {
      matches = matching_files(fs::canonical(source_->file, error).parent_path(), item.text());
    }
    if (matches.empty()) {
      item.reject("no file matches {}; paths are relative to {}", item.path().string(),
                  source_->document->contains("base_dir") ? base_folder(*source_).string()
                                                          : "the manifest");
    }
    all.insert(all.end(), matches.begin(), matches.end());
  }
  return all;
}

Path Entry::file() const {
  const auto matches = files();
  if (matches.size() != 1) reject("{} files match; name exactly one", matches.size());
  return matches.front();
}

}  // namespace arc
