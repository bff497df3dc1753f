#include "lockstep/sim/engine/static_watch.hpp"

#include <algorithm>
#include <cstdlib>
#include <iostream>

#include "lockstep/support/error.hpp"

// The linker's marks in the main program. A shared library may find none.
// NOLINTBEGIN(readability-identifier-naming)
extern "C" [[gnu::weak]] char __executable_start[], __data_start[], _end[];
// NOLINTEND(readability-identifier-naming)

namespace lockstep::detail {
namespace {

std::span<const std::uint64_t> statics_beside([[maybe_unused]] const void* code) {
#ifdef __SANITIZE_ADDRESS__
  return {};
#else
  const auto address = [](const void* pointer) {
    return reinterpret_cast<std::uintptr_t>(pointer);
  };
  if (address(__executable_start) == 0 || address(code) < address(__executable_start) ||
      address(code) >= address(__data_start))
    return {};
  const std::uintptr_t first = address(__data_start) / 8;
  return {reinterpret_cast<const std::uint64_t*>(8 * first), (address(_end) + 7) / 8 - first};
#endif
}

/// The standard streams lie among a program's variables, and printing is no mistake.
bool is_of_a_stream(const void* word) {
  return std::ranges::any_of(
      std::array{&std::cout, &std::cerr, &std::clog}, [&](const std::ostream* stream) {
        return reinterpret_cast<std::uintptr_t>(word) - reinterpret_cast<std::uintptr_t>(stream) <
               sizeof *stream;
      });
}

}  // namespace

StaticWatch::StaticWatch(const void* code)
    : statics_(statics_beside(code)),
      outer_rand_state_(
          initstate(1, reinterpret_cast<char*>(rand_state_.data()), sizeof rand_state_)) {}

StaticWatch::~StaticWatch() { setstate(outer_rand_state_); }

void StaticWatch::refresh() {
  statics_before_.assign(statics_.begin(), statics_.end());
  rand_state_before_ = rand_state_;
}

void StaticWatch::require_unchanged() {
  if (rand_state_ != rand_state_before_) {
    throw Mistake(
        "the step used std::rand, whose draws depend on the order of the nodes; draw from "
        "node.random()");
  }
  if (std::equal(statics_.begin(), statics_.end(), statics_before_.begin())) return;
  // A function's static constant is written once, and the compiler's guard for it then becomes 1.
  bool has_set_a_guard = false;
  bool has_changed = false;
  for (std::size_t word = 0; word < statics_.size(); ++word) {
    if (statics_before_[word] == statics_[word] || is_of_a_stream(&statics_[word])) continue;
    has_changed = true;
    has_set_a_guard |= statics_before_[word] == 0 && statics_[word] == 1;
  }
  if (has_set_a_guard || !has_changed) return refresh();
  throw Mistake(
      "the step changed a static or global variable, which the nodes of a rank share; keep state "
      "in the node's program, and tell others by message");
}

}  // namespace lockstep::detail
