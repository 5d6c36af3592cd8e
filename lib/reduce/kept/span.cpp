#include "reduce/kept/span.hpp"

namespace arc {

Span::Span(Workplace& place, std::string name, Basis basis, const std::vector<RunOutput>& outputs)
    : place_(place), name_(std::move(name)), basis_(std::move(basis)) {
  for (const RunOutput& output : outputs) basis_.add(output.digest);
  if (auto found = place_.run_parts().find(name_, basis_)) {
    state = std::move(*found);
    taken_ = static_cast<std::size_t>(state.numbers.at("taken").front());
  }
}

bool Span::needs(std::size_t position) {
  if (position < taken_) return false;
  place_.begin(Workplace::Work::spanning_product);
  return true;
}

void Span::advance() {
  ++taken_;
  keep();
}

void Span::save() {
  keep();
  place_.run_parts().save();
}

void Span::start_again() {
  state = {};
  taken_ = 0;
  save();
}

void Span::keep() {
  state.numbers["taken"] = {static_cast<double>(taken_)};
  place_.run_parts().keep(name_, basis_, state);
}

}  // namespace arc
