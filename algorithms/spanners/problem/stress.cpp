#include "lockstep/algorithms/spanners/problem/stress.hpp"

#include <algorithm>
#include <cmath>
#include <queue>

#include "lockstep/graph/adjacency.hpp"
#include "lockstep/support/random.hpp"

namespace lockstep::detail {
namespace {

constexpr std::uint64_t step_budget = 5'000'000;
constexpr std::uint32_t most_failures = 41;
/// Of a path's parts that can fail, how many the adversary tries.
constexpr std::size_t most_victims = 4;

/// An inner vertex or an edge, as the kind of fault says.
using Part = std::uint32_t;

/// A power of two by which lengths are multiplied, so that no sum of them overflows.
double safe_scale(const Graph& graph) {
  const auto is_huge = [](const WeightedEdge& edge) { return edge.weight > 0x1p900; };
  return std::ranges::any_of(graph.edges(), is_huge) ? 0x1p-64 : 1;
}

class Adversary {
 public:
  Adversary(Graph spanner, const SpannerRequest& request, double scale)
      : spanner_(std::move(spanner)),
        edges_at_(spanner_, Adjacency::Side::out),
        unit_lengths_(request.weights_are_costs()),
        scale_(scale),
        edges_fail_(request.fault_kind == FaultKind::edge),
        distances_(spanner_.vertex_count(), HUGE_VAL),
        parents_(spanner_.vertex_count()) {}

  /// The distance between the edge's ends after 0, 1, ... `failures` failures.
  std::vector<double> attack(const WeightedEdge& edge, std::uint32_t failures) {
    failed_.clear();
    Route route = shortest(edge);
    std::vector<double> lengths = {route.length};
    while (lengths.size() <= failures) {
      std::vector<Part> victims = std::move(route.parts);
      victims.resize(std::min(victims.size(), most_victims));
      Part best_victim = 0;
      for (const Part victim : victims) {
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
    std::vector<Part> parts{};
  };

  Route shortest(const WeightedEdge& edge) {
    using Entry = std::pair<double, VertexId>;
    std::priority_queue<Entry, std::vector<Entry>, std::greater<>> queue;
    // A failed vertex looks as if it were already reached, and so is never entered.
    std::vector<VertexId> touched = edges_fail_ ? std::vector<VertexId>() : failed_;
    touched.push_back(edge.source);
    for (const VertexId vertex : touched) distances_[vertex] = 0;
    for (queue.emplace(0, edge.source); !queue.empty();) {
      const auto [distance, vertex] = queue.top();
      queue.pop();
      if (distance + (unit_lengths_ ? 1 : 0) >= distances_[edge.target]) break;
      if (distance > distances_[vertex]) continue;
      steps += 10 + edges_at_[vertex].size();
      for (const auto& [next, via] : edges_at_[vertex]) {
        const double onward = distance + (unit_lengths_ ? 1 : scale_ * spanner_.edge(via).weight);
        if (onward >= distances_[next] || (edges_fail_ && std::ranges::count(failed_, via) != 0))
          continue;
        distances_[next] = onward;
        parents_[next] = {vertex, via};
        touched.push_back(next);
        queue.emplace(onward, next);
      }
    }
    Route route{distances_[edge.target]};
    if (std::isfinite(route.length)) {
      for (VertexId vertex = edge.target; vertex != edge.source;
           vertex = parents_[vertex].neighbour) {
        if (edges_fail_) {
          route.parts.push_back(parents_[vertex].edge);
        } else if (vertex != edge.target) {
          route.parts.push_back(vertex);
        }
      }
    }
    for (const VertexId vertex : touched) distances_[vertex] = HUGE_VAL;
    return route;
  }

  Graph spanner_;
  Adjacency edges_at_;
  bool unit_lengths_;
  double scale_;
  bool edges_fail_;
  std::vector<Part> failed_;
  std::vector<double> distances_;
  std::vector<Adjacency::Entry> parents_;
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
  const double scale = safe_scale(graph);
  Adversary adversary(graph.subgraph(kept), request, scale);
  for (; stress.edges_tried < left_out.size() && adversary.steps < step_budget;
       ++stress.edges_tried) {
    const WeightedEdge& edge = graph.edge(left_out[stress.edges_tried]);
    const std::vector<double> lengths = adversary.attack(edge, failures);
    for (std::uint32_t count = 0; count <= failures; ++count) {
      const auto stretch = lengths[count] / (request.weights_are_costs() ? 1 : scale * edge.weight);
      if (std::isinf(lengths[count])) ++stress.cut_apart[count];
      if (std::isfinite(stretch)) stress.worst[count] = std::max(stress.worst[count], stretch);
      // What fewer failures achieve, more can.
      if (count > 0) stress.worst[count] = std::max(stress.worst[count], stress.worst[count - 1]);
    }
  }
  return stress;
}

}  // namespace lockstep::detail
