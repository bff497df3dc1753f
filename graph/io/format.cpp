#include "lockstep/graph/io/format.hpp"

#include <fmt/format.h>

#include "lockstep/graph/io/tokens.hpp"
#include "lockstep/support/error.hpp"

namespace lockstep::detail {
namespace {

struct FormatNames {
  Format format;
  std::string_view name;
  std::string_view other_names;
};

constexpr FormatNames formats[] = {
    {Format::edge_list, "edgelist",
     "edge-list edge_list txt text dat edges el wel ncol snap konect"},
    {Format::csv, "csv", ""},
    {Format::tsv, "tsv", "tab"},
    {Format::metis, "metis", "graph chaco"},
    {Format::matrix_market, "mtx", "mm matrix-market matrix_market matrixmarket"},
    {Format::dimacs, "dimacs", "gr col clq"},
    {Format::gml, "gml", ""},
    {Format::graphml, "graphml", "xml graphmlz"},
    {Format::pajek, "pajek", "net paj"},
    {Format::dot, "dot", "gv"},
    {Format::gexf, "gexf", ""},
    {Format::node_link, "json", "node-link node_link cyjs"},
    {Format::steinlib, "stp", "steinlib"},
    {Format::graph6, "graph6", "g6 sparse6 s6 digraph6 d6"},
    {Format::sif, "sif", ""},
    {Format::adjacency_lists, "adjlist", "adjacency-list adjacency-lists"},
    {Format::adjacency_matrix, "matrix", "adjacency-matrix"},
    {Format::tsplib, "tsplib", "tsp atsp vrp hcp"},
    {Format::points, "points", "xy"},
    {Format::geojson, "geojson", ""}};

std::optional<Format> find_format(std::string_view wanted) {
  for (auto [format, name, others] : formats) {
    for (; !name.empty(); name = take_word(others)) {
      if (name == wanted) return format;
    }
  }
  return std::nullopt;
}

}  // namespace

std::string_view format_name(Format format) { return formats[static_cast<int>(format)].name; }

Format format_named(std::string_view name) {
  if (const auto format = find_format(lower_case(name))) return *format;
  std::string known = "auto";
  for (const FormatNames& entry : formats) known.append(", ").append(entry.name);
  throw InputError(fmt::format("unknown format {}; --format takes {}", excerpt(name), known));
}

bool has_gzip_extension(std::string_view path) { return lower_case(path).ends_with(".gz"); }

bool has_packed_extension(std::string_view path) {
  const std::size_t dot = path.rfind('.');
  return dot != path.npos && is_one_of(lower_case(path.substr(dot + 1)),
                                       {"gz", "bz2", "xz", "zst", "zstd", "zip", "tar", "tgz"});
}

std::string extension_of(std::string_view path) {
  if (has_packed_extension(path)) path = path.substr(0, path.rfind('.'));
  const std::size_t dot = path.rfind('.');
  return dot == path.npos ? "" : lower_case(path.substr(dot + 1));
}

std::optional<Format> format_of_extension(std::string_view path) {
  return find_format(extension_of(path));
}

bool is_unread_extension(std::string_view extension) {
  return is_one_of(
      extension,
      {"brite",    "cx",    "cx2",   "dbf",     "dl",     "dxf",  "feather", "gdf",    "gephi",
       "gpickle",  "gpkg",  "gpx",   "gt",      "gw",     "h5",   "hgr",     "html",   "inet",
       "jpg",      "jsonl", "kml",   "kmz",     "leda",   "lgl",  "mat",     "ndjson", "npy",
       "npz",      "ods",   "osm",   "parquet", "pbf",    "pdf",  "pickle",  "pkl",    "png",
       "rdata",    "rds",   "shp",   "sndlib",  "sqlite", "svg",  "tgf",     "tlp",    "tntp",
       "topojson", "vna",   "xgmml", "xls",     "xlsx",   "yaml", "yml"});
}

}  // namespace lockstep::detail
