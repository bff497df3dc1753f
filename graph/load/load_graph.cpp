#include "lockstep/graph/load/load_graph.hpp"

#include "lockstep/graph/generators/generator.hpp"
#include "lockstep/graph/io/read.hpp"

namespace lockstep {

NamedGraph load_named_graph(const GraphSource& source) {
  std::vector<WeightedEdge> edges;
  const EdgeSink collect = [&](std::span<const WeightedEdge> batch) {
    edges.insert(edges.end(), batch.begin(), batch.end());
  };
  if (is_generator(source.spec)) {
    const Generator generator(source);
    generator.require_room();
    generator.generate(0, 1, collect);
    const GraphShape shape = generator.shape();
    return {Graph(shape, std::move(edges)), VertexNames::numbered(shape.vertices), {}};
  }
  GraphHeader header = read_graph_file(source, collect);
  return detail::named_graph_of(source, std::move(header), std::move(edges));
}

NamedGraph detail::named_graph_of(const GraphSource& source, GraphHeader header,
                                  std::vector<WeightedEdge> edges) {
  if (!header.final_id.empty()) {
    for (WeightedEdge& edge : edges) {
      edge.source = header.final_id[edge.source];
      edge.target = header.final_id[edge.target];
    }
  }
  Graph graph(header.shape, std::move(edges));
  if (source.parallel_links == ParallelLinks::unsaid || header.attributes.doubtful_links) {
    graph.may_have_lost_links = graph.simplification().repeated_edges > 0;
  } else if (!header.attributes.parallel_links.empty()) {
    graph = header.attributes.with_parallel_links(graph);
  }
  return {std::move(graph), std::move(header.names), std::move(header.warnings),
          std::move(header.columns), std::move(header.attributes)};
}

Graph load_graph(const GraphSource& source) {
  GraphSource bare = source;
  bare.keep_attributes = false;
  return load_named_graph(bare).graph;
}

}  // namespace lockstep
