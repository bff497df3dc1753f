#include "lockstep/graph/io/formats/detect_format.hpp"

#include <algorithm>
#include <set>
#include <string>

#include "lockstep/graph/io/formats/graph6.hpp"
#include "lockstep/graph/io/tokens.hpp"

namespace lockstep::detail {
namespace {

/// Skips white space and the comments of any format.
std::string_view skip_comments(std::string_view text) {
  while (true) {
    text = trim(text);
    if (text.starts_with('#') || text.starts_with('%') || text.starts_with("//")) {
      take_line(text);
    } else if (text.starts_with("/*") && text.find("*/") != text.npos) {
      text.remove_prefix(text.find("*/") + 2);
    } else {
      return text;
    }
  }
}

bool starts_like_dot(std::string_view text) {
  if (text.starts_with("strict")) text = skip_comments(text.substr(6));
  if (text.starts_with("di")) text.remove_prefix(2);
  if (!text.starts_with("graph")) return false;
  text = skip_comments(text.substr(5));
  const std::size_t name_end =
      text.starts_with('"') ? text.find('"', 1) + 1 : text.find_first_of("{ \t\n");
  if (name_end == text.npos) return false;
  text = skip_comments(text.substr(name_end));
  // NetworkX writes an edge as: graph theory {'weight': 2}
  return text.starts_with('{') && !text.starts_with("{'");
}

/// The formats that mark themselves on a line near the top, perhaps below a title.
std::optional<Format> format_of_marked_line(std::string_view text) {
  for (int other_lines = 0; other_lines < 20 && !(text = skip_comments(text)).empty();) {
    if (text.starts_with("graph") && trim(text.substr(5)).starts_with('[')) return Format::gml;
    std::string_view line = take_line(text);
    const std::string_view first = take_word(line);
    if (first == "source" && trim(line).starts_with("target")) break;
    if (is_one_of(first, {"*vertices", "*network"})) return Format::pajek;
    if (first == "33d32945" && trim(line).starts_with("stp")) return Format::steinlib;
    if (first == "section" && trim(line) == "graph" && trim(text).starts_with("nodes"))
      return Format::steinlib;
    if (first == "node_coord_section" || first == "edge_weight_type:" ||
        (first == "edge_weight_type" && trim(line).starts_with(':')))
      return Format::tsplib;
    if (first == "p" && is_letter(trim(line).empty() ? ' ' : trim(line)[0])) {
      std::string_view problem = line;
      take_word(problem);
      if (parse_unsigned(take_word(problem)) && parse_unsigned(take_word(problem)))
        return Format::dimacs;
    }
    if (first == "c") continue;
    // What follows an open quote is part of a name.
    if ((std::ranges::count(first, '"') + std::ranges::count(line, '"')) % 2 != 0) break;
    ++other_lines;
  }
  return std::nullopt;
}

/// Whether a header "n m" stands over at most n lists of numbers, too ragged for an edge list.
bool looks_like_metis(std::string_view text, bool is_all) {
  text = skip_comments(text);
  std::string_view header = take_line(text);
  const auto vertices = parse_unsigned(take_word(header));
  const auto edges = parse_unsigned(take_word(header));
  if (!vertices || !edges) return false;
  std::set<std::size_t> lengths;
  std::uint64_t lists = 0;
  std::uint64_t entries = 0;
  while (!text.empty()) {
    std::string_view line = take_line(text);
    if (trim(line).empty() || line.starts_with('%')) continue;
    std::size_t length = 0;
    for (auto word = take_word(line); !word.empty(); word = take_word(line), ++length) {
      if (!parse_unsigned(word)) return false;
    }
    if (is_all || !text.empty()) lengths.insert(length);
    entries += length;
    ++lists;
  }
  const bool entries_match = is_all && (entries == 2 * *edges || entries == 4 * *edges);
  return lists <= *vertices && lengths.size() >= (entries_match ? 2U : 4U);
}

/// Whether every row has two words, and there are more rows than a METIS header would allow.
bool looks_like_pairs(std::string_view text, bool is_all) {
  text = skip_comments(text);
  std::string_view first_row = text;
  const auto first_number = parse_unsigned(take_word(first_row));
  std::uint64_t rows = 0;
  for (; !text.empty(); text = skip_comments(text), ++rows) {
    std::string_view line = take_line(text);
    take_word(line);
    if ((take_word(line).empty() || !trim(line).empty()) && (is_all || !text.empty())) return false;
  }
  return first_number && rows > *first_number + 1;
}

bool starts_like_json(std::string_view text) {
  if (!text.starts_with('{') && !text.starts_with('[')) return false;
  const std::string_view next = trim(text.substr(1));
  return next.empty() || (text[0] == '{' ? contains("\"{}", next[0]) : contains("\"{[(]", next[0]));
}

/// The nodes of node-link JSON may have attributes with GeoJSON's names, but those come later.
bool lists_features(std::string_view json) {
  const std::size_t at = std::min(json.find(R"("featurecollection")"), json.find(R"("features")"));
  for (const std::string_view key : {R"("nodes")", R"("links")", R"("edges")", R"("graph")"}) {
    if (json.find(key) < at) return false;
  }
  return at != json.npos && json.starts_with('{');
}

/// Inet writes "n m", then a row "vertex x y" for each vertex from 0, then m rows of edges.
bool looks_like_inet(std::string_view text, bool is_all) {
  std::string_view header = take_line(text);
  const auto vertices = parse_unsigned(take_word(header));
  const auto edges = parse_unsigned(take_word(header));
  if (!vertices || !edges || *vertices < 3 || !trim(header).empty()) return false;
  std::uint64_t rows = 0;
  std::uint64_t places_like_edges = 0;
  for (; !text.empty(); ++rows) {
    std::string_view line = take_line(text);
    if (rows >= *vertices || (text.empty() && !is_all)) continue;
    if (parse_unsigned(take_word(line)) != rows) return false;
    const auto x = parse_unsigned(take_word(line));
    if (!x || !parse_unsigned(take_word(line)) || !trim(line).empty()) return false;
    if (*x == rows + 1) ++places_like_edges;
  }
  return is_all ? *edges > 0 && rows == *vertices + *edges : 2 * places_like_edges < rows;
}

/// NetworkX writes a row "vertex degree", then a row "neighbour {attributes}" for each edge.
bool looks_like_multiline_lists(std::string_view text) {
  std::string_view line;
  do {
    text = skip_comments(text);
    line = trim(take_line(text));
  } while (line.ends_with(" 0"));
  const std::string_view next = take_line(text);
  return !contains(line, '"') && contains(line, ' ') &&
         parse_unsigned(line.substr(line.rfind(' ') + 1)) && next.ends_with('}') &&
         next.find(" {") != next.npos &&
         std::ranges::count(next.substr(0, next.find(" {")), ' ') < std::ranges::count(line, ' ');
}

}  // namespace

std::optional<std::string_view> unread_format(std::string_view sample, bool sample_is_all) {
  static constexpr std::pair<std::string_view, std::string_view> line_starts[] = {
      {"?sndlib", "SNDlib"},         {"<number of zones>", "TNTP"}, {"<number of nodes>", "TNTP"},
      {"<end of metadata>", "TNTP"}, {"topology: (", "BRITE"},

      {"leda.graph", "LEDA"},        {"nodedef>", "GDF"},           {"(tlp ", "Tulip"},
      {"dl n=", "UCINET DL"},        {"*node data", "VNA"}};
  std::string_view text = sample;
  for (int lines = 0; lines < 10 && !(text = skip_comments(text)).empty(); ++lines) {
    const std::string line = lower_case(take_line(text));
    for (const auto& [start, format] : line_starts) {
      if (line.starts_with(start)) return format;
    }
    if (line == "nodes (") return "SNDlib";
    // What follows these is a table, in which anything may be a name.
    if (contains(line, '"') || line.starts_with("source") || line.starts_with("from")) break;
  }
  if (looks_like_inet(trim(sample), sample_is_all)) return "Inet";
  if (looks_like_multiline_lists(sample)) return "multiline adjacency list";
  return std::nullopt;
}

Format detect_format(std::string_view name, std::string_view sample, bool sample_is_all) {
  const std::string lower = lower_case(sample);
  const std::string_view text = trim(lower);
  if (text.starts_with("%%matrixmarket") || text.starts_with("%matrixmarket")) {
    return Format::matrix_market;
  }
  for (const std::string_view start :
       {"<?xml", "<!--", "<!doctype", "<html", "<graphml", "<gexf", "<kml", "<gpx", "<osm"}) {
    if (text.starts_with(start))
      return text.find("<gexf") < text.find("<graphml") ? Format::gexf : Format::graphml;
  }
  const Format by_extension = format_of_extension(name).value_or(Format::edge_list);
  if ((by_extension == Format::graph6 || by_extension == Format::edge_list) &&
      starts_like_graph6(trim(sample), sample_is_all))
    return Format::graph6;
  if (starts_like_dot(skip_comments(text))) return Format::dot;
  if (starts_like_json(text))
    return by_extension == Format::geojson || lists_features(text) ? Format::geojson
                                                                   : Format::node_link;
  if (by_extension == Format::dot || by_extension == Format::graphml) return by_extension;
  if (const auto marked = format_of_marked_line(text)) return *marked;
  // Edge lists are saved as .graph and .net too.
  if ((by_extension == Format::metis || by_extension == Format::pajek) &&
      looks_like_pairs(text, sample_is_all))
    return Format::edge_list;
  if (by_extension == Format::edge_list && looks_like_metis(text, sample_is_all))
    return Format::metis;
  return by_extension;
}

}  // namespace lockstep::detail
