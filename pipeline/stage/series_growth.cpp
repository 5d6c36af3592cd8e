#include "stage/series_growth.hpp"

#include <algorithm>
#include <nlohmann/json.hpp>

namespace arc {
namespace {

bool has_redshift(const std::vector<double>& redshifts, double redshift) {
  return std::ranges::find(redshifts, redshift) != redshifts.end();
}

/// The items of a list of grids or catalogs, without those that `before` lacks.
Json without_new_items(const Json& now, const Json& before) {
  if (!now.is_array() || !before.is_structured()) return now;
  const Json old = before.is_array() ? before : Json::array({before});
  const auto redshift_of = [](const Json& item) {
    return item.contains("redshift") ? item["redshift"] : Json();
  };
  Json kept = Json::array();
  for (const Json& item : now) {
    const auto is_twin = [&](const Json& other) { return redshift_of(other) == redshift_of(item); };
    if (std::any_of(old.begin(), old.end(), is_twin)) kept.push_back(item);
  }
  // Items without a redshift cannot be told apart, which is harmless only if they are alike.
  if (kept.size() > old.size() &&
      std::count(kept.begin(), kept.end(), kept[0]) == std::ssize(kept)) {
    kept = Json(old.size(), kept[0]);
  }
  return before.is_array() || kept.size() != 1 ? kept : kept[0];
}

}  // namespace

std::vector<double> epoch_redshifts(const StageBasis& basis) {
  return basis.parameters->value("epochs", std::vector<double>());
}

std::optional<std::size_t> first_new_epoch(const StageBasis& before, const StageBasis& now) {
  const auto old = epoch_redshifts(before);
  const auto present = epoch_redshifts(now);
  for (std::size_t index = 0; index < present.size(); ++index) {
    if (!has_redshift(old, present[index])) return index;
  }
  return std::nullopt;
}

StageBasis without_new_epochs(const StageBasis& now, const StageBasis& before,
                              const std::vector<int>& epoch_of_input) {
  const auto old = epoch_redshifts(before);
  const auto present = epoch_redshifts(now);
  if (old.empty() || present.empty()) return now;

  auto parameters = std::make_shared<Json>(*now.parameters);
  auto shared = present;
  std::erase_if(shared, [&](double redshift) { return !has_redshift(old, redshift); });
  (*parameters)["epochs"] = shared;
  for (const std::string name : {"/density/grids", "/halos/catalogs", "/density/lpt/redshifts"}) {
    const Json::json_pointer list(name);
    if (!parameters->contains(list) || !before.parameters->contains(list)) continue;
    const Json& earlier = before.parameters->at(list);
    // `epochs` has the redshifts of density.lpt already.
    (*parameters)[list] =
        name.ends_with("redshifts") ? earlier : without_new_items(parameters->at(list), earlier);
  }

  StageBasis basis{parameters, {}, now.defaults};
  for (std::size_t index = 0; index < now.inputs.size(); ++index) {
    const std::size_t place = basis.inputs.size();
    // A catalog may have been listed before its snapshot was.
    const bool was_there =
        place < before.inputs.size() && before.inputs[place].digest == now.inputs[index].digest;
    const bool serves_old_series =
        index >= epoch_of_input.size() ||
        (epoch_of_input[index] >= 0 && has_redshift(old, present.at(epoch_of_input[index])));
    if (was_there || serves_old_series) basis.inputs.push_back(now.inputs[index]);
  }
  return basis;
}

}  // namespace arc
