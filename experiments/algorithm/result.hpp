// What one run gave, under the user's names.
#pragma once

#include <algorithm>
#include <memory>
#include <nlohmann/json_fwd.hpp>
#include <optional>
#include <string>
#include <vector>

#include "lockstep/experiments/algorithm/findings.hpp"
#include "lockstep/experiments/input/edge_terms.hpp"
#include "lockstep/experiments/input/links.hpp"
#include "lockstep/experiments/settings/settings.hpp"
#include "lockstep/sim/engine/faults.hpp"
#include "lockstep/sim/engine/observer.hpp"
#include "lockstep/sim/engine/statistics.hpp"
#include "lockstep/sim/shard/shard.hpp"
#include "lockstep/support/progress.hpp"

namespace lockstep::detail {
class JobStore;
}

namespace lockstep::experiments {

enum class Validity : std::uint8_t { valid, invalid, unknown };

/// What a checker found. It is the same on every rank.
struct Check {
  Validity validity = Validity::valid;
  /// In words: the witness of an invalid output, or why the check is not complete.
  std::string reason{};
  /// On the root: what the checker measured, for Problem::add_figures.
  std::shared_ptr<const nlohmann::ordered_json> figures{};
  /// What limits the verdict, such as "in hops".
  std::string scope{};
  /// On the root: the vertices that the witness is about, which the report marks.
  std::vector<VertexId> witness{};
};

/// Of the rounds that had passed when each vertex fixed its output.
struct Decisions {
  double mean = 0;
  double median = 0;
  Round max = 0;
  /// By LocalIndex.
  VertexColumn rounds;
  /// The vertices whose call of decide() could not be checked, and so does not count.
  std::uint64_t unconfirmed = 0;
};

/// What a checker began beside the run, because it does not depend on the output. Dropping it gives
/// that work up.
struct HeadStart {
  virtual ~HeadStart() = default;
};

struct Result {
  /// With the derived constants filled in.
  Settings settings;
  Statistics statistics;
  /// Part of the work was done outside the model, so there is no round count for the whole.
  bool sequential = false;
  Findings findings;
  /// The edges that the algorithm chose, if its output is a subgraph.
  std::optional<Shard> subgraph;
  /// Set if they were chosen among these. The subgraph then has the lightest between each two ends.
  std::optional<Links> links;
  /// For the checker: the terms of the graph's edges, its head start on the root, and where the
  /// results of its own jobs go.
  std::optional<lockstep::detail::EdgeTerms> terms;
  HeadStart* head_start = nullptr;
  lockstep::detail::JobStore* job_store = nullptr;
  /// None if the algorithm names no problem, or has stalled.
  std::optional<Check> check;
  /// None for a sequential run.
  std::optional<Decisions> decided;
  /// Set if the run had crashes or loss. A vertex that crashed or stalled has no outputs, and no
  /// edge in the subgraph.
  std::optional<faults::Toll> toll;
  /// Covers every message and the subgraph.
  std::uint64_t digest = 0;
  /// The names of the nodes' inputs.
  std::vector<std::string> inputs;
  /// If the problem asks: the nodes' IDs and then their inputs, and the same for ports.
  std::vector<VertexColumn> told_of_vertices;
  std::vector<VertexColumn> told_of_edges;
  /// Whether the algorithm took the run's seed, and so has randomness that its nodes share.
  bool shares_seed = false;

  /// On the root, if RunHooks asked for them.
  std::vector<TracedMessage> trace;
  std::vector<std::vector<VertexId>> senders_by_active_round;
  lockstep::detail::Film film;
  /// For reading the IDs inside traced messages. Empty where every ID is its vertex.
  std::vector<VertexId> vertices_by_id;
  /// Set if the run stopped at a job that a sealed store lacks: the phase that it was in.
  std::optional<std::string> left_record_in_phase;

  /// Of a run on a cone: the vertices that the outputs are for.
  std::optional<Shard> cone;

  /// The simulator's own costs, which do depend on the machine.
  struct Effort {
    double simulate_s = 0;
    double verify_s = 0;
    std::uint64_t bytes_between_ranks = 0;
    std::uint64_t jobs_solved = 0;
    std::uint64_t jobs_reused = 0;
  } effort;
  /// Started with the run.
  lockstep::detail::Stopwatch clock;

  /// On the root, and only with a subgraph.
  std::uint64_t chosen_edge_count() const {
    return links ? std::count(links->chosen.begin(), links->chosen.end(), true)
                 : subgraph.value().edge_count();
  }
  bool has_crashed(VertexId vertex) const { return toll && toll->has_crashed(vertex); }
  bool has_stalled() const { return toll && toll->stalled_vertices != 0; }
};

}  // namespace lockstep::experiments
