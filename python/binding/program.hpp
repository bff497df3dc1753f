#pragma once

#include "lockstep/experiments/algorithm/registry.hpp"
#include "lockstep/python/binding/parts.hpp"

namespace lockstep::python::detail {

/// The built-in algorithms, and one for each lockstep.Program. The list must outlive the registry,
/// which can be used and destroyed without the GIL.
Registry registry_with(const py::list& programs);

}  // namespace lockstep::python::detail
