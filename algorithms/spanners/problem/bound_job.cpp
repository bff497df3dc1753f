#include "lockstep/algorithms/spanners/problem/bound_job.hpp"

#include "lockstep/algorithms/sequential/bound/lower_bound.hpp"
#include "lockstep/algorithms/spanners/problem/request_in_clusters.hpp"

namespace lockstep::detail {
namespace {

/// Rounding must not lift it above what is known to be enough.
Bytes bound_result(double bound, const Network& network, const EdgeSet& spanner) {
  return ByteWriter().plain(std::min(bound, network.objective(spanner))).take();
}

Bytes bound_network(ByteView input, unsigned threads) {
  const auto [network, effort, spanner] = BoundOrder::decode(input);
  return bound_result(lower_bound(network, spanner, effort, threads), network, spanner);
}

}  // namespace

const JobKind bound_job("lower-bound", bound_network, JobKind::Threads::many);

Bytes bound_input(const Graph& graph, const std::function<double(EdgeIndex)>& price,
                  const EdgeSet& spanner, const SpannerRequest& request, double effort) {
  ByteWriter input;
  write_request(request, input);
  input.plain(request.weights_are).plain(effort);
  input.number(graph.vertex_count()).plain(graph.directed()).plain(graph.weighted());
  input.blob(std::as_bytes(graph.edges()));
  for (EdgeIndex edge = 0; edge < graph.edge_count(); ++edge)
    input.plain(price(edge)).plain<bool>(spanner[edge]);
  return input.take();
}

BoundOrder BoundOrder::decode(ByteView input) {
  ByteReader reader(input);
  SpannerRequest request = read_request(reader);
  request.weights_are = reader.plain<SpannerRequest::Weights>();
  request.minimise = SpannerRequest::Objective::cost;
  const auto effort = reader.plain<double>();
  const GraphShape shape{reader.number<VertexId>(), reader.plain<bool>(), reader.plain<bool>()};
  Graph graph = Graph::with_parallel_edges(shape, array_from<WeightedEdge>(reader.blob()));
  BoundOrder order{{std::move(graph), request, {}, {}}, effort, {}};
  while (!reader.done()) {
    order.network.costs.push_back(reader.plain<double>());
    order.spanner.push_back(reader.plain<bool>());
  }
  order.network.existing.resize(order.spanner.size());
  return order;
}

std::unique_ptr<EarlyBound> EarlyBound::begin(ByteView input, unsigned threads, Deadline deadline) {
  BoundOrder order = BoundOrder::decode(input);
  if (!can_be_bounded_early(order.network)) return nullptr;
  return std::make_unique<EarlyBound>(std::move(order), threads, deadline);
}

EarlyBound::EarlyBound(BoundOrder order, unsigned threads, Deadline deadline)
    : order_(std::move(order)), known_(order_.spanner), threads_(threads) {
  task_.emplace(threads, deadline,
                [this] { bound_ = lower_bound(order_.network, known_, order_.effort, threads_); });
}

Bytes EarlyBound::finish(ByteView input) {
  found_ = BoundOrder::decode(input).spanner;
  const Network& network = order_.network;
  const auto price = [&](EdgeIndex edge) { return network.costs[edge]; };
  if (found_.size() != network.costs.size() ||
      !std::ranges::equal(
          input, bound_input(network.graph, price, found_, network.request, order_.effort))) {
    task_.reset();
    return bound_job(input, threads_);
  }
  known_.improve(found_);
  if (const double proved = known_.proved; proved >= network.objective(found_))
    return bound_result(proved, network, found_);
  task_.value().finish();
  return bound_result(bound_, network, found_);
}

}  // namespace lockstep::detail
