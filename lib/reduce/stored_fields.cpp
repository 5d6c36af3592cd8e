#include "reduce/stored_fields.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>

namespace arc {
namespace {

std::size_t field_place(const std::string& field) {
  return std::ranges::find(state_field_names, field) - state_field_names.begin();
}

/// Empty unless `field` is one of hydrogen's two fractions.
std::string other_fraction(const std::string& field) {
  return field == "x_HI" ? "x_HII" : field == "x_HII" ? "x_HI" : "";
}

using FieldNames = std::vector<std::string>;

class ProductCheck {
 public:
  ProductCheck(const StoredFields& fields, std::string skips)
      : fields_(fields), skips_(std::move(skips)) {}

  /// `given` may be derived, and `stored` may not.
  void require(bool& wanted, const std::string& product, FieldNames given, FieldNames stored = {}) {
    std::erase_if(given, [&](const auto& field) { return fields_.gives(field); });
    std::erase_if(stored, [&](const auto& field) { return fields_.stores(field); });
    given.insert(given.end(), stored.begin(), stored.end());
    if (!wanted || given.empty()) return;
    wanted = false;
    notes.push_back(fmt::format("{} {}: that needs {} in the state files (output.fields).", skips_,
                                product, fmt::join(given, " and ")));
  }
  /// For part of a product.
  void mention(bool wanted, const std::string& part, FieldNames given, FieldNames stored = {}) {
    require(wanted, part, std::move(given), std::move(stored));
  }

  std::vector<std::string> notes;

 private:
  const StoredFields& fields_;
  std::string skips_;
};

void limit_cosmological(ProductCheck& check, ReduceOptions& options, const StoredFields& fields) {
  ObservableOptions& observed = options.observables;
  const FieldNames signal{"n_H", "x_HI"};
  check.mention(true, "the 21-cm signal of each output, and its power spectrum", signal);
  check.require(options.light_cone, "the light cones", signal);
  check.require(observed.spin_temperature, "the spin temperature", signal);
  check.require(observed.redshift_space, "the 21-cm signal in redshift space", signal);
  check.require(observed.signal_boxes, "the boxes of the 21-cm signal", signal);
  check.require(observed.damping_wings, "the damping wings", signal);
  const char* temperature = fields.stores("temperature") ? "temperature" : "temperature_HII";
  check.require(observed.forest, "the forest", {}, {"n_H", "x_HI", temperature});
  check.require(observed.ksz, "the kinetic SZ effect", {"n_H", "x_HII", "x_HeII", "x_HeIII"});
}

}  // namespace

void StoredFields::add_file(const std::vector<std::string>& omitted, int significant_digits) {
  for (const std::string& field : omitted) {
    if (field_place(field) < omitted_.size()) omitted_.set(field_place(field));
  }
  is_coarse_ |= significant_digits > 0 && significant_digits < fewest_digits_to_derive;
}

void StoredFields::add_file(const StateFileReader& file) {
  add_file(file.omitted_fields(), file.significant_digits());
}

bool StoredFields::stores(const std::string& field) const {
  return !omitted_.test(field_place(field));
}

bool StoredFields::gives(const std::string& field) const {
  const std::string other = other_fraction(field);
  return stores(field) || (!other.empty() && stores(other) && !is_coarse_);
}

std::string StoredFields::summary() const {
  return fmt::format("{} {} {}", omitted_.to_string(), gives("x_HI"), gives("x_HII"));
}

std::vector<float> read_field(const StateFileReader& file, const std::string& field,
                              const Box& box) {
  const std::string other = other_fraction(field);
  if (other.empty() || file.has(field) || !file.has(other)) return file.grid(field, box);
  std::vector<float> values = file.grid(other, box);
  for (float& value : values) value = std::max(1 - value, 0.0F);
  return values;
}

std::vector<std::string> limit_to_fields(ReduceOptions& options, const StoredFields& fields,
                                         bool cosmological, const std::string& skips) {
  ProductCheck check(fields, skips);
  for (const std::string field : {"x_HI", "x_HII"}) {
    if (fields.stores(field) || !fields.gives(field)) continue;
    check.notes.push_back(
        fmt::format("{} is not stored, so it is taken as 1 - {}, which loses its "
                    "smallest values.",
                    field, other_fraction(field)));
  }
  check.require(options.histograms, "the histograms", {"n_H"});
  for (const std::string field : {"x_HI", "temperature", "gamma_HI"}) {
    check.mention(options.histograms, "the histogram of " + field, {}, {field});
  }
  for (const std::string field : {"n_H", "x_HI", "x_HII", "temperature"}) {
    check.mention(true, "the means, profiles and slices of " + field, {field});
  }
  check.require(options.phase_plane, "the temperature-density plane", {"n_H", "temperature"});
  check.require(options.bubbles, "the bubble sizes", {"x_HII"});
  check.mention(options.power_spectra, "the power spectrum of x_HII", {"x_HII"});
  check.require(options.c2ray, "the C2-Ray files", {"x_HII"});
  check.mention(options.c2ray, "the C2-Ray files of helium", {"x_HeII", "x_HeIII"});
  check.require(options.observables.mean_free_path, "the mean free path", {"x_HII"},
                {"n_H", "x_HI", "absorber_opacity"});
  if (cosmological) limit_cosmological(check, options, fields);
  return std::move(check.notes);
}

}  // namespace arc
