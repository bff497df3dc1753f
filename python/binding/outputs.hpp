// Between what Python programs return, and the columns of a run.
#pragma once

#include <set>
#include <string>
#include <vector>

#include "lockstep/algorithms/classic/output.hpp"
#include "lockstep/algorithms/spanners/problem/request.hpp"
#include "lockstep/python/binding/parts.hpp"

namespace lockstep::python::detail {

/// Collective. A result is a dict of int, float, str or None by the outputs' names, and is null for
/// a node that did not finish. Outputs named in `vertices` are IDs. If no node finished, there is
/// an empty `usual_output`.
void report_outputs(Experiment& experiment, const std::vector<py::object>& results,
                    const std::set<std::string>& vertices, const std::string& usual_output);

/// For a checker, by the vertices' names: (neighbours, {output: values}).
py::tuple in_python(const problems::Output& output);

}  // namespace lockstep::python::detail
