#include "lockstep/sim/io/attribute_values.hpp"

#include <fmt/format.h>

#include "lockstep/sim/io/tokens.hpp"
#include "lockstep/sim/support/error.hpp"

namespace lockstep {
namespace {

const AttributeColumn& required_column(const std::vector<AttributeColumn>& columns,
                                       std::string_view key, std::string_view owners) {
  if (const AttributeColumn* column = find_attribute(columns, key)) return *column;
  std::vector<std::string> keys;
  keys.reserve(columns.size());
  for (const AttributeColumn& column : columns) keys.push_back(column.name());
  throw InputError(fmt::format("the {} have no attribute {}; they have: {}", owners,
                               detail::excerpt(key), detail::excerpts(keys)));
}

std::optional<double> number_or_truth(const AttributeColumn& column, AttributeColumn::Row row) {
  const auto value = column.value(row);
  if (value && column.type() == AttributeType::boolean) return *value == "true" ? 1 : 0;
  return column.number(row);
}

[[noreturn]] void refuse_value(const AttributeColumn& column, AttributeColumn::Row row,
                               std::string_view owner) {
  const std::string key = detail::excerpt(column.name());
  const auto value = column.value(row);
  if (!value) throw InputError(fmt::format("{} has no {}", owner, key));
  throw InputError(fmt::format("the {} of {} is {}, which is not a finite number", key, owner,
                               detail::excerpt(*value)));
}

std::string vertex_phrase(const VertexNames& names, VertexId vertex) {
  return "the vertex " + detail::excerpt(names.name(vertex));
}

}  // namespace

std::vector<std::string> vertex_texts(const VertexNames& names, const Attributes& attributes,
                                      std::string_view key) {
  const AttributeColumn& column = required_column(attributes.vertices, key, "vertices");
  std::vector<std::string> texts;
  for (VertexId vertex = 0; vertex < names.size(); ++vertex) {
    const auto text = column.value(vertex);
    if (!text) refuse_value(column, vertex, vertex_phrase(names, vertex));
    texts.emplace_back(*text);
  }
  return texts;
}

std::vector<double> vertex_numbers(const VertexNames& names, const Attributes& attributes,
                                   std::string_view key) {
  const AttributeColumn& column = required_column(attributes.vertices, key, "vertices");
  std::vector<double> numbers;
  for (VertexId vertex = 0; vertex < names.size(); ++vertex) {
    const auto number = number_or_truth(column, vertex);
    if (!number) refuse_value(column, vertex, vertex_phrase(names, vertex));
    numbers.push_back(*number);
  }
  return numbers;
}

std::vector<double> edge_numbers(const Graph& graph, const VertexNames& names,
                                 const Attributes& attributes, std::string_view key) {
  const std::string_view weight_name =
      attributes.weight_name.empty() ? std::string_view("weight") : attributes.weight_name;
  std::vector<double> numbers;
  numbers.reserve(graph.edge_count());
  if (graph.weighted() && detail::equal_but_for_case(key, weight_name)) {
    for (const WeightedEdge& edge : graph.edges()) numbers.push_back(edge.weight);
    return numbers;
  }
  const AttributeColumn& column = required_column(attributes.edges, key, "edges");
  for (const WeightedEdge& edge : graph.edges()) {
    const auto row = attributes.edge_row(edge.source, edge.target);
    const auto number = number_or_truth(column, row);
    if (!number) {
      refuse_value(column, row,
                   fmt::format("the edge from {} to {}", detail::excerpt(names.name(edge.source)),
                               detail::excerpt(names.name(edge.target))));
    }
    numbers.push_back(*number);
  }
  return numbers;
}

}  // namespace lockstep
