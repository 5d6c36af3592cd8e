#include <nanobind/ndarray.h>
#include <nanobind/stl/optional.h>
#include <nanobind/stl/vector.h>

#include <arc/arc.hpp>
#include <array>
#include <optional>
#include <stdexcept>

#include "bindings.hpp"

namespace arc::python {
namespace {

namespace nb = nanobind;

template <class Value>
using Cube = nb::ndarray<Value, nb::ndim<3>, nb::device::cpu>;
using SourceRows = nb::ndarray<const double, nb::shape<-1, 4>, nb::device::cpu>;

/// An array indexed [x, y, z], as the [z][y][x] that the solver takes. In Fortran order that is the
/// array's own memory. With any other strides it is a buffer, which write_back empties into it.
template <class Value>
class SolverGrid {
 public:
  SolverGrid(const Cube<Value>* cube, std::size_t cells) : cube_(cube), cells_(cells) {
    if (cube == nullptr) return;
    bool is_fortran = true;
    for (std::size_t axis = 0, stride = 1; axis < 3; ++axis, stride *= cells) {
      if (cube->shape(axis) != cells) throw std::invalid_argument("a grid has the wrong shape");
      is_fortran = is_fortran && cube->stride(axis) == static_cast<std::int64_t>(stride);
    }
    if (is_fortran) return;
    buffer_.resize(cube->size());
    for_each_pair([](Value& given, double& buffered) { buffered = given; });
  }

  Value* data() {
    if (cube_ == nullptr) return nullptr;
    return buffer_.empty() ? cube_->data() : buffer_.data();
  }

  void write_back() {
    if (!buffer_.empty()) for_each_pair([](Value& given, double& buffered) { given = buffered; });
  }

 private:
  template <class Visit>
  void for_each_pair(Visit visit) {
    const auto view = cube_->view();
    const auto side = static_cast<std::int64_t>(cells_);
    double* buffered = buffer_.data();
    for (std::int64_t z = 0; z < side; ++z) {
      for (std::int64_t y = 0; y < side; ++y) {
        for (std::int64_t x = 0; x < side; ++x) visit(view(x, y, z), *buffered++);
      }
    }
  }

  const Cube<Value>* cube_;
  std::size_t cells_;
  std::vector<double> buffer_;
};

/// Lets Ctrl-C, or any other handler that raises, end the evolution between two steps.
void run_signal_handlers(double /*seconds*/) {
  const nb::gil_scoped_acquire lock;
  if (PyErr_CheckSignals() != 0) throw nb::python_error();
}

class ArraySolver {
 public:
  explicit ArraySolver(const coupling::Settings& settings)
      : solver_(settings), cells_(settings.cells) {}

  coupling::Report evolve(const Cube<const double>& n_h, const Cube<double>& x_hii,
                          const Cube<double>& temperature,
                          const std::optional<Cube<double>>& x_heii,
                          const std::optional<Cube<double>>& x_heiii, const SourceRows& rows,
                          double duration) {
    const nb::gil_scoped_release unlock;
    std::vector<coupling::Source> sources(rows.shape(0));
    for (std::size_t i = 0; i < sources.size(); ++i) {
      sources[i] = {{rows(i, 0), rows(i, 1), rows(i, 2)}, rows(i, 3)};
    }
    using Updated = SolverGrid<double>;
    SolverGrid<const double> density(&n_h, cells_);
    std::array grids{Updated(&x_hii, cells_), Updated(&temperature, cells_),
                     Updated(x_heii ? &*x_heii : nullptr, cells_),
                     Updated(x_heiii ? &*x_heiii : nullptr, cells_)};
    const coupling::Report report = solver_.evolve(
        {density.data(), grids[0].data(), grids[1].data(), grids[2].data(), grids[3].data()},
        sources, duration, run_signal_handlers);
    for (Updated& grid : grids) grid.write_back();
    return report;
  }

 private:
  coupling::Solver solver_;
  std::size_t cells_;
};

}  // namespace

void bind_solver(nanobind::module_& core) {
  using coupling::Report;
  using coupling::Settings;
  nb::class_<coupling::SpectralLine>(core, "SpectralLine").def(nb::init<double, double>());
  nb::class_<Settings>(core, "Settings")
      .def(nb::init<>())
      .def_rw("cells", &Settings::cells)
      .def_rw("box_size", &Settings::box_size)
      .def_rw("periodic", &Settings::periodic)
      .def_rw("helium_mass_fraction", &Settings::helium_mass_fraction)
      .def_rw("isothermal", &Settings::isothermal)
      .def_rw("lines", &Settings::lines)
      .def_rw("blackbody_temperature", &Settings::blackbody_temperature);
  nb::class_<Report>(core, "Report")
      .def_ro("steps", &Report::steps)
      .def_ro("photons_emitted", &Report::photons_emitted)
      .def_ro("photons_used", &Report::photons_used)
      .def_ro("photons_lost", &Report::photons_lost);
  // Without noconvert, an array of another type would be copied, and the copy updated.
  nb::class_<ArraySolver>(core, "Solver")
      .def(nb::init<const Settings&>())
      .def("evolve", &ArraySolver::evolve, nb::arg("n_H").noconvert(), nb::arg("x_HII").noconvert(),
           nb::arg("temperature").noconvert(), nb::arg("x_HeII").noconvert().none(),
           nb::arg("x_HeIII").noconvert().none(), nb::arg("sources"), nb::arg("duration"));
}

}  // namespace arc::python
