#include "io/hdf5/hdf5_statements.hpp"

#include <algorithm>

#include "core/errors.hpp"
#include "io/hdf5/hdf5_handle.hpp"
#include "io/hdf5/hdf5_texts.hpp"
#include "io/text/text_fields.hpp"

namespace arc {
namespace {

using Attributes = std::map<std::string, std::string>;

std::optional<double> first_number(const Attributes& attributes,
                                   std::initializer_list<const char*> names) {
  for (const char* name : names) {
    if (attributes.contains(name)) return parse_number(attributes.at(name));
  }
  return {};
}

}  // namespace

Attributes hdf5_attributes(const Hdf5Reader& file, const std::string& object) {
  const auto collect = [](hid_t owner, const char* name, const H5A_info_t*, void* all) -> herr_t {
    const auto texts = hdf5::attribute_texts(owner, name);
    if (!texts.empty() && std::ranges::count(texts, texts[0]) == std::ssize(texts)) {
      static_cast<Attributes*>(all)->try_emplace(lower_case(name), trim_blanks(texts[0]));
    }
    return 0;
  };
  Attributes attributes;
  H5Aiterate_by_name(file.handle(), object.c_str(), H5_INDEX_NAME, H5_ITER_INC, nullptr, collect,
                     &attributes, H5P_DEFAULT);
  return attributes;
}

Statements hdf5_statements(const Hdf5Reader& file, const std::string& dataset) {
  Statements statements;
  const std::string group = dataset.substr(0, dataset.rfind('/') + 1);
  for (const char* object : {dataset.c_str(), group.c_str(), "/", "/Header", "/header",
                             "/Cosmology", "/cosmology", "/Parameters", "/Units"}) {
    const Attributes attributes = hdf5_attributes(file, object);
    // It is more exact than a scale factor beside it.
    if (attributes.contains("redshift")) statements.take("z", attributes.at("redshift"));
    for (const auto& [name, value] : attributes) statements.take(name, value);
  }
  return statements;
}

StatedUnit hdf5_unit(const Hdf5Reader& file, const std::string& dataset,
                     std::optional<Dimension> dimension) {
  const Attributes attributes = hdf5_attributes(file, dataset);
  for (const char* name : {"units", "unit"}) {
    if (attributes.contains(name)) return stated_unit(attributes.at(name));
  }
  const auto cgs = first_number(
      attributes, {"to_cgs", "cgsconversionfactor",
                   "conversion factor to cgs (not including cosmological corrections)"});
  if (!cgs || !(*cgs > 0) || !dimension) return {};
  const auto h = first_number(attributes, {"h_scaling", "h-scale-exponent", "h-scale exponent"});
  const auto a = first_number(attributes, {"a_scaling", "aexp-scale-exponent", "a-scale exponent"});
  const bool is_length = dimension == Dimension::length;
  return {fmt::format("{} {} h^{}{}", *cgs, is_length ? "cm" : "g", h.value_or(0),
                      is_length && a == 0.0 ? " proper" : "")};
}

}  // namespace arc
