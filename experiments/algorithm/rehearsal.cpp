#include "lockstep/experiments/algorithm/rehearsal.hpp"

#include <fmt/format.h>

#include "lockstep/experiments/algorithm/columns.hpp"
#include "lockstep/sim/engine/audit.hpp"
#include "lockstep/support/error.hpp"

namespace lockstep::experiments::detail {
namespace {

Bytes outputs_at(const Shard& graph, const Result& result, LocalIndex vertex) {
  ByteWriter outputs;
  for (const VertexColumn& column : result.findings.columns)
    write_cell(column, raw(vertex), outputs);
  for (const VertexColumn& column : result.findings.edge_columns) {
    for (std::uint32_t port = 0; port < graph.degree(vertex); ++port)
      write_cell(column, graph.first_port(vertex) + port, outputs);
  }
  if (result.subgraph) {
    result.subgraph->for_each_edge_at(vertex,
                                      [&](const WeightedEdge& edge) { outputs.plain(edge); });
  }
  return outputs.take();
}

}  // namespace

void require_same_outputs(const LoadedGraph& graph, const Result& rehearsal, const Result& result) {
  const Shard& shard = graph.shard;
  const Communicator& ranks = shard.ranks();
  std::uint64_t flipped_first = 0;
  ranks.agree([&] {
    for (const LocalIndex vertex : shard.vertices()) {
      if (flipped_first == 0 &&
          outputs_at(shard, rehearsal, vertex) != outputs_at(shard, result, vertex))
        flipped_first = ~std::uint64_t{shard.id(vertex)};
    }
  });
  flipped_first = ranks.max(flipped_first);
  if (flipped_first == 0) return;
  const auto vertex = static_cast<VertexId>(~flipped_first);
  const bool is_timed_here = result.decided && shard.owns(vertex);
  const Round decided = ranks.max(
      is_timed_here ? result.decided->rounds.values[raw(shard.index_of(vertex))].value_or(0) : 0);
  ranks.on_root([&] {
    throw ModelViolation(fmt::format("vertex {}, round {}: its output was another one {}",
                                     graph.names.name(vertex), decided + 1,
                                     lockstep::detail::order_advice));
  });
}

}  // namespace lockstep::experiments::detail
