#include "reduce/observables/product.hpp"

namespace arc {

std::vector<double> Observatory::history(const std::string& column) const {
  const EcsvColumn* found = reduced.history.find(column);
  return ranks.gather_all(found != nullptr ? found->values : std::vector<double>());
}

std::nullptr_t Observatory::skip(const std::string& product, const std::string& reason) {
  reduced.observed.notes.push_back(fmt::format("Skipped {}: {}.", product, reason));
  return nullptr;
}

Part Observatory::part(const std::string& name, Basis basis, const std::function<Part()>& measure) {
  const RunOutput& output = reduced.outputs[position];
  basis.add(output.digest);
  std::optional<Part> found = place.output_parts().find(name, basis);
  if (!found) {
    place.begin(Workplace::Work::own_results);
    found = place.output_parts().keep(name, basis, measure());
  }
  for (const auto& [stem, table] : found->tables) {
    auto& columns = rows[stem].columns;
    if (columns.empty()) {
      rows[stem] = reduced.labelled(table, stem == "outputs" ? 1 : table.rows(), output);
    } else {
      columns.insert(columns.end(), table.columns.begin(), table.columns.end());
    }
  }
  return std::move(*found);
}

std::string Observatory::velocity_basis(const RunOutput& output) const {
  Basis basis;
  for (const auto& [epoch, share] : velocity_shares(reduced.run(), output, epochs)) {
    basis.add(epoch_digest(*epoch), share);
  }
  return basis.text();
}

std::string Observatory::epoch_digest(const EpochFile& epoch) const {
  return physics.epoch_digests.at(&epoch - epochs.data());
}

void add_scalar(Part& part, const std::string& name, const std::string& unit,
                const std::string& description, double value) {
  part.tables["outputs"].columns.push_back(
      {name, unit, description, EcsvColumn::Kind::real, {value}});
}

}  // namespace arc
