#include "lockstep/sim/io/format.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <set>
#include <string>

#include "lockstep/sim/io/tokens.hpp"
#include "lockstep/sim/support/error.hpp"

namespace lockstep::detail {
namespace {

struct FormatNames {
  Format format;
  std::string_view name;
  std::string_view other_names;
};

constexpr FormatNames formats[] = {
    {Format::edge_list, "edgelist", "edge-list edge_list txt edges el wel ncol snap konect"},
    {Format::csv, "csv", ""},
    {Format::tsv, "tsv", "tab"},
    {Format::metis, "metis", "graph chaco"},
    {Format::matrix_market, "mtx", "mm matrix-market matrix_market matrixmarket"},
    {Format::dimacs, "dimacs", "gr col clq"},
    {Format::gml, "gml", ""},
    {Format::graphml, "graphml", "xml graphmlz"},
    {Format::pajek, "pajek", "net paj"},
    {Format::dot, "dot", "gv"}};

std::optional<Format> find_format(std::string_view wanted) {
  for (auto [format, name, others] : formats) {
    for (; !name.empty(); name = take_word(others)) {
      if (name == wanted) return format;
    }
  }
  return std::nullopt;
}

/// In lower case, and past a final ".gz".
std::string extension_of(std::string_view path) {
  if (has_gzip_extension(path)) path.remove_suffix(3);
  const std::size_t dot = path.rfind('.');
  return dot == path.npos ? "" : lower_case(path.substr(dot + 1));
}

/// These hold graphs in rows that could pass for edges.
void refuse_unread_formats(std::string_view path) {
  const std::string extension = extension_of(path);
  if (!is_one_of(extension, {"adjlist", "dl", "g6", "gdf", "gw", "hgr", "leda", "lgl", "s6", "sif",
                             "tgf", "tlp", "tsp", "vna"}))
    return;
  throw InputError(
      fmt::format("{}: .{} files are not read; export the graph as GraphML or CSV, or pass "
                  "--format if it is in another format",
                  path, extension));
}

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
    if (is_one_of(first, {"*vertices", "*network"})) return Format::pajek;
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

}  // namespace

std::string_view format_name(Format format) { return formats[static_cast<int>(format)].name; }

Format format_named(std::string_view name) {
  if (const auto format = find_format(lower_case(name))) return *format;
  std::string known = "auto";
  for (const FormatNames& entry : formats) known.append(", ").append(entry.name);
  throw InputError(fmt::format("unknown format {}; --format takes {}", excerpt(name), known));
}

bool has_gzip_extension(std::string_view path) { return lower_case(path).ends_with(".gz"); }

std::optional<Format> format_of_extension(std::string_view path) {
  return find_format(extension_of(path));
}

Format detect_format(std::string_view path, std::string_view sample, bool sample_is_all) {
  const std::string lower = lower_case(sample);
  const std::string_view text = trim(lower);
  if (text.starts_with("%%matrixmarket") || text.starts_with("%matrixmarket")) {
    return Format::matrix_market;
  }
  for (const std::string_view start :
       {"<?xml", "<!--", "<!doctype", "<html", "<graphml", "<gexf"}) {
    if (text.starts_with(start)) return Format::graphml;
  }
  if (starts_like_dot(skip_comments(text))) return Format::dot;
  const std::optional<Format> by_extension = format_of_extension(path);
  if (by_extension == Format::dot || by_extension == Format::graphml) return *by_extension;
  if (const auto marked = format_of_marked_line(text)) return *marked;
  refuse_unread_formats(path);
  // Edge lists are saved as .graph and .net too.
  if ((by_extension == Format::metis || by_extension == Format::pajek) &&
      looks_like_pairs(text, sample_is_all))
    return Format::edge_list;
  if (by_extension.value_or(Format::edge_list) == Format::edge_list &&
      looks_like_metis(text, sample_is_all)) {
    return Format::metis;
  }
  return by_extension.value_or(Format::edge_list);
}

}  // namespace lockstep::detail
