#include "lockstep/algorithms/experiment/experiment.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "lockstep/sim/shard/collect.hpp"
#include "lockstep/sim/support/error.hpp"

namespace lockstep {

VertexId find_vertex(const LoadedGraph& graph, std::string_view name) {
  const Communicator& ranks = graph.shard.ranks();
  const auto found = ranks.is_root() ? graph.names.find(name) : std::nullopt;
  const std::uint64_t successor = ranks.max(found ? *found + std::uint64_t{1} : 0);
  if (successor == 0) throw InputError(fmt::format("the graph has no vertex named '{}'", name));
  return static_cast<VertexId>(successor - 1);
}

SpannerRequest request_from(const Settings& settings) {
  return {settings.real("stretch"), settings.count("faults"),
          settings.text("fault_kind") == "edge" ? FaultKind::edge : FaultKind::vertex};
}

Experiment::Experiment(const LoadedGraph& graph, Settings settings, const Registry& registry,
                       RunHooks hooks)
    : graph_(graph),
      settings_(std::move(settings)),
      registry_(registry),
      hooks_(std::move(hooks)) {}

SpannerRequest Experiment::request() const { return request_from(settings_); }

VertexId Experiment::vertex_named(std::string_view name) const { return find_vertex(graph_, name); }

Simulation& Experiment::simulation() {
  if (simulation_) return *simulation_;
  if (hooks_.on_start) hooks_.on_start(settings_);
  SimulationOptions options;
  options.seed = seed();
  if (settings_.has("max_rounds")) options.max_rounds = settings_.whole("max_rounds");
  if (settings_.text("model") == "congest")
    options.max_message_bytes = settings_.whole("bandwidth");
  options.threads = settings_.count("threads");
  options.watched = hooks_.watched;
  options.record_senders = hooks_.record_senders;
  options.name_of = [&names = graph_.names](VertexId vertex) { return names.name(vertex); };
  options.job_store = hooks_.job_store;
  options.progress = hooks_.progress;
  return simulation_.emplace(graph(), std::move(options));
}

void Experiment::build_on_root(const std::function<EdgeSet(const Graph&)>& build) {
  simulation();
  sequential_ = true;
  const Graph whole = gather_graph(graph());
  EdgePile edges;
  ranks().on_root([&] {
    EdgeSet kept;
    detail::Progress silence;
    (hooks_.progress != nullptr ? *hooks_.progress : silence)
        .show_during("building the spanner", [&] { kept = build(whole); });
    for (EdgeIndex index = 0; index < whole.edge_count(); ++index) {
      if (kept[index]) add_to(edges, whole.edge(index));
    }
  });
  spanner_.emplace(ranks(), shape(), graph().partition(), std::move(edges));
}

Bytes Experiment::compute_on_root(const JobKind& kind, Bytes input) {
  sequential_ = true;
  detail::JobQueue queue;
  if (ranks().is_root()) queue.submit(kind, std::move(input), 0);
  std::vector<Bytes> results = simulation().engine().job_runner().run(queue.take_batch());
  return results.empty() ? Bytes() : std::move(results.front());
}

void Experiment::set_spanner(std::vector<KeptEdges> kept) {
  const Shard& shard = graph();
  EdgePile edges;
  for (const LocalIndex vertex : shard.vertices()) {
    const VertexId id = shard.id(vertex);
    const KeptEdges& own = kept.at(raw(vertex));
    for (const Port port : IndexRange<Port>(shard.degree(vertex))) {
      if (own.arcs(port) == 0) continue;
      const VertexId other = shard.neighbours(vertex)[raw(port)];
      const auto keeps = [&](Arc arc) {
        return own.has({port, arc}) && shard.has(vertex, port, arc);
      };
      if (!shape().directed || keeps(Arc::out))
        add_to(edges, {id, other, shard.weight(vertex, port)});
      if (shape().directed && keeps(Arc::in)) {
        add_to(edges, {other, id, shard.weight(vertex, port, Arc::in)});
      }
    }
  }
  kept = {};
  spanner_.emplace(ranks(), shape(), shard.partition(), std::move(edges));
}

std::vector<KeptEdges> Experiment::kept_edges() const {
  const Shard& spanner = spanner_.value();
  std::vector<KeptEdges> kept(spanner.local_count());
  for (const LocalIndex vertex : spanner.vertices()) {
    const auto all = graph().neighbours(vertex);
    for (const Port port : IndexRange<Port>(spanner.degree(vertex))) {
      const auto found = std::ranges::lower_bound(all, spanner.neighbours(vertex)[raw(port)]);
      const Port graph_port{static_cast<std::uint32_t>(found - all.begin())};
      for (const Arc arc : {Arc::out, Arc::in}) {
        if (spanner.has(vertex, port, arc)) kept[raw(vertex)].keep({graph_port, arc});
      }
    }
  }
  return kept;
}

void Experiment::note(std::string text) {
  if (hooks_.on_note && ranks().is_root()) hooks_.on_note(text);
  findings_.notes.push_back(std::move(text));
}

}  // namespace lockstep
