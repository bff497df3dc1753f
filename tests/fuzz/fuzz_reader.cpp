// Any bytes must give either an InputError or a sound graph, and that graph must survive being
// written and read again.
#include <cmath>
#include <cstdint>
#include <cstdlib>

#include "lockstep/sim/io/read.hpp"
#include "lockstep/sim/io/write.hpp"
#include "lockstep/sim/load/load_graph.hpp"
#include "lockstep/sim/support/error.hpp"
#include "tests/support/temp_dir.hpp"

#ifndef LOCKSTEP_FUZZED_FORMAT
#define LOCKSTEP_FUZZED_FORMAT "auto"
#endif

namespace {

using namespace lockstep;

void require(bool holds) {
  if (!holds) std::abort();
}

/// The edges are the same by name, which allows for a format that leaves out isolated vertices.
void require_round_trip(const NamedGraph& original, const std::string& path) {
  try {
    write_graph_file(path, original.graph, original.names);
  } catch (const InputError&) {
    return require(path.ends_with(".dot"));  // It cannot hold some backslashes.
  }
  const NamedGraph copy = load_named_graph(
      {.spec = path,
       .direction = original.graph.directed() ? Direction::directed : Direction::as_given});
  require(copy.graph.edge_count() == original.graph.edge_count());
  for (EdgeIndex index = 0; index < copy.graph.edge_count(); ++index) {
    const WeightedEdge& was = original.graph.edge(index);
    const WeightedEdge& is = copy.graph.edge(index);
    require(std::isfinite(was.weight) && is.weight == was.weight &&
            copy.names.name(is.source) == original.names.name(was.source) &&
            copy.names.name(is.target) == original.names.name(was.target));
  }
}

}  // namespace

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  static const testing::TempDir folder;
  // The length picks the options, so that every input is a plain file that can be read by eye.
  const GraphSource source{
      .spec = folder.write("input", {reinterpret_cast<const char*>(data), size}),
      .format = LOCKSTEP_FUZZED_FORMAT,
      .direction = static_cast<Direction>(size % 3),
      .unweighted = size % 5 == 0,
      .weight_key = size % 11 == 0 ? "cost" : ""};
  std::vector<WeightedEdge> edges;
  GraphHeader header;
  try {
    header = read_graph_file(
        source, [&](auto batch) { edges.insert(edges.end(), batch.begin(), batch.end()); });
  } catch (const InputError& error) {
    require(std::string_view(error.what()).starts_with(source.spec));
    return 0;
  }
  require(VertexNames::deserialize(header.names.serialize()) == header.names);
  if (header.shape.vertices > 1000) return 0;
  for (WeightedEdge& edge : edges) {
    if (!header.final_id.empty())
      edge = {header.final_id[edge.source], header.final_id[edge.target], edge.weight};
  }
  constexpr const char* copies[] = {"copy.txt", "copy.csv", "copy.graphml", "copy.dot"};
  require_round_trip({Graph(header.shape, std::move(edges)), header.names, {}},
                     folder / copies[size % 4]);
  return 0;
}
