#include "lockstep/algorithms/sequential/two_hop/model.hpp"

#include <algorithm>
#include <limits>
#include <numeric>

#include "lockstep/algorithms/sequential/order/edge_order.hpp"
#include "lockstep/algorithms/sequential/paths/ball.hpp"
#include "lockstep/algorithms/sequential/paths/subgraph.hpp"

namespace lockstep::detail {
namespace {

// A dense graph has cubically many paths. Past this many, each demand lists only its first few.
constexpr std::size_t path_allowance = std::size_t{1} << 24;
constexpr std::size_t least_paths_a_demand = 16;

/// The two-hop paths of each demanded edge, as pairs of EdgeIndex, over kept and free edges.
class PathLists {
 public:
  PathLists(const Scope& scope, const EdgeSet& kept)
      : scope_(scope),
        kept_(kept),
        usable_(scope.graph),
        demanded_(scope.graph, scope.demanded),
        ranges_(scope.graph.edge_count()),
        edge_to_(scope.graph.vertex_count(), no_edge) {
    const auto demands = std::count(scope.demanded.begin(), scope.demanded.end(), true);
    quota_ = std::max(path_allowance / static_cast<std::size_t>(demands + 1),
                      least_paths_a_demand + 2 * std::size_t{scope.request.faults});
    // Arcs stand in the order of adding, so a list that is cut short has the likeliest hubs.
    for (const EdgeIndex edge : hubs_first_order(scope.graph)) {
      if (kept[edge] || scope.free[edge]) usable_.add(edge);
    }
    for (VertexId vertex = 0; vertex < scope.graph.vertex_count(); ++vertex) {
      list_at(vertex, forward);
      if (scope.graph.directed()) list_at(vertex, backward);
    }
  }

  std::span<const TwoHopModel::Path> of(EdgeIndex demand) const {
    return std::span(paths_).subspan(ranges_[demand].first, ranges_[demand].second);
  }

 private:
  // Each demand is listed at its end of higher degree, scanning the arcs of the other.
  void list_at(VertexId vertex, Heading heading) {
    const std::span<const HalfEdge> arcs = usable_.arcs(vertex, heading);
    for (const HalfEdge& arc : arcs) edge_to_[arc.head] = arc.edge;
    for (const HalfEdge& demand : demanded_.arcs(vertex, heading)) {
      const std::span<const HalfEdge> far_arcs = usable_.arcs(demand.head, opposite(heading));
      if (std::pair(far_arcs.size(), demand.head) < std::pair(arcs.size(), vertex)) {
        list(demand.edge, far_arcs);
      }
    }
    for (const HalfEdge& arc : arcs) edge_to_[arc.head] = no_edge;
  }

  void list(EdgeIndex demand, std::span<const HalfEdge> far_arcs) {
    const std::size_t first = paths_.size();
    std::size_t kept_paths = 0;
    for (const HalfEdge& arc : far_arcs) {
      const EdgeIndex near = edge_to_[arc.head];
      if (near == no_edge) continue;
      const bool full = paths_.size() - first >= quota_;
      if (full && kept_paths > scope_.request.faults) break;
      // The paths that satisfy the demand now are listed in any case.
      const bool is_kept = kept_[near] && kept_[arc.edge];
      if (is_kept) ++kept_paths;
      if (is_kept || !full) paths_.push_back({near, arc.edge});
    }
    ranges_[demand] = {first, paths_.size() - first};
  }

  const Scope& scope_;
  const EdgeSet& kept_;
  Subgraph usable_;
  Subgraph demanded_;
  std::size_t quota_ = 0;
  std::vector<TwoHopModel::Path> paths_;
  std::vector<std::pair<std::size_t, std::size_t>> ranges_;
  std::vector<EdgeIndex> edge_to_;
};

/// The edges breadth first. Numbered so, those that share paths lie close in memory.
std::vector<EdgeIndex> nearby_order(const Graph& graph, EdgeSet edges) {
  const Subgraph subgraph(graph, edges);
  std::vector<EdgeIndex> order;
  Ball ball(graph.vertex_count(), true);
  for (VertexId root = 0; root < graph.vertex_count(); ++root) {
    if (ball.distance(root) == Ball::unreached) ball.offer(root, 0, no_edge);
    while (ball.radius() != Ball::unreached) {
      const VertexId tail = ball.settle();
      for (const HalfEdge& arc : subgraph.arcs(tail, forward)) {
        if (ball.distance(arc.head) == Ball::unreached) {
          ball.offer(arc.head, ball.distance(tail) + 1, arc.edge);
        }
        if (edges[arc.edge]) order.push_back(arc.edge);
        edges[arc.edge] = false;
      }
    }
  }
  return order;
}

std::size_t paths_within(const EdgeSet& edges, std::span<const TwoHopModel::Path> paths) {
  return std::count_if(paths.begin(), paths.end(), [&](const TwoHopModel::Path& path) {
    return edges[path.first] && edges[path.second];
  });
}

}  // namespace

TwoHopModel::TwoHopModel(const Scope& scope, const EdgeSet& kept) : fixed_(kept) {
  const Graph& graph = scope.graph;
  const std::size_t faults = scope.request.faults;
  const PathLists lists(scope, kept);

  for (const EdgeIndex edge : nearby_order(graph, scope.free)) {
    fixed_[edge] = lists.of(edge).size() <= faults;
    if (fixed_[edge]) continue;
    edges_.push_back(edge);
    costs_.push_back(graph.edge(edge).weight);
  }
  variable_count_ = static_cast<Item>(edges_.size());
  items_.assign(graph.edge_count(), always());
  for (Item variable = 0; variable < variable_count_; ++variable)
    items_[edges_[variable]] = variable;

  const auto add_demand = [&](std::span<const Path> paths) {
    const std::size_t settled = paths_within(fixed_, paths);
    needs_.push_back(settled > faults ? 0 : static_cast<std::int32_t>(faults + 1 - settled));
    for (const Path& path : paths) {
      if (needs_.back() > 0 && !(fixed_[path.first] && fixed_[path.second])) {
        paths_.push_back({items_[path.first], items_[path.second]});
      }
    }
    path_starts_.push_back(paths_.size());
  };
  for (const EdgeIndex edge : edges_) add_demand(lists.of(edge));
  needs_.push_back(0);
  path_starts_.push_back(paths_.size());
  for (EdgeIndex edge = 0; edge < graph.edge_count(); ++edge) {
    if (!scope.demanded[edge] || scope.free[edge]) continue;
    const std::span<const Path> paths = lists.of(edge);
    if (paths_within(kept, paths) > faults && paths_within(fixed_, paths) <= faults) {
      add_demand(paths);
    }
  }
  costs_.resize(needs_.size(), std::numeric_limits<double>::infinity());
  index_uses();
}

TwoHopModel::Choice TwoHopModel::choice_of(const EdgeSet& kept) const {
  Choice choice(item_count());
  for (Item variable = 0; variable < variable_count_; ++variable) {
    choice[variable] = kept[edges_[variable]] ? 1 : 0;
  }
  choice[always()] = 1;
  return choice;
}

EdgeSet TwoHopModel::edges_of(const Choice& choice) const {
  EdgeSet kept = fixed_;
  for (Item variable = 0; variable < variable_count_; ++variable) {
    kept[edges_[variable]] = choice[variable] != 0;
  }
  return kept;
}

void TwoHopModel::index_uses() {
  use_starts_.assign(std::size_t{variable_count_} + 2, 0);
  for (const Path& path : paths_) {
    ++use_starts_[path.first + 1];
    ++use_starts_[path.second + 1];
  }
  std::partial_sum(use_starts_.begin(), use_starts_.end(), use_starts_.begin());
  uses_.resize(use_starts_[variable_count_]);
  std::vector<std::size_t> next = use_starts_;
  for (Item demand = 0; demand < item_count(); ++demand) {
    for (const Path& path : paths(demand)) {
      if (path.first != always()) uses_[next[path.first]++] = {path.second, demand};
      if (path.second != always()) uses_[next[path.second]++] = {path.first, demand};
    }
  }
}

}  // namespace lockstep::detail
