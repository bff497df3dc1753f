#pragma once

#include <optional>
#include <vector>

#include "lockstep/graph/io/read.hpp"

namespace lockstep::detail {

/// Sends the edges of `header`'s graph to `sink`, weighted by the distances between their ends.
/// Without `edges` they are the candidates between its points. Throws InputError if a vertex that
/// has an edge has no place, unless the source asks to drop it.
void measure_edges(const GraphSource& source, GraphHeader& header,
                   std::optional<std::vector<WeightedEdge>> edges, const EdgeSink& sink);

}  // namespace lockstep::detail
