#pragma once

#include "evolve/model.hpp"

// A model's state by name: the grids of an output, and all that a checkpoint holds.
namespace arc {

void write_output_fields(Model& model, StateWriter& writer);
void save_state(const Model& model, StateWriter& writer);
void restore_state(Model& model, const StateReader& reader);

}  // namespace arc
