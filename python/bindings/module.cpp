#include "bindings.hpp"

// NOLINTNEXTLINE(performance-unnecessary-value-param): nanobind's macro
NB_MODULE(_core, core) {
  core.doc() = "The compiled part of arcrt. Use arcrt.Solver and the plots, not this module.";
  core.attr("version") = ARC_VERSION;
  arc::python::bind_solver(core);
  arc::python::bind_observations(core);
}
