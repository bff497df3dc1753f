#pragma once

#include <string>
#include <vector>

#include "lockstep/graph/edge_sink.hpp"
#include "lockstep/graph/io/attributes.hpp"
#include "lockstep/graph/io/source.hpp"
#include "lockstep/graph/io/vertex_names.hpp"

namespace lockstep {

/// What is known once a file has been read to its end.
struct GraphHeader {
  GraphShape shape;
  VertexNames names;
  std::vector<VertexId> final_id;  ///< By provisional ID. Empty if the two are the same.
  std::string format;
  std::vector<std::string> warnings;
  std::string first_negative_weight;  ///< Such as "g.txt:12: weight -3". Empty if there is none.
  /// Such as "source 'from', target 'to', weight 'km'". Empty for a format without columns.
  std::string columns{};
  Attributes attributes{};  ///< Under the final IDs.
  /// For each edge that went to the sink, the line that gave it; if the source asks for them.
  std::vector<std::uint64_t> edge_lines{};
};

/// Streams a file's edges to `sink` under provisional vertex IDs, loops and repeats included.
/// Edges without a weight weigh 1. Throws InputError, perhaps after some edges have been passed on.
GraphHeader read_graph_file(const GraphSource& source, const EdgeSink& sink);

}  // namespace lockstep
