// The observer's side of a run: it sets node programs going and reports what they found.
#pragma once

#include <functional>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "lockstep/experiments/algorithm/columns.hpp"
#include "lockstep/experiments/algorithm/hooks.hpp"
#include "lockstep/experiments/algorithm/labelling.hpp"
#include "lockstep/experiments/algorithm/problem.hpp"
#include "lockstep/sim/engine/simulation.hpp"

namespace lockstep {

class Registry;

/// Collective. Throws InputError if no vertex has the name.
VertexId find_vertex(const LoadedGraph& graph, std::string_view name);

}  // namespace lockstep

namespace lockstep::experiments {

/// An algorithm's function runs on every rank with one of these, and all calls are collective. It
/// should refuse its input and derive its settings before it runs its first program, since the run
/// is on record from then on.
class Experiment {
 public:
  Experiment(const LoadedGraph& graph, Settings settings, const Registry& registry, RunHooks hooks);

  const Registry& registry() const { return registry_; }

  /// Under the IDs and ports that nodes see.
  const Shard& graph() const { return labelling_.graph(); }
  const GraphShape& shape() const { return graph().shape(); }
  const Communicator& ranks() const { return graph().ranks(); }
  Settings& settings() { return settings_; }
  const Settings& settings() const { return settings_; }
  /// An algorithm that asks for it is taken to share it between its nodes, and the summary says so.
  std::uint64_t seed() const { return settings_.whole("seed"); }

  /// Its ID. Throws InputError if there is none.
  VertexId vertex_named(std::string_view name) const;
  /// The ID of the vertex whose name comes first.
  VertexId first_vertex() const { return shape().vertices == 0 ? 0 : labelling_.id_of(0); }

  /// Adds to the rounds that the run is known to take. Throws InputError if they pass max_rounds.
  void plan_rounds(Round rounds);
  /// From now on, plan_rounds shows each new total to `check`, which may refuse it.
  void check_plans_by(std::function<void(Round planned)> check) { check_plan_ = std::move(check); }

  /// Whether vertices crash or messages are lost in this run.
  bool has_faults() const { return has_faults_; }
  /// Before simulation(): the vertex with this ID crashes only if the user names it.
  void spare(VertexId id) { spared_ = labelling_.vertex_of(id); }
  /// After a program has run: false for a local vertex that has crashed or stalled. Its result is
  /// whatever it was by then, or a protocol's default one.
  bool has_finished(LocalIndex vertex) {
    return !has_faults() || simulation().has_finished(vertex);
  }

  Simulation& simulation();
  Round rounds_so_far() { return simulation().engine().rounds(); }

  /// For sequential algorithms: gathers the graph, and takes as the subgraph the edges that `build`
  /// finds on the root.
  void build_on_root(const std::function<EdgeSet(const Graph&)>& build);
  /// The same where the output is chosen among links(): `choose` works on those of the root.
  void choose_on_root(const std::function<void(Links&)>& choose);
  /// For them too: a job whose input and result are the root's.
  Bytes compute_on_root(const JobKind& kind, Bytes input);

  /// A column of vertices.csv. `output` gives a result's integer, real number or text, or an
  /// optional one.
  template <class NodeResult, class Output>
  void report_vertices(std::string name, const std::vector<NodeResult>& results, Output output,
                       VertexColumn::Kind kind = VertexColumn::Kind::number) {
    using Value = std::invoke_result_t<Output&, const NodeResult&>;
    VertexColumn column{std::move(name), detail::column_kind<Value>(kind), {}};
    for (const NodeResult& result : results) {
      detail::append_value(column, std::invoke(output, result));
    }
    check_decided_states(results, [&](const NodeResult& state, std::size_t /*place*/) {
      VertexColumn cell{{}, column.kind, {}};
      detail::append_value(cell, std::invoke(output, state));
      return cell;
    });
    findings_.columns.push_back(std::move(column));
  }

  /// A column of edges.csv. `output(result, port)` gives what a node says of one of its edges.
  template <class NodeResult, class Output>
  void report_edges(std::string name, const std::vector<NodeResult>& results, Output output,
                    VertexColumn::Kind kind = VertexColumn::Kind::number) {
    using Value = std::invoke_result_t<Output&, const NodeResult&, Port>;
    VertexColumn column{std::move(name), detail::column_kind<Value>(kind), {}};
    for (const LocalIndex vertex : graph().vertices()) {
      for (const Port port : IndexRange<Port>(graph().degree(vertex))) {
        detail::append_value(column, std::invoke(output, results.at(raw(vertex)), port));
      }
    }
    check_decided_states(results, [&](const NodeResult& state, std::size_t place) {
      VertexColumn cells{{}, column.kind, {}};
      for (const Port port : IndexRange<Port>(graph().degree(static_cast<LocalIndex>(place))))
        detail::append_value(cells, std::invoke(output, state, port));
      return cells;
    });
    findings_.edge_columns.push_back(std::move(column));
  }

  /// The column "cluster", and the clusters' number and largest size. `centre` gives an ID.
  template <class NodeResult, class Centre>
  void report_clusters(const std::vector<NodeResult>& results, Centre centre) {
    report_vertices("cluster", results, centre, VertexColumn::Kind::vertex);
    count_clusters(findings_.columns.back());
  }

  /// A figure for summary.json and a sweep's results.csv. Every rank must give the same.
  void report(std::string name, double value) {
    findings_.metrics.emplace_back(std::move(name), value);
  }
  /// Only where the theorem's hypotheses hold. Crashes and loss meet none, so it is then left out.
  void report_bound(Bound bound) {
    if (!has_faults_) findings_.bounds.push_back(std::move(bound));
  }
  void report_lp(LpFigures figures) { findings_.lp = figures; }
  void note(std::string text);
  /// Tells that the searches from here on end early, with a valid result, if the user asks them to.
  void begin_searching();
  /// Those searches share the time until so many seconds after the run began.
  void limit_searches(double seconds);

  /// `begin` is given the terms under the user's names, and is not called for a replay or for a run
  /// that will not be checked. Returns whether it gave something on any rank.
  bool give_checker_a_head_start(const std::function<std::unique_ptr<HeadStart>(
                                     const lockstep::detail::EdgeTerms&, const RunHooks&)>& begin);

  /// The output is a subgraph: every edge that either end keeps.
  void set_subgraph(std::vector<KeptEdges> kept);
  /// The chosen edges of graph(), with its partition.
  const std::optional<Shard>& subgraph() const { return subgraph_; }
  /// Under the user's names, on the root.
  Graph gather_subgraph() const;

  /// Before set_subgraph: a further program will start from what each node chose itself.
  void remember_own_edges() { remembers_own_edges_ = true; }
  /// What each local vertex knows of the subgraph. If that was asked for, it is only what the
  /// vertex gave set_subgraph, unless the subgraph was built outside the network.
  std::vector<KeptEdges> kept_edges() const;
  /// For an algorithm whose nodes end by telling the other ends what they keep, so that a further
  /// program need not spend a round on it.
  void mark_announced() { announced_ = true; }
  bool announced() const { return announced_ || !own_edges_; }
  /// For an algorithm whose own protocol ends with that further program, so that none follows.
  void mark_final() { is_final_ = true; }
  bool is_final() const { return is_final_; }

  /// The edges' costs, and those that must stay: at first, no costs but the weights, and none.
  const lockstep::detail::EdgeTerms& terms() const {
    return relabelled_terms_ ? *relabelled_terms_ : terms_.value();
  }
  /// Takes them from the settings `cost_key` and `keep`.
  void read_terms();

  /// Set on every rank if graph() does not show all that an output may be chosen from.
  std::optional<Links>& links() { return links_; }
  /// As it was read, under the user's names.
  const LoadedGraph& loaded() const { return loaded_; }

  Findings& findings() { return findings_; }
  bool started() const { return simulation_.has_value(); }
  /// Whether part of the work was done outside the model, so that the rounds do not cover it all.
  bool sequential() const { return sequential_; }

  /// Runs `algorithm`, and checks its output if there is a `problem`. The experiment is spent
  /// afterwards.
  Result perform(const std::function<void(Experiment&)>& algorithm, const Problem* problem);

 private:
  /// If `results` are step programs, each must have had these cells since it called decide().
  template <class NodeResult, class CellsOf>
  void check_decided_states(const std::vector<NodeResult>& results, CellsOf cells_of) {
    const std::type_info* copied = started() ? simulation().copied_program() : nullptr;
    if (copied == nullptr || *copied != typeid(NodeResult)) return;
    ++compared_columns_;
    simulation().check_decisions([&](std::size_t place, const lockstep::detail::Decision& made) {
      const auto& earlier = *static_cast<const NodeResult*>(made.state.get());
      return detail::have_same_cells(cells_of(earlier, place), cells_of(results.at(place), place));
    });
  }

  lockstep::detail::Knowledge knowledge();
  faults::Plan fault_plan() const;
  lockstep::detail::Deadline deadline_for_jobs(Round round);
  void begin_work();
  void leave_the_model();
  void work_on_root(const std::function<void()>& work);
  void count_clusters(const VertexColumn& centres);
  void collect(Result& result);
  void collect_decisions(Result& result);
  void collect_toll(Result& result);
  void collect_told(Result& result) const;
  void restore_names(Result& result) const;

  const LoadedGraph& loaded_;
  Settings settings_;
  const Registry& registry_;
  /// For the observer's own use, which tells no node anything.
  std::uint64_t seed_;
  RunHooks hooks_;
  detail::Labelling labelling_;
  lockstep::detail::Stopwatch clock_;
  Round planned_rounds_ = 0;
  std::function<void(Round)> check_plan_;
  lockstep::detail::Deadline end_of_searches_;
  /// Once searching has begun: the last round that was given time.
  std::optional<Round> searched_until_;
  std::vector<lockstep::detail::Knowledge::Input> inputs_;
  /// What the engine runs on, where graph() is the part of it that is left.
  std::optional<Shard> whole_cone_;
  std::optional<Simulation> simulation_;
  std::optional<Shard> subgraph_;
  std::optional<Links> links_;
  /// Under the user's names, and under the IDs where those differ.
  std::optional<lockstep::detail::EdgeTerms> terms_;
  std::optional<lockstep::detail::EdgeTerms> relabelled_terms_;
  std::optional<std::vector<KeptEdges>> own_edges_;
  std::unique_ptr<HeadStart> head_start_;
  bool remembers_own_edges_ = false;
  bool announced_ = false;
  bool is_final_ = false;
  Findings findings_;
  /// Of the columns, those that were compared with what nodes had when they decided.
  std::size_t compared_columns_ = 0;
  bool sequential_ = false;
  bool has_faults_;
  std::optional<VertexId> spared_;
};

}  // namespace lockstep::experiments

namespace lockstep {
using experiments::Experiment;
}
