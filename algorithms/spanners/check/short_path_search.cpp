#include "lockstep/algorithms/spanners/check/short_path_search.hpp"

#include <algorithm>
#include <cmath>

namespace lockstep::detail {

namespace {

using Heap = std::vector<std::pair<double, VertexId>>;

void put(Heap& heap, double key, VertexId vertex) {
  heap.emplace_back(key, vertex);
  std::ranges::push_heap(heap, std::greater());
}

Heap::value_type take_least(Heap& heap) {
  std::ranges::pop_heap(heap, std::greater());
  const Heap::value_type least = heap.back();
  heap.pop_back();
  return least;
}

}  // namespace

SearchableGraph::SearchableGraph(Graph whole, bool avoids_hubs)
    : graph(std::move(whole)),
      out(graph, Adjacency::Side::out),
      huge_degree(avoids_hubs ? 1024 : ~std::size_t{0}) {
  if (graph.directed()) in.emplace(graph, Adjacency::Side::in);
}

ShortPathSearch::ShortPathSearch(const SearchableGraph& spanner, FaultKind kind)
    : spanner_(spanner),
      kind_(kind),
      failed_(kind == FaultKind::vertex ? spanner.graph.vertex_count()
                                        : spanner.graph.edge_count()) {
  for (const unsigned side : {0, 1}) {
    labels_[side].resize(spanner.graph.vertex_count());
    if (spanner.graph.weighted()) distances_[side].resize(spanner.graph.vertex_count());
  }
}

void ShortPathSearch::begin_search() {
  if (++search_ == 0) {
    for (auto& labels : labels_) std::ranges::fill(labels, Label());
    search_ = 1;
  }
  for (const unsigned side : {0, 1}) labels_[side][ends_[side]].search = search_;
}

bool ShortPathSearch::find(Edge ends, double limit, std::vector<std::uint32_t>& parts) {
  if (ends.source != ends_[0]) work_at_source_ = 0;
  ends_ = {ends.source, ends.target};
  std::optional<Meeting> met;
  // A survey is made once the searches from this source have cost as much as it will.
  if (work_at_source_ > spanner_.graph.vertex_count()) {
    if (surveyed_ != ends.source) survey_from(ends.source);
    begin_search();
    met = head_for_source(limit);
  }
  if (!met) {
    begin_search();
    met = spanner_.graph.weighted() ? dijkstra(limit) : breadth_first(limit);
  }
  if (!met) return false;

  parts.clear();
  length_ = scale_ * spanner_.graph.edge(met->edge).weight;
  if (kind_ == FaultKind::edge) parts.push_back(met->edge);
  for (const unsigned side : {0, 1}) {
    for (VertexId vertex = met->ends[side]; vertex != ends_[side];) {
      const EdgeIndex via = labels_[side][vertex].via;
      if (vertex != ends_[1 - side]) parts.push_back(kind_ == FaultKind::vertex ? vertex : via);
      const WeightedEdge& edge = spanner_.graph.edge(via);
      length_ += scale_ * edge.weight;
      vertex = edge.source == vertex ? edge.target : edge.source;
    }
  }
  return true;
}

ShortPathSearch::Meeting ShortPathSearch::meeting(unsigned side, VertexId vertex,
                                                  const Adjacency::Entry& entry) {
  return {entry.edge,
          side == 0 ? std::array{vertex, entry.neighbour} : std::array{entry.neighbour, vertex}};
}

// Two hubs mostly have a neighbour in common among the first few, which spares a scan of either.
std::optional<ShortPathSearch::Meeting> ShortPathSearch::peek_beyond_hub(unsigned side) {
  constexpr std::size_t few = 64;
  const Adjacency& edges_at = spanner_.side(side);
  for (const VertexId hub : frontiers_[side]) {
    if (edges_at[hub].size() < spanner_.huge_degree) break;
    for (const Adjacency::Entry& first : edges_at[hub].first(few)) {
      const VertexId middle = first.neighbour;
      if (reached(0, middle) || reached(1, middle) || !usable(first) ||
          edges_at[middle].size() > few)
        continue;
      for (const Adjacency::Entry& second : edges_at[middle]) {
        if (!reached(1 - side, second.neighbour) || !usable(second)) continue;
        labels_[side][middle] = {search_, first.edge};
        return meeting(side, middle, second);
      }
    }
  }
  return std::nullopt;
}

// Grows the side with fewer edges to look at, a level at a time.
std::optional<ShortPathSearch::Meeting> ShortPathSearch::breadth_first(double limit) {
  std::array<std::size_t, 2> volumes{};
  for (const unsigned side : {0, 1}) {
    frontiers_[side].assign(1, ends_[side]);
    volumes[side] = spanner_.side(side)[ends_[side]].size();
  }
  for (auto hops_left = static_cast<std::uint64_t>(limit); hops_left > 0; --hops_left) {
    const unsigned side = volumes[0] <= volumes[1] ? 0 : 1;
    if (volumes[side] == 0) break;
    if (const auto met = hops_left > 1 ? peek_beyond_hub(side) : std::nullopt) return met;
    const Adjacency& edges_at = spanner_.side(side);
    next_frontier_.clear();
    for (const VertexId vertex : frontiers_[side]) {
      for (const Adjacency::Entry& entry : edges_at[vertex]) {
        if (reached(1 - side, entry.neighbour)) {
          if (usable(entry)) return meeting(side, vertex, entry);
        } else if (hops_left > 1 && !reached(side, entry.neighbour) && usable(entry)) {
          labels_[side][entry.neighbour] = {search_, entry.edge};
          next_frontier_.push_back(entry.neighbour);
        }
      }
    }
    frontiers_[side].swap(next_frontier_);
    volumes[side] = 0;
    for (const VertexId vertex : frontiers_[side]) volumes[side] += edges_at[vertex].size();
  }
  return std::nullopt;
}

// A hub waits until the other end has done as much work, which mostly finds the path.
unsigned ShortPathSearch::side_to_settle(std::size_t edges_seen) const {
  const auto degree = [&](unsigned side) {
    return spanner_.side(side)[heaps_[side].front().second].size();
  };
  const unsigned side = heaps_[0].size() <= heaps_[1].size() ? 0 : 1;
  const bool waits =
      degree(side) >= std::max({spanner_.huge_degree, edges_seen, degree(1 - side) + 1});
  return waits ? 1 - side : side;
}

std::optional<ShortPathSearch::Meeting> ShortPathSearch::dijkstra(double limit) {
  std::size_t edges_seen = 0;
  for (const unsigned side : {0, 1}) {
    heaps_[side].assign(1, {0, ends_[side]});
    distances_[side][ends_[side]] = 0;
  }
  while (!heaps_[0].empty() && !heaps_[1].empty() &&
         heaps_[0].front().first + heaps_[1].front().first <= limit) {
    const unsigned side = side_to_settle(edges_seen);
    auto& heap = heaps_[side];
    const auto [distance, vertex] = take_least(heap);
    if (distance > distances_[side][vertex]) continue;
    ++work_at_source_;
    edges_seen += spanner_.side(side)[vertex].size();
    for (const Adjacency::Entry& entry : spanner_.side(side)[vertex]) {
      const double onward = distance + scale_ * spanner_.graph.edge(entry.edge).weight;
      const VertexId next = entry.neighbour;
      if (onward > limit || !usable(entry)) continue;
      if (reached(1 - side, next) && onward + distances_[1 - side][next] <= limit) {
        return meeting(side, vertex, entry);
      }
      if (reached(side, next) && distances_[side][next] <= onward) continue;
      labels_[side][next] = {search_, entry.edge};
      distances_[side][next] = onward;
      put(heap, onward, next);
    }
  }
  return std::nullopt;
}

void ShortPathSearch::survey_from(VertexId source) {
  surveyed_ = source;
  survey_.assign(spanner_.graph.vertex_count(), HUGE_VAL);
  survey_[source] = 0;
  auto& heap = heaps_[0];
  for (heap.assign(1, {0, source}); !heap.empty();) {
    const auto [distance, vertex] = take_least(heap);
    if (distance > survey_[vertex]) continue;
    for (const auto [next, edge] : spanner_.out[vertex]) {
      const double onward = distance + spanner_.graph.edge(edge).weight;
      if (onward < survey_[next]) put(heap, survey_[next] = onward, next);
    }
  }
}

// From the target, always on from the vertex that looks nearest to the source. It visits each
// vertex once, so it can miss a path, but what it finds is one.
std::optional<ShortPathSearch::Meeting> ShortPathSearch::head_for_source(double limit) {
  constexpr double haste = 1.5;
  std::vector<double>& come = distances_[1];
  come[ends_[1]] = 0;
  auto& heap = heaps_[1];
  for (heap.assign(1, {0, ends_[1]}); !heap.empty();) {
    const VertexId vertex = take_least(heap).second;
    for (const Adjacency::Entry& entry : spanner_.side(1)[vertex]) {
      const VertexId next = entry.neighbour;
      const double onward = come[vertex] + scale_ * spanner_.graph.edge(entry.edge).weight;
      const double left = scale_ * survey_[next];
      if (reached(1, next) || !(onward + left <= limit) || !usable(entry)) continue;
      if (next == ends_[0]) return meeting(1, vertex, entry);
      labels_[1][next] = {search_, entry.edge};
      come[next] = onward;
      put(heap, onward + haste * left, next);
    }
  }
  return std::nullopt;
}

}  // namespace lockstep::detail
