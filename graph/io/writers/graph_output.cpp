#include "lockstep/graph/io/writers/graph_output.hpp"

#include <fmt/format.h>

#include <charconv>
#include <cmath>
#include <set>

#include "lockstep/graph/io/tokens.hpp"
#include "lockstep/support/error.hpp"

namespace lockstep::detail {
namespace {

bool is_whole(double value) { return std::abs(value) < 0x1p53 && value == std::floor(value); }

std::string_view scope_name(GraphOutput::Scope scope) {
  constexpr std::string_view names[] = {"graph", "vertex", "edge"};
  return names[static_cast<int>(scope)];
}

}  // namespace

void append_number(std::string& out, double value) {
  char digits[32];
  const auto written =
      is_whole(value) ? std::to_chars(digits, std::end(digits), static_cast<std::int64_t>(value))
                      : std::to_chars(digits, std::end(digits), value);
  out.append(digits, written.ptr - digits);
}

void append_real(std::string& out, double value) {
  const std::size_t begin = out.size();
  append_number(out, value);
  if (out.find('.', begin) == out.npos)
    out.insert(std::min(out.find('e', begin), out.size()), ".0");
}

GraphOutput::GraphOutput(const std::filesystem::path& path, const Graph& graph,
                         const VertexNames& names, const Attributes& attributes)
    : path_(path.string()), graph_(graph), names_(names), attributes_(attributes), file_(path) {}

GraphOutput::GraphOutput(std::string name, std::function<void(std::string_view)> sink,
                         const Graph& graph, const VertexNames& names, const Attributes& attributes)
    : path_(std::move(name)),
      graph_(graph),
      names_(names),
      attributes_(attributes),
      file_(std::move(sink)) {}

const std::string& GraphOutput::name(VertexId vertex) {
  name_.clear();
  names_.append_name(vertex, name_);
  return name_;
}

const std::vector<AttributeColumn>& GraphOutput::columns_of(Scope scope) const {
  if (scope == Scope::graph) return attributes_.graph;
  return scope == Scope::vertices ? attributes_.vertices : attributes_.edges;
}

OutputColumns GraphOutput::weight_columns() {
  if (!graph_.weighted()) return {};
  const std::string& own_name = attributes_.weight_name;
  AttributeType type = attributes_.weight_type;
  const auto has_whole_weight = [](const WeightedEdge& edge) { return is_whole(edge.weight); };
  if (type == AttributeType::boolean ||
      (type == AttributeType::integer && !std::ranges::all_of(graph_.edges(), has_whole_weight)))
    type = AttributeType::real;
  if (own_name.empty() || own_name == "weight") return {{"weight", type}};
  const auto& others = attributes_.edges;
  if (std::ranges::find(others, "weight", &AttributeColumn::name) == others.end())
    return {{"weight", AttributeType::real}, {own_name, type}};
  warn(fmt::format("the weights are {0}, and not 'weight'; read the file with --set weight_key={0}",
                   excerpt(own_name)));
  return {{own_name, type}};
}

OutputColumns GraphOutput::columns(Scope scope, std::initializer_list<std::string_view> reserved,
                                   const NameRule& spelling) {
  OutputColumns columns = scope == Scope::edges ? weight_columns() : OutputColumns{};
  for (const AttributeColumn& column : columns_of(scope))
    columns.push_back({column.name(), column.type(), &column});
  std::set<std::string> own_names;
  for (const OutputColumn& column : columns) own_names.insert(column.name);
  std::set<std::string> given;
  for (OutputColumn& column : columns) {
    std::string name = spelling ? spelling(column.name) : column.name;
    while (is_one_of(lower_case(name), reserved) || given.contains(name) ||
           (name != column.name && own_names.contains(name)))
      name += '_';
    if (name != column.name) {
      warn(fmt::format("the {} attribute {} is written as {}", scope_name(scope),
                       excerpt(column.name), excerpt(name)));
    }
    given.insert(column.name = name);
  }
  return columns;
}

OutputItem GraphOutput::item(const WeightedEdge& edge) const {
  const auto link = static_cast<EdgeIndex>(&edge - graph_.edges().data());
  return {attributes_.link_row(graph_, link), edge.weight};
}

std::optional<std::string_view> GraphOutput::value(const OutputColumn& column, OutputItem item,
                                                   Fallbacks fallbacks) {
  if (column.values != nullptr) {
    return fallbacks == Fallbacks::declared ? column.values->own_value(item.row)
                                            : column.values->value(item.row);
  }
  weight_.clear();
  append_number(weight_, item.weight);
  return weight_;
}

void GraphOutput::warn_of_dropped(std::initializer_list<Scope> scopes) {
  std::string dropped;
  for (const Scope scope : scopes) {
    std::vector<std::string> names;
    for (const AttributeColumn& column : columns_of(scope)) names.push_back(column.name());
    if (names.empty()) continue;
    dropped += fmt::format("{}the {} attributes ({})", dropped.empty() ? "" : " and ",
                           scope_name(scope), excerpts(names));
  }
  if (!dropped.empty()) warn(fmt::format("this format drops {}; .graphml keeps them", dropped));
}

void GraphOutput::warn(std::string_view message) {
  std::string warning = fmt::format("{}: {}", path_, message);
  if (std::ranges::find(warnings_, warning) == warnings_.end())
    warnings_.push_back(std::move(warning));
}

void GraphOutput::fail(std::string_view cause) const {
  throw InputError(fmt::format("{}: {}", path_, cause));
}

std::vector<std::string> GraphOutput::commit() {
  file_.commit();
  return std::move(warnings_);
}

}  // namespace lockstep::detail
