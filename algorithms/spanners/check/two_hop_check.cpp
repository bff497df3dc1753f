// Lemma 3.1: a missing edge needs r + 1 two-hop paths. The owner of an edge's target sends the
// target's spanner neighbours to the owner of its source, a bounded batch at a time.
#include <algorithm>

#include "lockstep/algorithms/spanners/check/verify.hpp"

namespace lockstep::detail {
namespace {

constexpr std::size_t ports_per_batch = std::size_t{1} << 20;

std::vector<VertexId> neighbours_by(const Shard& shard, LocalIndex vertex, Arc arc) {
  std::vector<VertexId> found;
  for (const Port port : IndexRange<Port>(shard.degree(vertex))) {
    if (shard.has(vertex, port, arc)) found.push_back(shard.neighbours(vertex)[raw(port)]);
  }
  return found;
}

/// For each rank with a missing edge into `target`: the target, its last hops, and those sources.
void ask_about(const Shard& graph, const Shard& spanner, LocalIndex target,
               std::vector<ByteWriter>& questions) {
  const std::vector<VertexId> last_hops = neighbours_by(spanner, target, Arc::in);
  std::vector<std::pair<int, VertexId>> sources;
  for (const VertexId source : neighbours_by(graph, target, Arc::in)) {
    if (!graph.shape().directed && source > graph.id(target)) break;
    if (std::ranges::binary_search(last_hops, source)) continue;
    sources.emplace_back(graph.partition().owner(source), source);
  }
  std::ranges::sort(sources);
  std::vector<VertexId> of_rank;
  for (std::size_t index = 0; index < sources.size(); ++index) {
    const auto [rank, source] = sources[index];
    of_rank.push_back(source);
    if (index + 1 < sources.size() && sources[index + 1].first == rank) continue;
    questions[rank].number(graph.id(target)).sorted(last_hops).sorted(of_rank);
    of_rank.clear();
  }
}

/// The middles of two-hop paths, up to `enough` of them.
std::vector<VertexId> middles(const Shard& spanner, LocalIndex source,
                              std::span<const VertexId> last_hops, std::uint64_t enough) {
  const auto first_hops = spanner.neighbours(source);
  std::vector<VertexId> found;
  for (const VertexId middle : first_hops.size() < last_hops.size() ? first_hops : last_hops) {
    const auto first = std::ranges::lower_bound(first_hops, middle);
    if (first == first_hops.end() || *first != middle) continue;
    const Port port{static_cast<std::uint32_t>(first - first_hops.begin())};
    if (!spanner.has(source, port, Arc::out) || !std::ranges::binary_search(last_hops, middle))
      continue;
    found.push_back(middle);
    if (found.size() == enough) break;
  }
  return found;
}

Witness witness_for(Edge edge, std::vector<VertexId> all_middles, FaultKind kind, bool directed) {
  if (kind == FaultKind::vertex) return {edge, std::move(all_middles)};
  Witness witness{edge};
  for (const VertexId middle : all_middles) {
    const bool as_given = directed || edge.source < middle;
    witness.failed_edges.push_back(as_given ? Edge{edge.source, middle}
                                            : Edge{middle, edge.source});
  }
  return witness;
}

}  // namespace

Verdict check_two_hops(const Shard& graph, const Shard& spanner, const SpannerRequest& request) {
  const Communicator& ranks = graph.ranks();
  Verdict verdict{.witness = {}, .stretch_reached = 2};
  for (std::uint32_t next = 0; ranks.max(next < graph.local_count()) != 0;) {
    std::vector<ByteWriter> questions(ranks.size());
    for (std::size_t ports = 0; next < graph.local_count() && ports < ports_per_batch; ++next) {
      ask_about(graph, spanner, LocalIndex{next}, questions);
      ports += graph.degree(LocalIndex{next});
    }
    for (const Bytes& batch : ranks.all_to_all(take_all(questions))) {
      for (ByteReader reader(batch); !reader.done();) {
        const auto target = reader.number<VertexId>();
        const std::vector<VertexId> last_hops = reader.sorted();
        for (const VertexId source : reader.sorted()) {
          const Edge edge{source, target};
          if (verdict.witness && verdict.witness->edge < edge) break;
          auto found = middles(spanner, spanner.index_of(source), last_hops, request.faults + 1ULL);
          if (found.size() > request.faults) continue;
          verdict.witness =
              witness_for(edge, std::move(found), request.fault_kind, graph.shape().directed);
        }
      }
    }
  }
  return verdict;
}

}  // namespace lockstep::detail
