// The observer's side of a run: it sets node programs going and reports what they found.
#pragma once

#include <functional>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "lockstep/algorithms/experiment/findings.hpp"
#include "lockstep/algorithms/kept_edges.hpp"
#include "lockstep/algorithms/spanner_request.hpp"
#include "lockstep/sim/config/settings.hpp"
#include "lockstep/sim/engine/simulation.hpp"
#include "lockstep/sim/shard/load_shard.hpp"

namespace lockstep {

class Registry;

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
};

/// An algorithm's function runs on every rank with one of these, and all calls are collective. It
/// should refuse its input and derive its settings before it first asks for simulation(), since
/// that is when the run directory is made.
class Experiment {
 public:
  Experiment(const LoadedGraph& graph, Settings settings, const Registry& registry, RunHooks hooks);

  const Shard& graph() const { return graph_.shard; }
  const GraphShape& shape() const { return graph().shape(); }
  const Communicator& ranks() const { return graph().ranks(); }
  const Registry& registry() const { return registry_; }
  Settings& settings() { return settings_; }
  std::uint64_t seed() const { return settings_.whole("seed"); }
  SpannerRequest request() const;

  /// Throws InputError if there is none.
  VertexId vertex_named(std::string_view name) const;

  Simulation& simulation();
  Round rounds_so_far() { return simulation().engine().rounds(); }

  /// For sequential algorithms: gathers the graph, and takes the spanner that `build` finds on the
  /// root.
  void build_on_root(const std::function<EdgeSet(const Graph&)>& build);
  /// For them too: a job whose input and result are the root's.
  Bytes compute_on_root(const JobKind& kind, Bytes input);

  /// The spanner is every edge that either end keeps.
  void set_spanner(std::vector<KeptEdges> kept);
  const std::optional<Shard>& spanner() const { return spanner_; }
  std::optional<Shard> take_spanner() { return std::exchange(spanner_, std::nullopt); }
  /// The spanner as node programs take it: what each local vertex has of it.
  std::vector<KeptEdges> kept_edges() const;

  /// A column of vertices.csv. `output` gives a result's integer, or an optional one.
  template <class Result, class Output>
  void report_vertices(std::string name, const std::vector<Result>& results, Output output,
                       VertexColumn::Kind kind = VertexColumn::Kind::number) {
    VertexColumn column{std::move(name), kind, {}};
    column.values.reserve(results.size());
    for (const Result& result : results) column.values.emplace_back(std::invoke(output, result));
    findings_.columns.push_back(std::move(column));
  }

  /// A figure for summary.json and a sweep's results.csv. Every rank must give the same.
  void report(std::string name, double value) {
    findings_.metrics.emplace_back(std::move(name), value);
  }
  void report_bound(Bound bound) { findings_.bounds.push_back(std::move(bound)); }
  void report_lp(LpFigures figures) { findings_.lp = figures; }
  void note(std::string text);

  Findings& findings() { return findings_; }
  bool started() const { return simulation_.has_value(); }
  /// Whether part of the work was done outside the model, so that the rounds do not cover it all.
  bool sequential() const { return sequential_; }

 private:
  const LoadedGraph& graph_;
  Settings settings_;
  const Registry& registry_;
  RunHooks hooks_;
  std::optional<Simulation> simulation_;
  std::optional<Shard> spanner_;
  Findings findings_;
  bool sequential_ = false;
};

/// Collective. Throws InputError if no vertex has the name.
VertexId find_vertex(const LoadedGraph& graph, std::string_view name);

/// The stretch, faults and fault kind in `settings`.
SpannerRequest request_from(const Settings& settings);

}  // namespace lockstep
