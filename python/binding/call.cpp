#include "lockstep/python/binding/call.hpp"

#include <unistd.h>

#include <atomic>
#include <csignal>
#include <memory>

#include "lockstep/algorithms/calls/find_spanner.hpp"
#include "lockstep/support/error.hpp"
#include "lockstep/support/interruption.hpp"

namespace lockstep::python::detail {
namespace {

struct sigaction pythons_action;
std::atomic<unsigned> interrupts = 0;
/// The calls that Ctrl-C would cancel. The GIL guards it.
int listeners = 0;

// Python's own handler runs too, which stops a node program that is stuck in a loop.
void cancel_on_interrupt(int signal) {
  ++interrupts;
  lockstep::detail::set_cancelled(true);
  pythons_action.sa_handler(signal);
}

struct sigaction interrupt_action() {
  struct sigaction current {};
  sigaction(SIGINT, nullptr, &current);
  return current;
}

void start_listening(bool is_main_thread) {
  // The main thread has had its KeyboardInterrupt, and a call that it makes now is wanted.
  if (is_main_thread) lockstep::detail::set_cancelled(false);
  ++listeners;
  const struct sigaction current = interrupt_action();
  if (current.sa_handler == SIG_DFL || current.sa_handler == SIG_IGN ||
      current.sa_handler == cancel_on_interrupt || (current.sa_flags & SA_SIGINFO) != 0) {
    return;
  }
  pythons_action = current;
  struct sigaction action {};
  action.sa_handler = cancel_on_interrupt;
  sigaction(SIGINT, &action, nullptr);
}

void stop_listening() {
  if (--listeners != 0) return;
  if (interrupt_action().sa_handler == cancel_on_interrupt)
    sigaction(SIGINT, &pythons_action, nullptr);
  lockstep::detail::set_cancelled(false);
}

void raise_as(const char* kind, const std::exception& error) {
  const py::object raised =
      py::module_::import("lockstep._errors").attr("from_library")(kind, py::bytes(error.what()));
  PyErr_SetObject(py::type::handle_of(raised).ptr(), raised.ptr());
}

}  // namespace

void call_without_gil(const std::function<void()>& work) {
  const py::object ctrl_c = py::module_::import("lockstep._interrupts").attr("CtrlC")();
  const auto listens = ctrl_c.attr("means_stop").cast<bool>();
  const unsigned interrupts_before = interrupts;
  if (listens) start_listening(ctrl_c.attr("reaches_this_thread").cast<bool>());
  std::exception_ptr failure;
  try {
    const py::gil_scoped_release unlocked;
    work();
  } catch (...) {
    failure = std::current_exception();
  }
  if (listens) stop_listening();
  if (listens && interrupts != interrupts_before) {
    if (PyErr_CheckSignals() == 0) PyErr_SetNone(PyExc_KeyboardInterrupt);
    failure = std::make_exception_ptr(py::error_already_set());
  }
  ctrl_c.attr("give_back")();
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
