#include "lockstep/python/binding/generator.hpp"

#include "lockstep/python/binding/codec.hpp"
#include "lockstep/support/error.hpp"

namespace lockstep::python::detail {
namespace {

thread_local PythonJobs* current_jobs = nullptr;

/// Sends the generator `value`, or else its inbox, and leaves there what it yields or returns.
/// Returns whether it goes on.
bool resume(Node& node, PythonNode& own, py::handle generator, py::object& value) {
  const auto end_step = [](PythonNode* live) { live->end_step(); };
  const std::unique_ptr<PythonNode, decltype(end_step)> live(&own);
  own.begin_step(node);
  if (!value) value = own.inbox();
  PyObject* given = nullptr;
  const PySendResult outcome = PyIter_Send(generator.ptr(), value.ptr(), &given);
  if (outcome == PYGEN_ERROR) throw py::error_already_set();
  value = py::reinterpret_steal<py::object>(given);
  return outcome != PYGEN_RETURN;
}

}  // namespace

Protocol<py::object> run_generator(Node& node, py::object own_node, py::object generator) {
  auto& own = own_node.cast<PythonNode&>();
  py::object value = py::none();
  while (resume(node, own, generator, value)) {
    const py::object yielded = std::move(value);
    if (yielded.is_none()) {
      co_await next_round(node);
    } else if (py::isinstance<Subprotocol>(yielded)) {
      value = co_await yielded.cast<const Subprotocol&>().start(node);
      own.forget_layout();
    } else {
      throw ModelViolation(
          "yield ends the round, and takes no value; send with node.send or node.broadcast, and "
          "call another generator with `yield from`");
    }
  }
  co_return value;
}

const JobKind PythonJobs::kind("python", run, JobKind::Threads::callers);

PythonJobs::PythonJobs(py::handle program, std::function<void()> after_each)
    : program_(program),
      after_each_(std::move(after_each)),
      functions_(py::module_::import("lockstep._jobs").attr("Jobs")()),
      outer_(std::exchange(current_jobs, this)) {}

PythonJobs::~PythonJobs() { current_jobs = outer_; }

Protocol<Bytes> PythonJobs::submit(Node& node, py::handle function, py::handle arguments) {
  const py::bytes input = current_jobs->functions_.attr("input_of")(function, arguments);
  return compute(node, kind, copy_of(bytes_of(std::string_view(input))));
}

Bytes PythonJobs::run(ByteView input, unsigned /*threads*/) {
  const PythonJobs& jobs = *current_jobs;
  return with_traceback(jobs.program_, [&] {
    const py::object result = jobs.functions_.attr("run")(python_bytes(input));
    jobs.after_each_();
    return encode(result);
  });
}

}  // namespace lockstep::python::detail
