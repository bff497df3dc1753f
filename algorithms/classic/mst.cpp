// A minimum spanning forest by Boruvka's method, in O(n) rounds of CONGEST. The edges so far form
// fragments. In each phase a fragment elects a leader, finds the lightest edge that leaves it, and
// adds that. Ties go by the ends' IDs.
//
// Nodes cannot know how long the highest fragment needs, so a phase gives time to those up to some
// height, which doubles, and higher ones sit it out. After the phase for height h, a fragment is a
// whole component or has over h vertices, so the last is for less than 2n.
#include <bit>
#include <cmath>

#include "lockstep/algorithms/builtin.hpp"
#include "lockstep/algorithms/classic/checkers.hpp"
#include "lockstep/algorithms/classic/textbook.hpp"
#include "lockstep/algorithms/toolkit/tree.hpp"
#include "lockstep/sim/engine/kept_edges.hpp"
#include "lockstep/support/error.hpp"

namespace lockstep {
namespace {

void require_no_directions(bool directed) {
  if (directed) throw InputError("mst is for undirected graphs; add --undirected");
}

struct WayOut {
  double weight = HUGE_VAL;
  Edge ends{faults::silent_neighbour, faults::silent_neighbour};
  Port port{};
};

WayOut lightest_way_out(const Node& node, const toolkit::Cluster& fragment) {
  WayOut best;
  for (const Port port : node.ports()) {
    const VertexId other = fragment.neighbours[raw(port)];
    if (fragment.same_cluster[raw(port)] || other == faults::silent_neighbour) continue;
    const WayOut way{
        node.weight(port), {std::min(node.id(), other), std::max(node.id(), other)}, port};
    if (std::tie(way.weight, way.ends) < std::tie(best.weight, best.ends)) best = way;
  }
  return best;
}

}  // namespace

Protocol<std::set<Port>> textbook::minimum_spanning_forest(Node& node) {
  require_no_directions(node.directed());
  std::set<Port> forest;
  for (std::uint32_t height = 1;; height *= 2) {
    node.show_iteration(std::bit_width(height), "phase");
    const std::optional<toolkit::Cluster> fragment =
        co_await toolkit::elect_leader(node, forest, height);
    const Round end = node.round() + 4 * Round{height} + 1;
    if (fragment) {
      // A weight fills a message, so the edge's ends take a second trip.
      WayOut own = lightest_way_out(node, *fragment);
      const double least = co_await toolkit::tree_min(node, *fragment, own.weight);
      if (least == HUGE_VAL) co_return forest;
      if (own.weight != least) own = {};
      const Edge chosen = co_await toolkit::tree_min(node, *fragment, own.ends);
      if (chosen == own.ends) {
        forest.insert(own.port);
        node.send(own.port, true);
      }
    }
    co_await idle_until(node, end);
    for (const Message message : node.inbox()) forest.insert(message.port());
    for (const Port port : forest) node.show_edge(port, 1, "in the forest");
    if (height >= node.vertex_count()) throw ModelViolation("the fragments have stopped growing");
  }
}

namespace {

void run_mst(Experiment& experiment) {
  require_no_directions(experiment.shape().directed);
  const std::vector<std::set<Port>> forests =
      experiment.simulation().run_protocol(textbook::minimum_spanning_forest);
  experiment.report_edges("in_tree", forests, [](const std::set<Port>& own, Port port) {
    return own.contains(port) ? 1 : 0;
  });

  std::vector<KeptEdges> kept(forests.size());
  std::vector<double> weights;
  const Shard& graph = experiment.graph();
  for (const LocalIndex vertex : graph.vertices()) {
    if (!experiment.has_finished(vertex)) continue;
    for (const Port port : forests[raw(vertex)]) {
      kept[raw(vertex)].keep(port);
      if (graph.id(vertex) < graph.neighbours(vertex)[raw(port)])
        weights.push_back(graph.weight(vertex, port));
    }
  }
  experiment.set_subgraph(std::move(kept));
  experiment.report("tree_edges", static_cast<double>(experiment.ranks().sum(weights.size())));
  experiment.report("tree_weight", detail::sum_over_ranks(experiment, weights));
  const double vertices = std::max<VertexId>(experiment.shape().vertices, 1);
  experiment.report_bound({"rounds", static_cast<double>(experiment.rounds_so_far()),
                           28 * vertices + 5 * std::bit_width(experiment.shape().vertices),
                           "Boruvka, with heights that double: 28 n + 5 log n"});
}

}  // namespace

Algorithm detail::mst_algorithm() {
  return {.name = "mst",
          .summary = "a minimum spanning forest by Boruvka's method, with messages fit for CONGEST",
          .run = run_mst,
          .problem = problems::minimum_spanning_forest()};
}

}  // namespace lockstep
