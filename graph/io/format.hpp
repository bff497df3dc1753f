// The file formats, their names and their extensions.
#pragma once

#include <optional>
#include <string>
#include <string_view>

namespace lockstep::detail {

enum class Format {
  edge_list,
  csv,
  tsv,
  metis,
  matrix_market,
  dimacs,
  gml,
  graphml,
  pajek,
  dot,
  gexf,
  node_link,
  steinlib,
  graph6,
  sif,
  adjacency_lists,
  adjacency_matrix,
  tsplib,
  points,
  geojson
};

constexpr bool is_edge_table(Format format) {
  return format == Format::edge_list || format == Format::csv || format == Format::tsv;
}

std::string_view format_name(Format format);

/// Takes a format's name or one of its extensions. Throws InputError on anything else.
Format format_named(std::string_view name);

bool has_gzip_extension(std::string_view path);

/// Whether the name ends as those of archives and compressed files do.
bool has_packed_extension(std::string_view path);

/// In lower case, and past a final ".gz" or the like.
std::string extension_of(std::string_view path);

std::optional<Format> format_of_extension(std::string_view path);

/// Whether an extension is that of a known format that is not read.
bool is_unread_extension(std::string_view extension);

}  // namespace lockstep::detail
