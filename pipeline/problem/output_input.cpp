#include "problem/output_input.hpp"

#include <fmt/ranges.h>

#include <algorithm>

namespace arc {

std::vector<std::string> fields_of_run(const Problem& problem) {
  std::vector<std::string> fields(state_field_names.begin(), state_field_names.end());
  std::erase_if(fields, [&](const std::string& field) {
    return field.starts_with("x_He") ? problem.gas.helium_mass_fraction == 0
                                     : field == "absorber_opacity" && !problem.absorbers;
  });
  return fields;
}

StateStorage read_state_storage(const Manifest& manifest, const Problem& problem) {
  const Entry output = manifest["output"];
  StateStorage storage;
  for (const Entry& field : output["fields"].items()) storage.fields.push_back(field.text());
  const std::vector<std::string> fields = fields_of_run(problem);
  if (std::ranges::none_of(fields, [&](const auto& field) { return storage.stores(field); })) {
    output["fields"].reject("this run has none of these; choose among {}", fmt::join(fields, ", "));
  }
  const Entry digits = output["significant_digits"];
  const Entry compression = output["compression"];
  if (digits) storage.significant_digits = static_cast<int>(digits.integer());
  storage.is_compressed = compression ? compression.text() == "deflate" : static_cast<bool>(digits);
  if (digits && !storage.is_compressed) {
    digits.reject(
        "rounding saves no space without compression; remove this key, or set "
        "output.compression to \"deflate\"");
  }
  return storage;
}

}  // namespace arc
