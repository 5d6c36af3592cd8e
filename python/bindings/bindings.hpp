#pragma once

#include <nanobind/nanobind.h>

namespace arc::python {

void bind_solver(nanobind::module_& core);
void bind_observations(nanobind::module_& core);

}  // namespace arc::python
