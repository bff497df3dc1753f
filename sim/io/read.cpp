#include "lockstep/sim/io/read.hpp"

#include "lockstep/sim/io/format.hpp"
#include "lockstep/sim/io/formats/parsers.hpp"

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
  }
}

}  // namespace

GraphHeader read_graph_file(const GraphSource& source, const EdgeSink& sink) {
  detail::GraphInput input(source, sink);
  const std::string_view sample = input.sample();
  const Format format = source.format == "auto"
                            ? detail::detect_format(source.spec, sample, input.sample_is_all())
                            : detail::format_named(source.format);
  parse(format, input);
  return input.finish(format_name(format));
}

}  // namespace lockstep
