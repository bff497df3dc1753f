#include "lockstep/graph/io/read.hpp"

#include <map>

#include <fmt/format.h>

#include "lockstep/graph/io/formats/detect_format.hpp"
#include "lockstep/graph/io/formats/parsers.hpp"
#include "lockstep/graph/io/points/candidates.hpp"
#include "lockstep/graph/io/points/measure_edges.hpp"
#include "lockstep/graph/io/tables/adjacency_lists.hpp"
#include "lockstep/graph/io/tables/adjacency_matrix.hpp"
#include "lockstep/graph/io/tables/edge_table.hpp"
#include "lockstep/graph/io/tables/table_layout.hpp"
#include "lockstep/graph/io/tables/vertex_rows.hpp"
#include "lockstep/graph/io/tokens.hpp"

namespace lockstep {
namespace {

using detail::Format;

/// Returns how its vertices are measured if the file is a set of points, and has no edges.
LengthsFrom parse(Format format, detail::GraphInput& input) {
  using namespace detail;
  if (format == Format::points) return parse_point_table(input);
  if (format == Format::geojson) return parse_geojson(input);
  static const std::map<Format, void (*)(GraphInput&)> parsers = {
      {Format::metis, parse_metis},
      {Format::matrix_market, parse_matrix_market},
      {Format::dimacs, parse_dimacs},
      {Format::gml, parse_gml},
      {Format::graphml, parse_graphml},
      {Format::pajek, parse_pajek},
      {Format::dot, parse_dot},
      {Format::gexf, parse_gexf},
      {Format::node_link, parse_node_link},
      {Format::steinlib, parse_steinlib},
      {Format::graph6, parse_graph6},
      {Format::sif, parse_sif},
      {Format::tsplib, parse_tsplib},
      {Format::adjacency_lists, parse_adjacency_lists},
      {Format::adjacency_matrix, parse_adjacency_matrix}};
  (is_edge_table(format) ? parse_edge_table : parsers.at(format))(input);
  return LengthsFrom::none;
}

Format choose_format(detail::GraphInput& input) {
  const GraphSource& source = input.source();
  const auto& member = input.file().member();
  const std::string& name = member ? member->name : source.spec;
  const bool detects = source.format == "auto";
  if (const std::string extension = detail::extension_of(name);
      detects && detail::is_unread_extension(extension)) {
    input.fail_at(
        0, fmt::format(".{} files are not read; export the graph as CSV, GraphML or GeoJSON, or "
                       "pass --format if it is in another format",
                       extension));
  }
  const std::string_view sample = input.sample();
  const Format format = detects ? detail::detect_format(name, sample, input.sample_is_all())
                                : detail::format_named(source.format);
  const bool has_rows =
      is_edge_table(format) || (detects && (format == Format::metis || format == Format::pajek ||
                                            format == Format::adjacency_lists));
  if (const auto unread =
          has_rows ? detail::unread_format(sample, input.sample_is_all()) : std::nullopt) {
    input.fail_at(0, fmt::format("this is in the {} format, which is not read; export the graph "
                                 "as GraphML or CSV",
                                 *unread));
  }
  if (is_edge_table(format)) {
    const Format shape = layout_of(detail::Table(input, source), source).shape;
    return shape == Format::edge_list ? format : shape;
  }
  if ((!source.source_key.empty() || !source.target_key.empty()) && format != Format::node_link &&
      format != Format::geojson) {
    input.fail_at(0, fmt::format("{} files have no columns; leave out source_key and target_key",
                                 format_name(format)));
  }
  return format;
}

}  // namespace

GraphHeader read_graph_file(const GraphSource& source, const EdgeSink& sink) {
  // Lengths come from attributes, which are known only at the file's end.
  const bool is_measured = source.lengths_from != LengthsFrom::none;
  std::vector<WeightedEdge> unmeasured;
  const EdgeSink hold = [&](std::span<const WeightedEdge> batch) {
    unmeasured.insert(unmeasured.end(), batch.begin(), batch.end());
  };
  GraphSource reading = source;
  reading.may_leave_pairs_unlisted &= !source.unweighted && source.direction != Direction::directed;
  reading.unweighted = source.unweighted || is_measured;
  const bool is_held = is_measured || source.needs_lengths;
  detail::GraphInput input(reading, is_held ? hold : sink);
  const Format format = choose_format(input);
  const bool may_be_points = format == Format::points || format == Format::geojson;
  // TSPLIB's points are in the order of their numbers.
  reading.may_leave_pairs_unlisted &= may_be_points || source.name_key.empty();
  reading.keep_attributes |= is_held || may_be_points || !source.x_key.empty();
  // A table's own reader knows the columns by number too, and says so again.
  if (!source.x_key.empty()) input.name_axes(source.x_key, source.y_key);

  LengthsFrom of_points = LengthsFrom::none;
  if (!detail::trim(input.sample()).empty() || !input.sample_is_all()) {
    of_points = parse(format, input);
  } else if (!source.may_be_empty) {
    input.fail_at(0, "the file is empty, so it holds no edges");
  }
  if (source.neighbours != 0 && of_points == LengthsFrom::none && format != Format::tsplib) {
    input.fail_at(0,
                  "this is read as a graph; leave out neighbours, or pass --format points if its "
                  "rows are points");
  }
  if (!source.vertex_table.empty()) parse_vertex_table(input);
  GraphHeader header = input.finish(format_name(format));
  if (format != Format::tsplib) {
    // An exported spanner still has it, but is a graph in its own right.
    std::erase_if(header.attributes.graph, [](const AttributeColumn& column) {
      return column.name() == detail::candidates_attribute;
    });
  }
  GraphSource measured = source;
  measured.may_leave_pairs_unlisted = reading.may_leave_pairs_unlisted;
  if (!is_measured) measured.lengths_from = of_points;
  if (measured.lengths_from == LengthsFrom::none && source.needs_lengths && !header.shape.weighted)
    measured.lengths_from = detail::natural_measure(header.names.size(), header.attributes);
  if (measured.lengths_from == LengthsFrom::none) {
    if (is_held) sink(unmeasured);
    return header;
  }
  const bool has_edges = of_points == LengthsFrom::none && !header.attributes.points;
  detail::measure_edges(measured, header,
                        has_edges ? std::optional(std::move(unmeasured)) : std::nullopt, sink);
  return header;
}

}  // namespace lockstep
