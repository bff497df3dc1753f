#include "lockstep/algorithms/spanners/check/verify.hpp"

#include <bit>

#include "lockstep/algorithms/spanners/check/distance.hpp"
#include "lockstep/sim/shard/collect.hpp"
#include "lockstep/support/encoding.hpp"
#include "lockstep/support/error.hpp"

namespace lockstep {
namespace {

Bytes encode_witness(const std::optional<Witness>& witness) {
  ByteWriter writer;
  detail::encode_value(witness, writer);
  return writer.take();
}

std::optional<Witness> decode_witness(ByteView encoded) {
  std::optional<Witness> witness;
  ByteReader reader(encoded);
  detail::decode_value(witness, reader);
  return witness;
}

/// Most edges of such a graph need no search, which gains more than further ranks would.
bool is_large_and_complete(const Shard& graph) {
  constexpr VertexId least_vertices = 200;
  const GraphShape& shape = graph.shape();
  return !shape.directed && shape.vertices >= least_vertices &&
         graph.edge_count() == detail::pairs_among(shape.vertices);
}

}  // namespace

void detail::refuse_lost_links(const Graph& graph, const SpannerRequest& request) {
  if (!graph.may_have_lost_links || !request.has_edge_faults()) return;
  throw InputError(
      "the graph's file has repeated edges, which under edge faults may be links of their own; "
      "load it with GraphSource::parallel_links set to keep, or to merge");
}

Verdict detail::verdict_of_root(const Communicator& ranks, const VerifyOptions& options,
                                const std::function<Verdict(const VerifyOptions&)>& check) {
  VerifyOptions on_root = options;
  on_root.threads = ranks.threads(options.threads);
  Progress silence;
  ByteWriter shared;
  ranks.on_root([&] {
    (options.progress != nullptr ? *options.progress : silence)
        .show_during("checking the spanner", [&] { encode_value(check(on_root), shared); });
  });
  const Bytes bytes = ranks.broadcast(shared.take());
  ByteReader reader(bytes);
  Verdict verdict;
  decode_value(verdict, reader);
  return verdict;
}

Verdict detail::verify_links(const Communicator& ranks, const Graph& graph, const EdgeSet& kept,
                             const std::optional<PairLengths>& unlisted,
                             const SpannerRequest& request, const VerifyOptions& options) {
  return verdict_of_root(ranks, options, [&](const VerifyOptions& on_root) {
    return check_links_here(graph, kept, unlisted, request, on_root);
  });
}

Verdict verify_spanner(const Shard& graph, const Shard& spanner, const SpannerRequest& request,
                       const VerifyOptions& options) {
  request.validate();
  if (spanner.edge_count() == graph.edge_count()) return {};
  const Communicator& ranks = graph.ranks();
  if (is_large_and_complete(graph) && request.has_lengths(graph.shape())) {
    const Graph whole = gather_graph(graph);
    return detail::verify_links(ranks, whole, detail::edges_also_in(whole, gather_graph(spanner)),
                                std::nullopt, request, options);
  }
  const Verdict own = request.stretch == 2 && !request.has_lengths(graph.shape())
                          ? detail::check_two_hops(graph, spanner, request)
                          : detail::check_by_search(graph, spanner, request, options);
  if (ranks.max(own.witness.has_value()) == 0) {
    // Positive doubles are ordered as their bits are.
    const std::uint64_t reached = ranks.max(std::bit_cast<std::uint64_t>(own.stretch_reached));
    return {std::nullopt, ranks.sum(own.unchecked_edges), std::bit_cast<double>(reached)};
  }

  std::optional<Witness> first;
  for (const Bytes& part : ranks.gather(encode_witness(own.witness))) {
    std::optional<Witness> other = decode_witness(part);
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
  return {decode_witness(ranks.broadcast(encode_witness(first))), 0};
}

Verdict verify_spanner(const Graph& graph, const EdgeSet& kept, const SpannerRequest& request,
                       const VerifyOptions& options) {
  detail::refuse_lost_links(graph, request);
  if (graph.has_parallel_edges())
    return detail::verify_links({}, graph, kept, std::nullopt, request, options);
  return verify_spanner(Shard({}, graph), Shard({}, graph.subgraph(kept)), request, options);
}

}  // namespace lockstep
