// A Python generator as a protocol. It yields None to end a round, or a Subprotocol for a protocol
// of the toolkit, whose result it is then sent. So both languages run the same primitives.
#pragma once

#include "lockstep/python/binding/node.hpp"
#include "lockstep/sim/engine/protocol.hpp"

namespace lockstep::python::detail {

struct Subprotocol {
  ProtocolStart<py::object> start;
};

/// Gives what `generator` returns. `own_node` is the PythonNode that it was made with.
Protocol<py::object> run_generator(Node& node, py::object own_node, py::object generator);

/// Only text can reach the other ranks, so an exception goes on as its traceback.
template <class Work>
auto with_traceback(py::handle program, Work work) {
  try {
    return work();
  } catch (const py::error_already_set& error) {
    if (error.trace()) PyException_SetTraceback(error.value().ptr(), error.trace().ptr());
    throw std::runtime_error(program.attr("_explain")(error.value()).cast<std::string>());
  }
}

/// While one exists, the nodes of `program` can run Python functions as jobs on this thread.
class PythonJobs {
 public:
  /// `after_each` may throw.
  PythonJobs(py::handle program, std::function<void()> after_each);
  PythonJobs(const PythonJobs&) = delete;
  PythonJobs& operator=(const PythonJobs&) = delete;
  ~PythonJobs();

  static Protocol<Bytes> submit(Node& node, py::handle function, py::handle arguments);

 private:
  static Bytes run(ByteView input, unsigned threads);
  static const JobKind kind;

  py::handle program_;
  std::function<void()> after_each_;
  /// A lockstep._jobs.Jobs.
  py::object functions_;
  PythonJobs* outer_;
};

}  // namespace lockstep::python::detail
