#include <nanobind/stl/map.h>
#include <nanobind/stl/string.h>
#include <nanobind/stl/vector.h>

#include <array>

#include "bindings.hpp"
#include "report/observations.hpp"

namespace arc::python {

/// The report's data, by the column of the history that they measure.
void bind_observations(nanobind::module_& core) {
  nanobind::class_<Observation>(core, "Observation")
      .def_ro("redshift", &Observation::redshift)
      .def_ro("value", &Observation::value)
      .def_ro("below", &Observation::below)
      .def_ro("above", &Observation::above)
      .def_prop_ro("bound", [](const Observation& point) {
        return std::array{"none", "upper", "lower"}.at(static_cast<std::size_t>(point.bound));
      });
  nanobind::class_<Survey>(core, "Survey")
      .def_ro("citation", &Survey::citation)
      .def_ro("method", &Survey::method)
      .def_ro("points", &Survey::points);
  core.def("surveys", [] {
    return std::map<std::string, std::vector<Survey>>{
        {"x_HI_volume", observed_neutral_fraction()},
        {"gamma_HI_ionized", observed_photoionization_rate()},
        {"temperature_mean_density", observed_temperature()}};
  });
  core.attr("planck_depth") = planck_depth;
  core.attr("planck_depth_error") = planck_depth_error;
  core.attr("planck_citation") = planck_citation;
}

}  // namespace arc::python
