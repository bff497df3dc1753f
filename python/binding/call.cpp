#include "lockstep/python/binding/call.hpp"

#include <unistd.h>

#include <csignal>
#include <memory>

#include "lockstep/algorithms/interop/find_spanner.hpp"
#include "lockstep/sim/support/error.hpp"
#include "lockstep/sim/support/interruption.hpp"

namespace lockstep::python::detail {
namespace {

struct sigaction pythons_action;

// Python's own handler runs too, which stops a node program that is stuck in a loop.
void cancel_on_interrupt(int signal) {
  lockstep::detail::set_cancelled(true);
  pythons_action.sa_handler(signal);
}

/// A program that has a handler of its own, or none, has decided what Ctrl-C means.
bool interrupts_this_thread() {
  const py::module_ signal = py::module_::import("signal");
  const py::module_ threading = py::module_::import("threading");
  struct sigaction current {};
  sigaction(SIGINT, nullptr, &current);
  const bool has_handler = current.sa_handler != SIG_DFL && current.sa_handler != SIG_IGN &&
                           (current.sa_flags & SA_SIGINFO) == 0;
  return has_handler && current.sa_handler != cancel_on_interrupt &&
         threading.attr("current_thread")().is(threading.attr("main_thread")()) &&
         signal.attr("getsignal")(SIGINT).is(signal.attr("default_int_handler"));
}

void raise_as(const char* kind, const std::exception& error) {
  const py::object raised =
      py::module_::import("lockstep._errors").attr("from_library")(kind, py::bytes(error.what()));
  PyErr_SetObject(py::type::handle_of(raised).ptr(), raised.ptr());
}

}  // namespace

void call_without_gil(const std::function<void()>& work) {
  const bool listens = interrupts_this_thread();
  if (listens) {
    struct sigaction action {};
    action.sa_handler = cancel_on_interrupt;
    sigaction(SIGINT, nullptr, &pythons_action);
    sigaction(SIGINT, &action, nullptr);
  }
  std::exception_ptr failure;
  try {
    const py::gil_scoped_release unlocked;
    work();
  } catch (...) {
    failure = std::current_exception();
  }
  if (listens) sigaction(SIGINT, &pythons_action, nullptr);
  if (listens && lockstep::detail::is_cancelled.exchange(false)) {
    if (PyErr_CheckSignals() == 0) PyErr_SetNone(PyExc_KeyboardInterrupt);
    throw py::error_already_set();
  }
  if (failure) std::rethrow_exception(failure);
}

void call_on_ranks(const std::function<void(const Communicator&)>& work) {
  call_without_gil([&] {
    auto session = std::make_unique<MpiSession>();
    try {
      work(session->world());
    } catch (...) {
      // The others may wait for this rank. With the session left open, its exit ends them.
      if (!session->all_ranks_failed()) [[maybe_unused]]
        const MpiSession* open = session.release();
      session.reset();
      throw;
    }
  });
}

bool is_on_terminal() { return isatty(STDERR_FILENO) != 0; }

void define_errors(py::module_& /*module*/) {
  py::register_local_exception_translator([](std::exception_ptr failure) {
    try {
      std::rethrow_exception(std::move(failure));
    } catch (const py::builtin_exception&) {
      throw;
    } catch (const InputError& error) {
      raise_as("input", error);
    } catch (const ModelViolation& error) {
      raise_as("model", error);
    } catch (const UnverifiedSpanner& error) {
      raise_as("unverified", error);
    } catch (const std::runtime_error& error) {
      raise_as("other", error);
    }
  });
}

}  // namespace lockstep::python::detail
