// The parts of the module lockstep._core. python/lockstep/_core.pyi says what each defines.
#pragma once

#include <pybind11/pybind11.h>
#include <pybind11/stl.h>

namespace lockstep::python::detail {

namespace py = pybind11;

void define_errors(py::module_& module);
void define_codec(py::module_& module);
void define_node(py::module_& module);
void define_toolkit(py::module_& module);
void define_covering(py::module_& module);
void define_spanners(py::module_& module);
void define_tables(py::module_& module);
void define_experiments(py::module_& module);

}  // namespace lockstep::python::detail
