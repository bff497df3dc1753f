#include "lockstep/sim/io/read.hpp"

#include <fmt/format.h>

#include "lockstep/sim/io/formats/detect_format.hpp"
#include "lockstep/sim/io/formats/parsers.hpp"
#include "lockstep/sim/io/tables/adjacency_lists.hpp"
#include "lockstep/sim/io/tables/adjacency_matrix.hpp"
#include "lockstep/sim/io/tables/edge_table.hpp"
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
  const std::optional<Format> shape = other_table_shape(table);
  for (const auto& [line, message] : table.warnings()) input.warn_at(line, message);
  return shape.value_or(format);
}

}  // namespace

GraphHeader read_graph_file(const GraphSource& source, const EdgeSink& sink) {
  detail::GraphInput input(source, sink);
  const Format format = choose_format(input);
  if (!detail::trim(input.sample()).empty() || !input.sample_is_all()) {
    parse(format, input);
  } else if (!source.may_be_empty) {
    input.fail_at(0, "the file is empty, so it holds no edges");
  }
  return input.finish(format_name(format));
}

}  // namespace lockstep
