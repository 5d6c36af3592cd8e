#include "reduce_stage/kept_parts.hpp"

#include <cstring>
#include <fstream>
#include <nlohmann/json.hpp>
#include <sstream>

#include "core/version.hpp"
#include "io/files/durable_file.hpp"

namespace arc {
namespace {

/// Raise this with any change to what a product keeps, or to the numbers that it gives.
constexpr int parts_revision = 1;

/// Another standard library may give another, which only costs the kept work.
std::string short_hash(std::string_view text) {
  return fmt::format("{:016x}", std::hash<std::string_view>()(text));
}
constexpr std::size_t hash_digits = 16;

std::string key_of(const Basis& basis) {
  return short_hash(Basis(version(), parts_revision, basis.text()).text());
}

/// As bytes, so that every bit returns, that of a NaN too.
template <class T>
Json packed(const std::vector<T>& values) {
  const auto* first = reinterpret_cast<const std::uint8_t*>(values.data());
  return Json::binary(std::vector<std::uint8_t>(first, first + values.size() * sizeof(T)));
}

template <class T>
std::vector<T> unpacked(const Json& stored) {
  const auto& bytes = stored.get_binary();
  std::vector<T> values(bytes.size() / sizeof(T));
  if (!values.empty()) std::memcpy(values.data(), bytes.data(), values.size() * sizeof(T));
  return values;
}

Json stored_part(const Part& part, const Basis& basis) {
  Json stored{{"key", key_of(basis)},
              {"tables", Json::object()},
              {"maps", Json::object()},
              {"numbers", Json::object()},
              {"files", part.files}};
  for (const auto& [name, table] : part.tables) {
    Json& columns = stored["tables"][name] = Json::array();
    for (const EcsvColumn& column : table.columns) {
      columns.push_back(Json::array({column.name, column.unit, column.description, column.kind,
                                     packed(column.values), column.texts}));
    }
  }
  for (const auto& [name, map] : part.maps) {
    stored["maps"][name] = Json::array({map.width, map.height, packed(map.values)});
  }
  for (const auto& [name, values] : part.numbers) stored["numbers"][name] = packed(values);
  return stored;
}

Part restored_part(const Json& stored) {
  using Texts = std::vector<std::string>;
  Part part;
  for (const auto& table : stored.at("tables").items()) {
    auto& columns = part.tables[table.key()].columns;
    for (const Json& column : table.value()) {
      columns.push_back({column[0].get<std::string>(), column[1].get<std::string>(),
                         column[2].get<std::string>(), column[3].get<EcsvColumn::Kind>(),
                         unpacked<double>(column[4]), column[5].get<Texts>()});
    }
  }
  for (const auto& entry : stored.at("maps").items()) {
    const Json& map = entry.value();
    part.maps[entry.key()] = {map[0].get<int>(), map[1].get<int>(), unpacked<float>(map[2])};
  }
  for (const auto& entry : stored.at("numbers").items()) {
    part.numbers[entry.key()] = unpacked<double>(entry.value());
  }
  part.files = stored.at("files").get<Texts>();
  return part;
}

std::string as_cbor(const Json& value) {
  std::string bytes;
  Json::to_cbor(value, bytes);
  return bytes;
}

/// The root's bytes, as JSON on every rank.
Json shared_cbor(std::string bytes, const Communicator& ranks) {
  ranks.broadcast(bytes);
  return bytes.empty() ? Json::object() : Json::from_cbor(bytes);
}

/// Without the checksum at its end; empty if that is wrong.
std::string checked_contents(const Path& path) {
  std::ostringstream stream;
  stream << std::ifstream(path.string(), std::ios::binary).rdbuf();
  const std::string all = stream.str();
  const std::string bytes = all.substr(0, all.size() - std::min(all.size(), hash_digits));
  return all.ends_with(short_hash(bytes)) ? bytes : "";
}

}  // namespace

KeptParts::KeptParts(ReduceFolder& folder, const std::string& stem)
    : folder_(folder), file_(ReduceFolder::kept_name(stem + ".cbor")) {
  const Communicator& ranks = folder.ranks();
  parts_ = std::make_shared<Json>(
      shared_cbor(ranks.is_root() ? checked_contents(folder.path() / file_) : "", ranks));
  folder.adopt(file_);
}

std::optional<Part> KeptParts::find(const std::string& name, const Basis& basis) {
  const auto stored = parts_->find(name);
  const Communicator& ranks = folder_.ranks();
  if (stored == parts_->end()) return {};
  if (ranks.any(ranks.is_root() && stored->value("key", "") != key_of(basis))) return {};
  Part part = restored_part(*stored);
  if (!part.files.empty() && Json(folder_.digests(part.files)) != (*stored)["digests"]) return {};
  for (const std::string& file : part.files) folder_.adopt(file);
  used_.insert(name);
  return part;
}

Part KeptParts::keep(const std::string& name, const Basis& basis, const Part& part) {
  const Communicator& ranks = folder_.ranks();
  Json& stored = (*parts_)[name] =
      shared_cbor(ranks.is_root() ? as_cbor(stored_part(part, basis)) : "", ranks);
  used_.insert(name);
  has_changed_ = true;
  return restored_part(stored);
}

void KeptParts::save() {
  if (!has_changed_) return;
  for (Json& stored : *parts_) {
    if (stored.contains("digests") || stored["files"].empty()) continue;
    stored["digests"] = folder_.digests(stored["files"].get<std::vector<std::string>>());
  }
  folder_.ranks().on_root([&] {
    const std::string bytes = as_cbor(*parts_);
    write_file(folder_.path() / file_, bytes + short_hash(bytes));
  });
  has_changed_ = false;
}

void KeptParts::close() {
  has_changed_ |= std::erase_if(parts_->get_ref<Json::object_t&>(),
                                [&](const auto& part) { return !used_.contains(part.first); }) > 0;
  save();
}

}  // namespace arc
