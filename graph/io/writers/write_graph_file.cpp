#include "lockstep/graph/io/write.hpp"

#include <fmt/format.h>

#include <stdexcept>

#include "lockstep/graph/io/format.hpp"
#include "lockstep/graph/io/tokens.hpp"
#include "lockstep/graph/io/writers/writers.hpp"
#include "lockstep/support/error.hpp"

namespace lockstep {
namespace {

using Writer = void (*)(detail::GraphOutput&);

/// Null for a format that is only read.
Writer writer_of(detail::Format format) {
  using namespace detail;
  switch (format) {
    case Format::edge_list:
      return write_edge_list;
    case Format::csv:
      return [](GraphOutput& output) { write_table(output, ','); };
    case Format::tsv:
      return [](GraphOutput& output) { write_table(output, '\t'); };
    case Format::metis:
      return write_metis;
    case Format::gml:
      return write_gml;
    case Format::graphml:
      return write_graphml;
    case Format::gexf:
      return write_gexf;
    case Format::dot:
      return write_dot;
    case Format::node_link:
      return write_node_link;
    case Format::geojson:
      return write_geojson;
    default:
      return nullptr;
  }
}

Writer choose_writer(const std::string& path, std::string_view format) {
  const auto refuse = [&](std::string_view what) {
    return InputError(
        fmt::format("{}: {} not written; choose .txt, .csv, .tsv, .graphml, .gexf, .gml, .json, "
                    ".geojson, .graph or .dot",
                    path, what));
  };
  const std::string_view unzipped =
      std::string_view(path).substr(0, path.size() - (detail::has_gzip_extension(path) ? 3 : 0));
  if (detail::has_packed_extension(unzipped)) {
    throw InputError(fmt::format(
        "{}: of compressed files and archives only .gz is written, as in graph.csv.gz", path));
  }
  // A name without an extension, as a device has, promises no format.
  const std::string extension =
      detail::extension_of(std::filesystem::path(path).filename().native());
  const auto promised =
      extension.empty() ? detail::Format::edge_list : detail::format_of_extension(path);
  // These two are read as their kin are, but are not the same.
  if (format == "auto" && (!promised || detail::is_one_of(extension, {"cyjs", "graphmlz"})))
    throw refuse(fmt::format(".{} files are", extension));
  const detail::Format chosen = format == "auto" ? promised.value_or(detail::Format::edge_list)
                                                 : detail::format_named(format);
  if (const Writer writer = writer_of(chosen)) return writer;
  throw refuse(fmt::format("{} is read but", detail::format_name(chosen)));
}

}  // namespace

void require_writable_format(const std::filesystem::path& path, std::string_view format) {
  choose_writer(path.string(), format);
}

std::vector<std::string> write_graph_file(const std::filesystem::path& path, const Graph& graph,
                                          const VertexNames& names, const Attributes& attributes,
                                          std::string_view format) {
  if (names.size() != graph.vertex_count())
    throw std::invalid_argument("a graph needs one name for each vertex");
  const Writer write = choose_writer(path.string(), format);
  detail::GraphOutput output(path, graph, names, attributes);
  write(output);
  return output.commit();
}

std::vector<std::string> write_graph_file(const std::filesystem::path& path, const Graph& graph,
                                          const VertexNames& names, std::string_view format) {
  return write_graph_file(path, graph, names, Attributes{}, format);
}

}  // namespace lockstep
