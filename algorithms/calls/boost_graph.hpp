// Fault-tolerant spanners of any Boost.Graph graph that can list its vertices and its edges.
#pragma once

#include <boost/graph/graph_traits.hpp>
#include <boost/property_map/property_map.hpp>
#include <boost/range/iterator_range_core.hpp>
#include <boost/unordered_map.hpp>
#include <vector>

#include "lockstep/algorithms/calls/find_spanner.hpp"
#include "lockstep/support/narrow.hpp"

namespace lockstep {

template <class BoostGraph>
using BoostEdge = typename boost::graph_traits<BoostGraph>::edge_descriptor;

template <class Map, class BoostGraph>
concept EdgeWeightMap = requires(const Map& weights, const BoostEdge<BoostGraph>& edge) {
  static_cast<double>(get(weights, edge));
};

namespace detail {

template <class BoostGraph, class WeightOf>
std::vector<BoostEdge<BoostGraph>> find_boost_spanner(const BoostGraph& graph, bool weighted,
                                                      WeightOf weight_of,
                                                      const SpannerRequest& request,
                                                      const SpannerOptions& options) {
  // Not vertex_index: a graph of lists has none, and that of a filtered graph has gaps.
  boost::unordered_map<typename boost::graph_traits<BoostGraph>::vertex_descriptor, VertexId> ids;
  for (const auto& vertex : boost::make_iterator_range(vertices(graph))) {
    ids.emplace(vertex, narrow<VertexId>(ids.size()));
  }
  std::vector<BoostEdge<BoostGraph>> descriptors;
  std::vector<WeightedEdge> numbered;
  for (const auto& edge : boost::make_iterator_range(edges(graph))) {
    descriptors.push_back(edge);
    numbered.push_back({ids.at(source(edge, graph)), ids.at(target(edge, graph)), weight_of(edge)});
  }
  const GraphShape shape{narrow<VertexId>(ids.size()), boost::is_directed(graph), weighted};
  std::vector<BoostEdge<BoostGraph>> kept;
  for (const std::size_t position :
       find_multigraph_spanner(shape, numbered, request, options).positions) {
    kept.push_back(descriptors[position]);
  }
  return kept;
}

}  // namespace detail

/// The spanner's edges, in the order of edges(graph). No loop is among them, and each of parallel
/// edges is a link of its own. It throws as find_spanner
/// does, naming a vertex by its position in vertices(graph).
template <class BoostGraph, EdgeWeightMap<BoostGraph> Weights>
std::vector<BoostEdge<BoostGraph>> fault_tolerant_spanner(const BoostGraph& graph,
                                                          const Weights& weights,
                                                          const SpannerRequest& request,
                                                          const SpannerOptions& options = {}) {
  const auto weight_of = [&](const auto& edge) { return static_cast<double>(get(weights, edge)); };
  return detail::find_boost_spanner(graph, true, weight_of, request, options);
}

/// The same with every weight 1, even if the graph has an edge_weight property.
template <class BoostGraph>
std::vector<BoostEdge<BoostGraph>> fault_tolerant_spanner(const BoostGraph& graph,
                                                          const SpannerRequest& request,
                                                          const SpannerOptions& options = {}) {
  const auto weight_of = [](const auto& /*edge*/) { return 1.0; };
  return detail::find_boost_spanner(graph, false, weight_of, request, options);
}

}  // namespace lockstep
