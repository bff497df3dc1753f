#include "lockstep/algorithms/sequential/stars/densest_subgraph.hpp"

#include <boost/graph/boykov_kolmogorov_max_flow.hpp>
#include <boost/graph/compressed_sparse_row_graph.hpp>
#include <boost/range/iterator_range.hpp>
#include <numeric>

namespace lockstep::detail {
namespace {

std::vector<std::int64_t> degrees_in(VertexId vertices, std::span<const Edge> edges) {
  std::vector<std::int64_t> degrees(vertices);
  for (const auto [source, target] : edges) {
    ++degrees[source];
    ++degrees[target];
  }
  return degrees;
}

/// The vertices that have an edge.
DenseSet ends_of(const std::vector<std::int64_t>& degrees, std::size_t edges) {
  DenseSet ends{{}, edges};
  for (VertexId vertex = 0; vertex < degrees.size(); ++vertex) {
    if (degrees[vertex] != 0) ends.members.push_back(vertex);
  }
  return ends;
}

/// A network whose arcs come in opposite pairs, 2i and 2i + 1.
class CutNetwork {
 public:
  void join(VertexId from, VertexId to, std::int64_t forward, std::int64_t backward) {
    arcs_.insert(arcs_.end(), {{from, to}, {to, from}});
    capacities_.insert(capacities_.end(), {forward, backward});
  }

  /// The least set around `sink` that a minimum cut parts from `source`.
  std::vector<bool> sink_side(VertexId vertices, VertexId source, VertexId sink) const {
    using Csr =
        boost::compressed_sparse_row_graph<boost::directedS, boost::no_property, std::size_t>;
    std::vector<std::size_t> numbers(arcs_.size());
    std::iota(numbers.begin(), numbers.end(), 0);
    Csr graph(boost::edges_are_unsorted_multi_pass, arcs_.begin(), arcs_.end(), numbers.begin(),
              vertices);
    std::vector<Csr::edge_descriptor> by_number(arcs_.size());
    for (const auto arc : boost::make_iterator_range(edges(graph))) by_number[graph[arc]] = arc;
    std::vector<Csr::edge_descriptor> opposite;
    std::vector<std::int64_t> capacity;
    for (const auto arc : boost::make_iterator_range(edges(graph))) {
      opposite.push_back(by_number[graph[arc] ^ 1]);
      capacity.push_back(capacities_[graph[arc]]);
    }
    std::vector<std::int64_t> residual(capacity.size());
    const auto by_arc = [&](auto& values) {
      return boost::make_iterator_property_map(values.begin(), get(boost::edge_index, graph));
    };
    boost::boykov_kolmogorov_max_flow(graph, by_arc(capacity), by_arc(residual), by_arc(opposite),
                                      get(boost::vertex_index, graph), source, sink);

    std::vector<bool> reaches_sink(vertices);
    reaches_sink[sink] = true;
    for (std::vector<std::size_t> open{sink}; !open.empty();) {
      const std::size_t vertex = open.back();
      open.pop_back();
      for (const auto arc : boost::make_iterator_range(out_edges(vertex, graph))) {
        const std::size_t other = target(arc, graph);
        if (reaches_sink[other] || residual[opposite[arc.idx].idx] == 0) continue;
        reaches_sink[other] = true;
        open.push_back(other);
      }
    }
    return reaches_sink;
  }

 private:
  std::vector<std::pair<std::size_t, std::size_t>> arcs_;
  std::vector<std::int64_t> capacities_;
};

/// Which vertices lie outside the largest set S with the most |E(S)| - |S| m / n, for the m edges
/// and n members of `whole`.
std::vector<bool> outside_best_set(const std::vector<std::int64_t>& degrees, const DenseSet& whole,
                                   std::span<const Edge> edges) {
  const auto source = static_cast<VertexId>(degrees.size());
  const VertexId sink = source + 1;
  const auto size = static_cast<std::int64_t>(whole.members.size());
  CutNetwork network;
  for (const VertexId vertex : whole.members) {
    const std::int64_t gain = size * degrees[vertex] - 2 * static_cast<std::int64_t>(whole.edges);
    if (gain > 0) network.join(source, vertex, gain, 0);
    if (gain < 0) network.join(vertex, sink, -gain, 0);
  }
  for (const Edge edge : edges) network.join(edge.source, edge.target, size, size);
  return network.sink_side(sink + 1, source, sink);
}

}  // namespace

// The densest set lies within what each step leaves, so the graph only shrinks.
DenseSet densest_subgraph(VertexId vertices, std::span<const Edge> edges) {
  std::vector<Edge> left(edges.begin(), edges.end());
  while (true) {
    const std::vector<std::int64_t> degrees = degrees_in(vertices, left);
    DenseSet whole = ends_of(degrees, left.size());
    const auto drop = [&](const auto& is_out) {
      return std::erase_if(
                 left, [&](Edge edge) { return is_out(edge.source) || is_out(edge.target); }) != 0;
    };
    // A degree below the density is the cheap case, which needs no flow.
    if (drop([&](VertexId vertex) { return degrees[vertex] * whole.members.size() < whole.edges; }))
      continue;
    if (left.empty()) return whole;
    const std::vector<bool> outside = outside_best_set(degrees, whole, left);
    if (!drop([&](VertexId vertex) { return outside[vertex]; })) return whole;
  }
}

}  // namespace lockstep::detail
