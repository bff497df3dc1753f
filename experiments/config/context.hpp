// What every call of this library is given.
#pragma once

#include <functional>
#include <string_view>

#include "lockstep/experiments/algorithm/registry.hpp"
#include "lockstep/sim/transport/communicator.hpp"

namespace lockstep::experiments {

/// Calls are collective over `ranks`, and only the root touches files. They print nothing unless
/// `show_progress` is set, and throw InputError on bad input.
struct Context {
  const Registry& registry;
  Communicator ranks{};
  /// Called on the root, as soon as there is something to tell the user.
  std::function<void(std::string_view)> on_note{};
  std::function<void(std::string_view)> on_warning{};
  /// A status line on standard error, during long work.
  bool show_progress = false;
  /// What tells one version of the algorithms from another, so that a sweep reuses only runs of
  /// this one. Without it, a registry with an algorithm of the caller's own has none reused: its
  /// function may hold values that are in no file. See loaded_code_identity().
  std::string code_identity{};

  void note(std::string_view text) const {
    if (on_note && ranks.is_root()) on_note(text);
  }
  void warn(std::string_view text) const {
    if (on_warning && ranks.is_root()) on_warning(text);
  }
  bool shows_progress_here() const { return show_progress && ranks.is_root(); }
};

}  // namespace lockstep::experiments
