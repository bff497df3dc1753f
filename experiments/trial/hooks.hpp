#pragma once

#include <functional>
#include <optional>
#include <string>
#include <string_view>

#include "lockstep/sim/config/settings.hpp"
#include "lockstep/sim/engine/options.hpp"

namespace lockstep {

/// How the surrounding program takes part in a run. Any member may be left as it is.
struct RunHooks {
  /// Collective. Called once the algorithm has accepted its input, before its work starts.
  std::function<void(const Settings&)> on_start{};
  /// Called on the root, as soon as the algorithm has something to tell the user.
  std::function<void(std::string_view)> on_note{};
  detail::JobStore* job_store = nullptr;
  detail::Progress* progress = nullptr;
  std::optional<VertexId> watched{};
  bool record_senders = false;
  /// On the root: the nodes' inputs as CSV, in place of what the settings name.
  std::optional<std::string> inputs{};
};

}  // namespace lockstep
