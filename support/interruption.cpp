#include "lockstep/support/interruption.hpp"

#include <atomic>
#include <stdexcept>

namespace lockstep::detail {
namespace {

std::atomic<int> interruptibles = 0;
std::atomic<bool> is_stop_requested = false;

}  // namespace

Interruptible::Interruptible() { ++interruptibles; }

Interruptible::~Interruptible() {
  if (--interruptibles == 0) is_stop_requested = false;
}

bool request_stop() { return interruptibles > 0 && !is_stop_requested.exchange(true); }

std::atomic<bool> is_cancelled = false;

void set_cancelled(bool cancelled) { is_cancelled = cancelled; }

void throw_cancelled() { throw std::runtime_error("the work was cancelled"); }

bool stop_requested() { return is_stop_requested.load(std::memory_order_relaxed); }

}  // namespace lockstep::detail
