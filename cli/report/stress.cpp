#include "lockstep/cli/report/stress.hpp"

#include <algorithm>
#include <cmath>
#include <queue>

#include "lockstep/sim/graph/adjacency.hpp"
#include "lockstep/sim/support/random.hpp"

namespace lockstep::detail {
namespace {

constexpr std::uint64_t step_budget = 5'000'000;
constexpr std::uint32_t most_failures = 41;
/// Of a path's inner vertices, how many the adversary tries.
constexpr std::size_t most_victims = 4;

class Adversary {
 public:
  Adversary(Graph spanner, bool unit_lengths)
      : spanner_(std::move(spanner)),
        edges_at_(spanner_, Adjacency::Side::out),
        unit_lengths_(unit_lengths),
        distances_(spanner_.vertex_count(), HUGE_VAL),
        parents_(spanner_.vertex_count()) {}

  /// The distance between the edge's ends after 0, 1, ... `failures` failures.
  std::vector<double> attack(const WeightedEdge& edge, std::uint32_t failures) {
    failed_.clear();
    Route route = shortest(edge);
    std::vector<double> lengths = {route.length};
    while (lengths.size() <= failures) {
      std::vector<VertexId> victims = std::move(route.inner);
      victims.resize(std::min(victims.size(), most_victims));
      VertexId best_victim = 0;
      for (const VertexId victim : victims) {
        failed_.push_back(victim);
        if (Route detour = shortest(edge);
            victim == victims.front() || detour.length > route.length) {
          route = std::move(detour);
          best_victim = victim;
        }
        failed_.pop_back();
      }
      if (!victims.empty()) failed_.push_back(best_victim);
      lengths.push_back(route.length);
    }
    return lengths;
  }

  std::uint64_t steps = 0;

 private:
  struct Route {
    double length;
    std::vector<VertexId> inner{};
  };

  Route shortest(const WeightedEdge& edge) {
    using Entry = std::pair<double, VertexId>;
    std::priority_queue<Entry, std::vector<Entry>, std::greater<>> queue;
    // A failed vertex looks as if it were already reached, and so is never entered.
    std::vector<VertexId> touched = failed_;
    touched.push_back(edge.source);
    for (const VertexId vertex : touched) distances_[vertex] = 0;
    for (queue.emplace(0, edge.source); !queue.empty();) {
      const auto [distance, vertex] = queue.top();
      queue.pop();
      if (distance >= distances_[edge.target]) break;
      if (distance > distances_[vertex]) continue;
      steps += 10 + edges_at_[vertex].size();
      for (const auto& [next, via] : edges_at_[vertex]) {
        const double onward = distance + (unit_lengths_ ? 1 : spanner_.edge(via).weight);
        if (onward >= distances_[next]) continue;
        distances_[next] = onward;
        parents_[next] = vertex;
        touched.push_back(next);
        queue.emplace(onward, next);
      }
    }
    Route route{distances_[edge.target]};
    if (std::isfinite(route.length)) {
      for (VertexId vertex = parents_[edge.target]; vertex != edge.source;
           vertex = parents_[vertex]) {
        route.inner.push_back(vertex);
      }
    }
    for (const VertexId vertex : touched) distances_[vertex] = HUGE_VAL;
    return route;
  }

  Graph spanner_;
  Adjacency edges_at_;
  bool unit_lengths_;
  std::vector<VertexId> failed_;
  std::vector<double> distances_;
  std::vector<VertexId> parents_;
};

}  // namespace

Stress stress_test(const Graph& graph, const EdgeSet& kept, const SpannerRequest& request) {
  const std::uint32_t failures = std::min(2 * request.faults + 1, most_failures);
  std::vector<EdgeIndex> left_out;
  for (EdgeIndex edge = 0; edge < graph.edge_count(); ++edge) {
    if (!kept[edge]) left_out.push_back(edge);
  }
  RandomStream(0, "stress").shuffle(left_out);

  Stress stress{std::vector<double>(failures + 1, 1), std::vector<std::uint64_t>(failures + 1)};
  Adversary adversary(graph.subgraph(kept), request.weights_are_costs());
  for (; stress.edges_tried < left_out.size() && adversary.steps < step_budget;
       ++stress.edges_tried) {
    const WeightedEdge& edge = graph.edge(left_out[stress.edges_tried]);
    const std::vector<double> lengths = adversary.attack(edge, failures);
    for (std::uint32_t count = 0; count <= failures; ++count) {
      const double stretch = lengths[count] / (request.weights_are_costs() ? 1 : edge.weight);
      if (std::isinf(lengths[count])) ++stress.cut_apart[count];
      if (std::isfinite(stretch)) stress.worst[count] = std::max(stress.worst[count], stretch);
      // What fewer failures achieve, more can.
      if (count > 0) stress.worst[count] = std::max(stress.worst[count], stress.worst[count - 1]);
    }
  }
  return stress;
}

}  // namespace lockstep::detail
