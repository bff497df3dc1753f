// Between what Python programs return, and the columns of a run.
#pragma once

#include <set>
#include <string>
#include <vector>

#include "lockstep/algorithms/classic/output.hpp"
#include "lockstep/algorithms/spanners/problem/request.hpp"
#include "lockstep/python/binding/parts.hpp"

namespace lockstep::python::detail {

/// Collective. A result is a dict of cells by the outputs' names, and is null for a node that did
/// not finish. A cell is an int, a Vertex, a float, a str or None, or a dict of those by port.
/// Outputs named in `vertices` are IDs. If no node finished, there is an empty `usual_output`.
void report_outputs(Experiment& experiment, const std::vector<py::object>& results,
                    const std::set<std::string>& vertices, const std::string& usual_output);

/// Collective. `terms` are what this rank's nodes have passed to node.report.
void report_figures(Experiment& experiment, const py::list& terms);

/// For a checker, as lockstep._checkers.checker_arguments takes it.
py::dict in_python(const problems::Output& output);

}  // namespace lockstep::python::detail
