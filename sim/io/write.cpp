#include "lockstep/sim/io/write.hpp"

#include <fmt/core.h>

#include <charconv>
#include <cmath>
#include <numeric>
#include <stdexcept>

#include "lockstep/sim/io/csv.hpp"
#include "lockstep/sim/io/format.hpp"
#include "lockstep/sim/io/formats/table_layout.hpp"
#include "lockstep/sim/io/output_file.hpp"
#include "lockstep/sim/io/tokens.hpp"
#include "lockstep/sim/support/error.hpp"

namespace lockstep {
namespace {

using namespace detail;

/// The shortest text that reads back as the same number. Whole numbers get no exponent.
void append_number(std::string& out, double value) {
  char digits[32];
  const bool whole = std::abs(value) < 0x1p53 && value == std::floor(value);
  const auto written =
      whole ? std::to_chars(digits, std::end(digits), static_cast<std::int64_t>(value))
            : std::to_chars(digits, std::end(digits), value);
  out.append(digits, written.ptr - digits);
}

void append_xml_attribute(std::string& out, std::string_view text) {
  out += '"';
  for (const char c : text) {
    if (contains("&<>\"\t\n\r", c)) {
      out += fmt::format("&#{};", static_cast<int>(c));
    } else {
      out += c;
    }
  }
  out += '"';
}

/// DOT escapes a quote with a backslash, but has no escape for a backslash: an odd run of them
/// cannot stand before a quote, a line end or the end of the string.
bool fits_dot_string(std::string_view text) {
  bool escaping = false;
  for (const char c : text) {
    if (escaping && (c == '"' || c == '\n')) return false;
    escaping = c == '\\' && !escaping;
  }
  return !escaping;
}

class GraphWriter {
 public:
  GraphWriter(const std::filesystem::path& path, const Graph& graph, const VertexNames& names)
      : path_(path.string()), graph_(graph), names_(names), file_(path) {}

  std::vector<std::string> write(Format format) {
    switch (format) {
      case Format::edge_list:
        write_table(' ');
        break;
      case Format::csv:
        write_table(',');
        break;
      case Format::tsv:
        write_table('\t');
        break;
      case Format::graphml:
        write_graphml();
        break;
      case Format::metis:
        write_metis();
        break;
      case Format::dot:
        write_dot();
        break;
      default:
        fail(fmt::format(
            "{} is read but not written; choose .txt, .csv, .tsv, .graphml, .graph or .dot",
            format_name(format)));
    }
    file_.commit();
    return std::move(warnings_);
  }

 private:
  enum class Heading { none, comment, header };

  void write_table(char separator) {
    const Heading heading = separator == ' ' ? edge_list_heading() : Heading::header;
    if (heading == Heading::comment) file_.text() += "# ";
    if (heading != Heading::none) {
      file_.text() += fmt::format(
          fmt::runtime(graph_.weighted() ? "source{0}target{0}weight\n" : "source{0}target\n"),
          separator);
    }
    std::vector<bool> has_edge(graph_.vertex_count());
    for (const auto& [source, target, weight] : graph_.edges()) {
      has_edge[source] = has_edge[target] = true;
      std::string& out = file_.text();
      append_csv_field(out, name(source));
      out += separator;
      append_csv_field(out, name(target));
      if (graph_.weighted()) append_number(out += separator, weight);
      out += '\n';
    }
    if (const auto isolated = std::count(has_edge.begin(), has_edge.end(), false); isolated > 0) {
      warn(fmt::format(
          "a list of edges leaves out isolated vertices ({} here); .graphml keeps them", isolated));
    }
    if (graph_.directed())
      warn("a list of edges does not record direction; read it with --directed");
  }

  /// igraph reads neither a header nor a comment in an edge list, and NetworkX only a comment. So
  /// the columns are named only where an edge could otherwise pass for a header.
  Heading edge_list_heading() {
    bool numbers = names_.number_count() > 0;
    bool words = false;
    for (VertexId vertex = names_.number_count(); vertex < names_.size(); ++vertex) {
      std::string field;
      append_csv_field(field, name(vertex));
      if (field != name_ || is_column_name(name_) || is_arrow(name_)) {
        warn(
            fmt::format("the name {} needs quotes or a header, which other tools read only in .csv",
                        excerpt(name_)));
        return Heading::header;
      }
      (parse_real(name_) ? numbers : words) = true;
    }
    if (graph_.edge_count() == 0) return Heading::none;
    const WeightedEdge& first = graph_.edge(0);
    const bool doubtful =
        (numbers && words) || is_column_pair(names_.name(first.source), names_.name(first.target));
    return doubtful ? Heading::comment : Heading::none;
  }

  void write_graphml() {
    file_.text() +=
        "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n"
        "<graphml xmlns=\"http://graphml.graphdrawing.org/xmlns\">\n";
    if (graph_.weighted()) {
      file_.text() +=
          "  <key id=\"weight\" for=\"edge\" attr.name=\"weight\" attr.type=\"double\"/>\n";
    }
    file_.text() +=
        fmt::format("  <graph edgedefault=\"{}directed\">\n", graph_.directed() ? "" : "un");
    for (VertexId vertex = 0; vertex < graph_.vertex_count(); ++vertex) {
      std::string& out = file_.text();
      append_xml_attribute(out += "    <node id=", name(vertex));
      out += "/>\n";
    }
    for (const auto& [source, target, weight] : graph_.edges()) {
      std::string& out = file_.text();
      append_xml_attribute(out += "    <edge source=", name(source));
      append_xml_attribute(out += " target=", name(target));
      if (graph_.weighted()) append_number(out += "><data key=\"weight\">", weight);
      out += graph_.weighted() ? "</data></edge>\n" : "/>\n";
    }
    file_.text() += "  </graph>\n</graphml>\n";
  }

  void write_dot() {
    file_.text() += graph_.directed() ? "digraph {\n" : "graph {\n";
    for (VertexId vertex = 0; vertex < graph_.vertex_count(); ++vertex) {
      std::string& out = file_.text();
      append_dot_name(out += "  ", vertex);
      out += ";\n";
    }
    for (const auto& [source, target, weight] : graph_.edges()) {
      std::string& out = file_.text();
      append_dot_name(out += "  ", source);
      append_dot_name(out += graph_.directed() ? " -> " : " -- ", target);
      if (graph_.weighted()) {
        std::string number;
        append_number(number, weight);
        // DOT's numerals have no exponent.
        out += fmt::format(" [weight={0}{1}{0}]", contains(number, 'e') ? "\"" : "", number);
      }
      out += ";\n";
    }
    file_.text() += "}\n";
  }

  void append_dot_name(std::string& out, VertexId vertex) {
    if (name_as_number(name(vertex))) {
      out += name_;
      return;
    }
    if (!fits_dot_string(name_)) {
      fail(fmt::format("DOT cannot hold the backslash in the name {}; choose .graphml or .csv",
                       excerpt(name_)));
    }
    out += '"';
    for (const char c : name_) {
      if (c == '"') out += '\\';
      out += c;
    }
    out += '"';
  }

  void write_metis() {
    if (graph_.directed())
      fail("METIS cannot hold a directed graph; pass --undirected, or choose .graphml");
    const VertexId vertices = graph_.vertex_count();
    std::vector<std::size_t> list_end(std::size_t{vertices} + 1);
    for (const auto& [source, target, weight] : graph_.edges()) {
      if (weight < 1 || weight >= 0x1p31 || weight != std::floor(weight)) {
        fail(
            fmt::format("METIS holds only whole weights from 1 to 2^31 - 1, not {}; pass "
                        "--unweighted, or choose .graphml",
                        weight));
      }
      ++list_end[source + 1];
      ++list_end[target + 1];
    }
    // Each entry starts at the beginning of its list, and has reached the end once that is filled.
    std::partial_sum(list_end.begin(), list_end.end(), list_end.begin());
    std::vector<EdgeIndex> incident(list_end.back());
    for (EdgeIndex index = 0; index < graph_.edge_count(); ++index) {
      incident[list_end[graph_.edge(index).source]++] = index;
      incident[list_end[graph_.edge(index).target]++] = index;
    }

    file_.text() +=
        fmt::format("{} {}{}\n", vertices, graph_.edge_count(), graph_.weighted() ? " 1" : "");
    std::size_t at = 0;
    for (VertexId vertex = 0; vertex < vertices; ++vertex) {
      std::string& out = file_.text();
      for (const char* gap = ""; at < list_end[vertex]; ++at, gap = " ") {
        const auto& [source, target, weight] = graph_.edge(incident[at]);
        append_number(out += gap, (source == vertex ? target : source) + 1);
        if (graph_.weighted()) append_number(out += ' ', weight);
      }
      out += '\n';
    }
    if (names_ != VertexNames::numbered(vertices, 1)) {
      warn(fmt::format(
          "METIS has no names: the vertices are numbered 1 to {}, in the order of their names",
          vertices));
    }
  }

  const std::string& name(VertexId vertex) {
    name_.clear();
    names_.append_name(vertex, name_);
    return name_;
  }

  void warn(std::string_view message) {
    warnings_.push_back(fmt::format("{}: {}", path_, message));
  }
  [[noreturn]] void fail(std::string_view cause) const {
    throw InputError(fmt::format("{}: {}", path_, cause));
  }

  std::string path_;
  const Graph& graph_;
  const VertexNames& names_;
  OutputFile file_;
  std::string name_;  // The last one looked up.
  std::vector<std::string> warnings_;
};

}  // namespace

std::vector<std::string> write_graph_file(const std::filesystem::path& path, const Graph& graph,
                                          const VertexNames& names, std::string_view format) {
  if (names.size() != graph.vertex_count())
    throw std::invalid_argument("a graph needs one name for each vertex");
  const Format chosen = format == "auto"
                            ? format_of_extension(path.string()).value_or(Format::edge_list)
                            : format_named(format);
  return GraphWriter(path, graph, names).write(chosen);
}

}  // namespace lockstep
