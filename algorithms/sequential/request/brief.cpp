#include "lockstep/algorithms/sequential/request/brief.hpp"

#include "lockstep/support/encoding.hpp"

namespace lockstep::detail {
namespace {

Network with_lengths(Network network) {
  SpannerRequest& request = network.request;
  request.minimise =
      request.minimises_cost() ? SpannerRequest::Objective::cost : SpannerRequest::Objective::edges;
  if (!request.has_lengths(network.graph.shape())) {
    const Graph hops = without_weights(network.graph);
    network.graph = Graph::with_parallel_edges({hops.vertex_count(), hops.directed(), true},
                                               {hops.edges().begin(), hops.edges().end()});
  }
  request.weights_are = SpannerRequest::Weights::lengths;
  return network;
}

}  // namespace

Brief::Brief(Network given, PlanTerms asked)
    : network(with_lengths(std::move(given))),
      terms(std::move(asked)),
      risks(network.graph, network.request.fault_kind, terms),
      demands(terms.demands.value_or(std::vector<Demand>())),
      counts_hops(std::ranges::all_of(graph().edges(),
                                      [](const WeightedEdge& link) { return link.weight == 1; })),
      hop_limit(graph().vertex_count()),
      barred(graph().edge_count()) {
  for (EdgeIndex link = 0; link < graph().edge_count() && !terms.demands; ++link) {
    if (!network.existing[link])
      demands.push_back({.ends = graph().edge(link).ends(), .link = link});
  }
}

void Brief::write(ByteWriter& writer) const {
  encode_value(std::tuple(network.request, graph().shape(), network.existing, terms), writer);
  writer.blob(std::as_bytes(graph().edges())).blob(image_of(network.costs));
}

Brief Brief::read(ByteReader& reader) {
  std::tuple<SpannerRequest, GraphShape, EdgeSet, PlanTerms> head;
  decode_value(head, reader);
  auto& [request, shape, existing, asked] = head;
  Graph links = Graph::with_parallel_edges(shape, array_from<WeightedEdge>(reader.blob()));
  return {{std::move(links), request, array_from<double>(reader.blob()), std::move(existing)},
          std::move(asked)};
}

std::vector<std::uint32_t> Brief::degrees(const EdgeSet& design) const {
  std::vector<std::uint32_t> counts(graph().vertex_count());
  for (EdgeIndex link = 0; link < design.size(); ++link) {
    if (!design[link]) continue;
    ++counts[graph().edge(link).source];
    ++counts[graph().edge(link).target];
  }
  return counts;
}

std::uint32_t Brief::excess(const EdgeSet& design) const {
  const std::vector<std::uint32_t> counts = degrees(design);
  std::uint32_t most = 0;
  for (VertexId vertex = 0; vertex < terms.degree_limits.size(); ++vertex)
    most = std::max(most, counts[vertex] - std::min(counts[vertex], terms.degree_limits[vertex]));
  return most;
}

}  // namespace lockstep::detail
