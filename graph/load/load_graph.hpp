// Whole graphs in one process, from a file or a generator.
#pragma once

#include <string>
#include <vector>

#include "lockstep/graph/graph.hpp"
#include "lockstep/graph/io/attributes.hpp"
#include "lockstep/graph/io/read.hpp"
#include "lockstep/graph/io/source.hpp"
#include "lockstep/graph/io/vertex_names.hpp"

namespace lockstep {

struct NamedGraph {
  Graph graph;
  VertexNames names;
  std::vector<std::string> warnings;
  std::string columns{};  ///< Which columns of a table were taken; see GraphHeader.
  Attributes attributes{};
};

/// Both throw InputError. A generator's vertices are named 0 .. n-1.
NamedGraph load_named_graph(const GraphSource& source);
Graph load_graph(const GraphSource& source);

namespace detail {

/// From what `read_graph_file` has returned, and has sent to its sink.
NamedGraph named_graph_of(const GraphSource& source, GraphHeader header,
                          std::vector<WeightedEdge> edges);

}  // namespace detail

}  // namespace lockstep
