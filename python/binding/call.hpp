// How a long call into the libraries is made.
#pragma once

#include <functional>

#include "lockstep/python/binding/parts.hpp"
#include "lockstep/sim/transport/communicator.hpp"

namespace lockstep::python::detail {

/// Runs `work` without the GIL. Ctrl-C cancels it and raises KeyboardInterrupt, unless the program
/// has given it another meaning.
void call_without_gil(const std::function<void()>& work);

/// The same for work of all ranks. MPI starts now, if a launcher has started several.
void call_on_ranks(const std::function<void(const Communicator&)>& work);

/// Whether the user can see a line of progress.
bool is_on_terminal();

}  // namespace lockstep::python::detail
