// METIS: a line of neighbours for each vertex, numbered from 1.
#include <fmt/format.h>

#include <cmath>
#include <numeric>

#include "lockstep/graph/io/writers/writers.hpp"

namespace lockstep::detail {

void write_metis(GraphOutput& output) {
  using Scope = GraphOutput::Scope;
  const Graph& graph = output.graph();
  if (graph.directed())
    output.fail("METIS cannot hold a directed graph; pass --undirected, or choose .graphml");
  if (graph.has_parallel_edges())
    output.fail("METIS cannot hold parallel links; --set parallel_links=merge, or choose .graphml");
  const VertexId vertices = graph.vertex_count();
  std::vector<std::size_t> list_end(std::size_t{vertices} + 1);
  for (const auto& [source, target, weight] : graph.edges()) {
    if (weight < 1 || weight >= 0x1p31 || weight != std::floor(weight)) {
      output.fail(
          fmt::format("METIS holds only whole weights from 1 to 2^31 - 1, not {}; pass "
                      "--unweighted, or choose .graphml",
                      weight));
    }
    ++list_end[source + 1];
    ++list_end[target + 1];
  }
  // Each entry starts at the beginning of its list, and has reached the end once that is filled.
  std::partial_sum(list_end.begin(), list_end.end(), list_end.begin());
  std::vector<EdgeIndex> incident(list_end.back());
  for (EdgeIndex index = 0; index < graph.edge_count(); ++index) {
    incident[list_end[graph.edge(index).source]++] = index;
    incident[list_end[graph.edge(index).target]++] = index;
  }

  output.text() +=
      fmt::format("{} {}{}\n", vertices, graph.edge_count(), graph.weighted() ? " 1" : "");
  std::size_t at = 0;
  for (VertexId vertex = 0; vertex < vertices; ++vertex) {
    std::string& out = output.text();
    for (const char* gap = ""; at < list_end[vertex]; ++at, gap = " ") {
      const auto& [source, target, weight] = graph.edge(incident[at]);
      append_number(out += gap, (source == vertex ? target : source) + 1);
      if (graph.weighted()) append_number(out += ' ', weight);
    }
    out += '\n';
  }
  if (output.names() != VertexNames::numbered(vertices, 1)) {
    output.warn(fmt::format(
        "METIS has no names: the vertices are numbered 1 to {}, in the order of their names",
        vertices));
  }
  output.warn_of_dropped({Scope::graph, Scope::vertices, Scope::edges});
}

}  // namespace lockstep::detail
