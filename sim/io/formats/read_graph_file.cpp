#include "lockstep/sim/io/read.hpp"

#include <fmt/format.h>

#include <stdexcept>

#include "lockstep/sim/io/formats/detect_format.hpp"
#include "lockstep/sim/io/formats/parsers.hpp"
#include "lockstep/sim/io/points/candidates.hpp"
#include "lockstep/sim/io/tables/adjacency_lists.hpp"
#include "lockstep/sim/io/tables/adjacency_matrix.hpp"
#include "lockstep/sim/io/tables/edge_table.hpp"
#include "lockstep/sim/io/tables/point_table.hpp"
#include "lockstep/sim/io/tables/table_shape.hpp"
#include "lockstep/sim/io/tokens.hpp"

namespace lockstep {
namespace {

using detail::Format;

void parse(Format format, detail::GraphInput& input) {
  switch (format) {
    case Format::edge_list:
    case Format::csv:
    case Format::tsv:
      return parse_edge_table(input);
    case Format::metis:
      return parse_metis(input);
    case Format::matrix_market:
      return parse_matrix_market(input);
    case Format::dimacs:
      return parse_dimacs(input);
    case Format::gml:
      return parse_gml(input);
    case Format::graphml:
      return parse_graphml(input);
    case Format::pajek:
      return parse_pajek(input);
    case Format::dot:
      return parse_dot(input);
    case Format::gexf:
      return parse_gexf(input);
    case Format::node_link:
      return parse_node_link(input);
    case Format::steinlib:
      return parse_steinlib(input);
    case Format::graph6:
      return parse_graph6(input);
    case Format::sif:
      return parse_sif(input);
    case Format::adjacency_lists:
      return parse_adjacency_lists(input);
    case Format::adjacency_matrix:
      return parse_adjacency_matrix(input);
    case Format::tsplib:
      return parse_tsplib(input);
    case Format::points:
      throw std::logic_error("points have no edges to parse");
  }
}

Format choose_format(detail::GraphInput& input) {
  const GraphSource& source = input.source();
  const std::string_view sample = input.sample();
  const auto& member = input.file().member();
  const std::string& name = member ? member->name : source.spec;
  const bool detects = source.format == "auto";
  const Format format = detects ? detail::detect_format(name, sample, input.sample_is_all())
                                : detail::format_named(source.format);
  const bool names_ends = !source.source_key.empty() || !source.target_key.empty();
  if (detects || is_edge_table(format)) {
    const bool has_rows = is_edge_table(format) || format == Format::metis ||
                          format == Format::pajek || format == Format::adjacency_lists;
    const auto unread = detail::unread_format(sample, input.sample_is_all());
    if (has_rows && unread) {
      input.fail_at(0, fmt::format("this is in the {} format, which is not read; export the graph "
                                   "as GraphML or CSV",
                                   *unread));
    }
  }
  if (!is_edge_table(format)) {
    if (names_ends && format != Format::node_link) {
      input.fail_at(0, fmt::format("{} files have no columns; leave out source_key and target_key",
                                   format_name(format)));
    }
    return format;
  }
  if (const std::string extension = detail::extension_of(name);
      detects && detail::is_unread_extension(extension)) {
    input.fail_at(0, fmt::format(".{} files are not read; export the graph as GraphML or CSV, or "
                                 "pass --format if it is in another format",
                                 extension));
  }
  if (names_ends || !source.weight_key.empty() || (!detects && format == Format::edge_list))
    return format;
  detail::TableSample table(input.path(), sample, input.sample_is_all());
  // A table of edges has no room for the coordinates that these two need.
  const bool needs_points = source.lengths_from != LengthsFrom::none || source.neighbours != 0;
  if (is_point_table(table, needs_points)) return Format::points;
  const std::optional<Format> shape = other_table_shape(table);
  for (const auto& [line, message] : table.warnings()) input.warn_at(line, message);
  return shape.value_or(format);
}

/// Sends the edges of `header`'s graph to `sink`, weighted by the distances between their ends.
/// Without `edges` they are the candidates between its points.
void measure_edges(const GraphSource& source, GraphHeader& header,
                   const std::optional<std::vector<WeightedEdge>>& edges, const EdgeSink& sink) {
  const detail::Places places(source, header.names, header.attributes);
  if (places.flattens_degrees()) {
    header.warnings.push_back(
        source.spec + ": lengths are in degrees; lengths_from=great-circle gives kilometres");
  }
  header.shape.weighted = !source.unweighted;
  header.attributes.weights_are_measured = !source.unweighted;
  for (auto& [one, other, weight] : header.attributes.parallel_links)
    weight = source.unweighted ? 1 : places.distance(one, other);
  detail::EdgeBatcher batcher(sink);
  const auto add = [&](VertexId one, VertexId other) {
    batcher.add(one, other, source.unweighted ? 1 : places.distance(one, other));
  };
  const std::vector<VertexId> final_id = std::exchange(header.final_id, {});
  if (edges) {
    for (const auto& [one, other, weight] : *edges) {
      final_id.empty() ? add(one, other) : add(final_id[one], final_id[other]);
    }
  } else {
    const auto [description, warning, are_unlisted] =
        detail::join_points(places.by_vertex(), source, [&](VertexId one, VertexId other) {
          add(one, other);
          if (header.shape.directed) add(other, one);
        });
    if (are_unlisted) header.attributes.points = places.as_point_set();
    if (!warning.empty()) header.warnings.push_back(source.spec + ": " + warning);
    if (!description.empty()) {
      header.attributes.graph
          .emplace_back(std::string(detail::candidates_attribute), AttributeType::text)
          .append(0, description);
    }
  }
  batcher.flush();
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
  detail::GraphInput input(reading, is_measured ? hold : sink);
  const Format format = choose_format(input);
  // TSPLIB's points are in the order of their numbers.
  reading.may_leave_pairs_unlisted &= format == Format::points || source.name_key.empty();
  reading.keep_attributes = source.keep_attributes || is_measured || format == Format::points;

  if (format == Format::points) {
    GraphSource measured = source;
    measured.may_leave_pairs_unlisted = reading.may_leave_pairs_unlisted;
    const LengthsFrom usual = parse_point_table(input);
    if (!is_measured) measured.lengths_from = usual;
    GraphHeader header = input.finish(format_name(format));
    measure_edges(measured, header, std::nullopt, sink);
    return header;
  }
  if (source.neighbours != 0 && format != Format::tsplib) {
    input.fail_at(0,
                  "this is read as a graph; leave out neighbours, or pass --format points if its "
                  "rows are points");
  }
  if (!detail::trim(input.sample()).empty() || !input.sample_is_all()) {
    parse(format, input);
  } else if (!source.may_be_empty) {
    input.fail_at(0, "the file is empty, so it holds no edges");
  }
  GraphHeader header = input.finish(format_name(format));
  if (format != Format::tsplib) {
    // An exported spanner still has it, but is a graph in its own right.
    std::erase_if(header.attributes.graph, [](const AttributeColumn& column) {
      return column.name() == detail::candidates_attribute;
    });
  }
  if (is_measured) {
    measure_edges(source, header,
                  header.attributes.points ? std::nullopt : std::optional(std::move(unmeasured)),
                  sink);
  }
  return header;
}

}  // namespace lockstep
