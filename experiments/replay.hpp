// Runs a stored run, or a row of a sweep, again, and compares.
#pragma once

#include <filesystem>
#include <optional>
#include <string>
#include <vector>

#include "lockstep/experiments/config/config.hpp"
#include "lockstep/experiments/config/context.hpp"
#include "lockstep/experiments/record/summary.hpp"

namespace lockstep::experiments {

struct ReplayRequest {
  std::filesystem::path directory;
  /// Solve the stored jobs again.
  bool recompute = false;
  /// The name of a vertex whose history is wanted.
  std::optional<std::string> vertex{};
  /// Run only what can influence that vertex, on the root, and compare only its outputs.
  bool cone = false;
  /// For a sweep's directory: the run to repeat, as the column `run` numbers it.
  std::optional<std::uint64_t> row{};
  /// With `row`: these override its settings. `out` keeps the run as a run directory.
  Config settings{};
  /// Replace the run in `out`.
  bool force = false;
};

struct HistoryEntry {
  Round round = 0;
  std::string phase;
  bool sent = false;
  std::string neighbour;
  std::size_t bytes = 0;
  /// In words, by the layout that the program gave.
  std::string content;
  bool lost = false;
  /// None where nodes have no IDs.
  std::optional<VertexId> neighbour_id{};
};

struct Replay {
  /// Where the replay first departs from the record; none if it matches. The same on every rank.
  std::optional<std::string> difference;
  std::uint64_t active_rounds = 0;
  std::uint64_t messages = 0;
  std::string digest;
  /// On the root.
  std::vector<HistoryEntry> history;
  /// If only a cone was run, the vertices in it. The counts and the digest are then not set.
  std::optional<std::uint64_t> cone_vertices{};
  /// If the vertex crashed: the last round in which it could send. It received nothing in that one.
  std::optional<Round> crashed_in{};
  /// On the root: that of the vertex, unless nodes have none.
  std::optional<VertexId> id{};
  /// Of a row's run, if it was kept.
  std::filesystem::path directory{};
};

Replay replay(const Context& context, const ReplayRequest& request);

}  // namespace lockstep::experiments
