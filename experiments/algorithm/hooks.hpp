#pragma once

#include <functional>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "lockstep/experiments/settings/settings.hpp"
#include "lockstep/sim/engine/options.hpp"
#include "lockstep/support/progress.hpp"

namespace lockstep {

namespace detail {

class Audit;
struct CheckpointFile;

/// For a graph whose shard holds only the cone of a vertex.
struct ConeTerms {
  /// By LocalIndex: the last round after which a node steps.
  std::vector<std::uint64_t> last_rounds;
  /// The whole graph's, if nodes are told it.
  std::optional<std::uint32_t> max_degree;
};

}  // namespace detail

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
  /// Called by an algorithm whose searches may be asked to stop early from now on.
  std::function<void()> on_searching{};
  /// The result is then for those vertices that halt within the cone, and is not checked.
  std::optional<detail::ConeTerms> cone{};
  /// Checks every step. Its rehearsal's output is not checked.
  detail::Audit* audit = nullptr;
  bool record_film = false;
  const detail::CheckpointFile* checkpoint_file = nullptr;
  /// A time limit counts from when this was started.
  detail::Stopwatch clock{};
};

}  // namespace lockstep
