#include "lockstep/algorithms/verify/verify.hpp"

#include "lockstep/algorithms/verify/distance.hpp"
#include "lockstep/sim/shard/collect.hpp"

namespace lockstep {
namespace {

Bytes encode(const std::optional<Witness>& witness) {
  if (!witness) return {};
  return ByteWriter()
      .plain(witness->edge)
      .blob(detail::image_of(witness->failed_vertices))
      .blob(detail::image_of(witness->failed_edges))
      .plain(witness->graph_distance)
      .plain(witness->spanner_distance)
      .take();
}

std::optional<Witness> decode(ByteView encoded) {
  if (encoded.empty()) return std::nullopt;
  ByteReader reader(encoded);
  return Witness{reader.plain<Edge>(), detail::array_from<VertexId>(reader.blob()),
                 detail::array_from<Edge>(reader.blob()), reader.plain<double>(),
                 reader.plain<double>()};
}

}  // namespace

Verdict verify_spanner(const Shard& graph, const Shard& spanner, const SpannerRequest& request,
                       const VerifyOptions& options) {
  request.validate();
  if (spanner.edge_count() == graph.edge_count()) return {};
  const Communicator& ranks = graph.ranks();
  const Verdict own = request.stretch == 2
                          ? detail::check_two_hops(graph, spanner, request)
                          : detail::check_by_search(graph, spanner, request, options);
  if (ranks.max(own.witness.has_value()) == 0)
    return {std::nullopt, ranks.sum(own.unchecked_edges)};

  std::optional<Witness> first;
  for (const Bytes& part : ranks.gather(encode(own.witness))) {
    std::optional<Witness> other = decode(part);
    if (other && (!first || other->edge < first->edge)) first = std::move(other);
  }
  const auto distance_in = [&](const Shard& shard) {
    const Graph whole = gather_graph(shard);
    return ranks.is_root() ? detail::distance_after_failures(whole, *first, request) : 0;
  };
  const double in_graph = distance_in(graph);
  const double in_spanner = distance_in(spanner);
  if (first) {
    first->graph_distance = in_graph;
    first->spanner_distance = in_spanner;
  }
  return {decode(ranks.broadcast(encode(first))), 0};
}

Verdict verify_spanner(const Graph& graph, const EdgeSet& kept, const SpannerRequest& request,
                       const VerifyOptions& options) {
  return verify_spanner(Shard({}, graph), Shard({}, graph.subgraph(kept)), request, options);
}

}  // namespace lockstep
