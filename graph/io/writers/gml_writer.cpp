// GML, in ASCII as its definition asks. Its ids are integers, so other names go in an attribute,
// which the key NameKey above the graph points out.
#include <fmt/format.h>

#include <cmath>
#include <limits>

#include "lockstep/graph/io/tokens.hpp"
#include "lockstep/graph/io/writers/writers.hpp"

namespace lockstep::detail {
namespace {

void append_gml_string(std::string& out, std::string_view text) {
  out += '"';
  while (!text.empty()) {
    const char32_t code = take_character(text);
    if (code == '&' || code == '"') {
      out += code == '&' ? "&amp;" : "&quot;";
    } else if (code < ' ' || code > '~') {
      out += fmt::format("&#{};", static_cast<std::uint32_t>(code));
    } else {
      out += static_cast<char>(code);
    }
  }
  out += '"';
}

/// Letters, digits and underscores, from a letter on. A dot parts the keys of nested lists.
std::string gml_key(std::string_view name) {
  constexpr std::size_t longest = 190;
  name = name.substr(0, longest);
  std::string key;
  for (std::size_t at = 0; at < name.size(); ++at) {
    const char c = name[at];
    const bool nests = c == '.' && at > 0 && at + 1 < name.size() && is_letter(name[at + 1]);
    key += is_letter(c) || is_digit(c) || nests ? c : '_';
  }
  const std::string outer = lower_case(key.substr(0, key.find('.')));
  if (is_one_of(outer, {"id", "label", "source", "target", "node", "edge", "directed", "weight"}))
    std::replace(key.begin(), key.end(), '.', '_');
  return !key.empty() && is_letter(key[0]) ? key : "a" + key;
}

class GmlWriter {
 public:
  explicit GmlWriter(GraphOutput& output) : output_(output) {}

  void write() {
    using Scope = GraphOutput::Scope;
    const Graph& graph = output_.graph();
    const OutputColumns of_nodes = output_.columns(Scope::vertices, {"id"}, gml_key);
    const OutputColumns of_edges =
        output_.columns(Scope::edges, {"source", "target", "directed"}, gml_key);
    const std::string name_key = choose_name_key(of_nodes);
    if (!name_key.empty()) output_.text() += fmt::format("NameKey \"{}\"\n", name_key);
    std::string& start = output_.text();
    start += fmt::format("graph [\n  directed {}\n", graph.directed() ? 1 : 0);
    if (graph.has_parallel_edges()) start += "  multigraph 1\n";
    append_pairs(start, "  ",
                 output_.columns(Scope::graph, {"node", "edge", "directed", "multigraph"}, gml_key),
                 {});
    for (VertexId vertex = 0; vertex < graph.vertex_count(); ++vertex) {
      std::string& out = output_.text();
      out += fmt::format("  node [\n    id {}\n", id(vertex));
      if (!name_key.empty()) {
        append_gml_string(out += fmt::format("    {} ", name_key), output_.name(vertex));
        out += '\n';
      }
      append_pairs(out, "    ", of_nodes, {vertex});
      out += "  ]\n";
    }
    for (const WeightedEdge& edge : graph.edges()) {
      std::string& out = output_.text();
      out +=
          fmt::format("  edge [\n    source {}\n    target {}\n", id(edge.source), id(edge.target));
      append_pairs(out, "    ", of_edges, output_.item(edge));
      out += "  ]\n";
    }
    output_.text() += "]\n";
  }

 private:
  /// Empty if the ids hold the names. NetworkX wants a label for each node even then.
  std::string choose_name_key(const OutputColumns& of_nodes) {
    const VertexNames& names = output_.names();
    names_are_ids_ =
        names.number_count() == names.size() &&
        (names.size() == 0 || parse_unsigned(names.name(names.size() - 1)) <=
                                  std::uint64_t{std::numeric_limits<std::int32_t>::max()});
    const auto is_taken = [&](std::string_view key) {
      return std::ranges::any_of(of_nodes, [&](const OutputColumn& column) {
        return equal_but_for_case(column.name, key);
      });
    };
    if (!is_taken("label")) return "label";
    if (names_are_ids_) return "";
    std::string key = "name";
    while (is_taken(key)) key += '_';
    return key;
  }

  std::string id(VertexId vertex) {
    return names_are_ids_ ? output_.name(vertex) : std::to_string(vertex);
  }

  void append_pairs(std::string& out, std::string_view indent, const OutputColumns& columns,
                    OutputItem item) {
    // The keys of one nested list go together, since a second list would hide the first.
    std::vector<std::pair<std::string_view, std::string>> nested;
    for (const OutputColumn& column : columns) {
      const auto value = output_.value(column, item);
      if (!value) continue;
      if (contains(column.name, '.')) {
        append_value(nested.emplace_back(column.name, "").second, column, *value);
      } else {
        append_value(out.append(indent).append(column.name) += ' ', column, *value);
        out += '\n';
      }
    }
    if (nested.empty()) return;
    std::sort(nested.begin(), nested.end());
    append_nested(out += indent, nested, 0);
    out.back() = '\n';
  }

  /// The pairs are sorted, and their keys agree up to `offset`.
  static void append_nested(std::string& out,
                            std::span<const std::pair<std::string_view, std::string>> pairs,
                            std::size_t offset) {
    while (!pairs.empty()) {
      const auto& [key, value] = pairs[0];
      const std::size_t dot = key.find('.', offset);
      std::size_t count = 1;
      out += key.substr(offset, dot - offset);
      if (dot == key.npos) {
        out.append(" ").append(value) += ' ';
      } else {
        while (count < pairs.size() && pairs[count].first.starts_with(key.substr(0, dot + 1)))
          ++count;
        append_nested(out += " [ ", pairs.first(count), dot + 1);
        out += "] ";
      }
      pairs = pairs.subspan(count);
    }
  }

  void append_value(std::string& out, const OutputColumn& column, std::string_view value) {
    if (column.type == AttributeType::text) return append_gml_string(out, value);
    if (column.type == AttributeType::boolean) {
      output_.warn("GML has no booleans, so they are written as 0 and 1");
      out += value == "true" ? '1' : '0';
    } else if (column.type == AttributeType::integer) {
      out += value;
    } else if (const double real = parse_real(value).value_or(0); std::isfinite(real)) {
      append_real(out, real);
    } else {
      out += std::isnan(real) ? "NAN" : real > 0 ? "+INF" : "-INF";
    }
  }

  GraphOutput& output_;
  bool names_are_ids_ = false;
};

}  // namespace

void write_gml(GraphOutput& output) { GmlWriter(output).write(); }

}  // namespace lockstep::detail
