// Any bytes must give either an InputError or a sound graph, and that graph must survive being
// written and read again.
#include <algorithm>
#include <cmath>
#include <cstdint>
#include <cstdlib>

#include "lockstep/graph/io/coordinates.hpp"
#include "lockstep/graph/io/read.hpp"
#include "lockstep/graph/io/write.hpp"
#include "lockstep/graph/load/load_graph.hpp"
#include "lockstep/support/error.hpp"
#include "tests/support/temp_dir.hpp"

namespace {

using namespace lockstep;

std::string fuzzed_format;

void require(bool holds) {
  if (!holds) std::abort();
}

/// The edges are the same by name, which allows for a format that leaves out isolated vertices.
void require_round_trip(const NamedGraph& original, const std::string& path) {
  std::vector<std::string> warnings;
  try {
    warnings = write_graph_file(path, original.graph, original.names, original.attributes);
  } catch (const InputError&) {
    // One cannot hold some backslashes, and the other needs places.
    return require(path.ends_with(".dot") || path.ends_with(".geojson"));
  }
  // Where a format leaves out or renames an attribute, that may be the one with the weights.
  const auto has_warning = [&](std::string_view part) {
    return std::ranges::any_of(
        warnings, [&](const std::string& text) { return text.find(part) != text.npos; });
  };
  if (has_warning("weight_key") || has_warning("backslash")) return;
  // Other attributes may compete for these roles, and the reader would then ask.
  const bool is_table = path.ends_with(".csv");
  const bool has_rivals = original.graph.weighted() && original.graph.edge_count() > 0 &&
                          !original.attributes.edges.empty() && !path.ends_with(".txt");
  const NamedGraph copy = load_named_graph(
      {.spec = path,
       .direction = original.graph.directed() ? Direction::directed : Direction::as_given,
       // An attribute such as "length" would be taken for the weights that the graph lacks.
       .unweighted = !original.graph.weighted(),
       .weight_key = has_rivals ? "weight" : "",
       .source_key = is_table ? "source" : "",
       .target_key = is_table ? "target" : "",
       .may_be_empty = true,
       .spelling = Spelling::exact});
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

// NOLINTNEXTLINE(readability-identifier-naming)
extern "C" int LLVMFuzzerInitialize(int* /*count*/, char*** arguments) {
  const std::string_view program = (*arguments)[0];
  fuzzed_format = program.substr(program.rfind('_') + 1);
  return 0;
}

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  static const testing::TempDir folder;
  // The length picks the options, so that every input is a plain file that can be read by eye.
  const GraphSource source{
      .spec = folder.write("input", {reinterpret_cast<const char*>(data), size}),
      .format = fuzzed_format,
      .direction = static_cast<Direction>(size % 3),
      .unweighted = size % 5 == 0,
      .weight_key = size % 11 == 0 ? "cost" : "",
      .source_key = size % 13 == 0 ? "2" : "",
      .target_key = size % 13 == 0 ? "3" : "",
      .name_key = size % 17 == 0 ? "label" : "",
      .lengths_from = size % 19 == 0 ? LengthsFrom::great_circle : LengthsFrom::none,
      .neighbours = size % 23 == 0 ? 1U : 0U,
      .cost_key = size % 29 == 0 ? "3" : "",
      .encoding = size % 31 == 0 ? "utf-16" : "",
      .vertex_table = size % 37 == 0 ? std::string(folder / "input") : "",
      .x_key = size % 41 == 0 ? "2" : "",
      .y_key = size % 41 == 0 ? "3" : "",
      .header = size % 7 == 0 ? static_cast<Header>(size / 7 % 3) : Header::unstated,
      .spelling = static_cast<Spelling>(size / 3 % 3),
      .matrix_zero = static_cast<MatrixZero>(size / 9 % 3),
      .drop_incomplete = size % 2 == 0};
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
  require(Attributes::deserialize(header.attributes.serialize()) == header.attributes);
  if (header.shape.vertices > 1000) return 0;
  if (const auto places = vertex_coordinates(header.shape.vertices, header.attributes))
    require(places->points.size() == header.shape.vertices);
  for (WeightedEdge& edge : edges) {
    if (!header.final_id.empty())
      edge = {header.final_id[edge.source], header.final_id[edge.target], edge.weight};
  }
  constexpr const char* copies[] = {"copy.txt", "copy.csv",  "copy.graphml", "copy.dot",
                                    "copy.gml", "copy.gexf", "copy.json",    "copy.geojson"};
  require_round_trip(
      {Graph(header.shape, std::move(edges)), header.names, {}, {}, header.attributes},
      folder / copies[size % std::size(copies)]);
  return 0;
}
