#include "lockstep/graph/io/labels.hpp"

#include <fmt/format.h>

#include <algorithm>

namespace lockstep {

std::vector<const AttributeColumn*> detail::label_columns(const Attributes& attributes) {
  std::vector<const AttributeColumn*> columns;
  for (const std::string_view name : {"label", "name"}) {
    if (const auto* column = find_attribute(attributes.vertices, name)) columns.push_back(column);
  }
  return columns;
}

std::vector<std::string> vertex_labels(const VertexNames& names, const Attributes& attributes) {
  for (const AttributeColumn* column : detail::label_columns(attributes)) {
    std::vector<std::string> labels;
    bool adds_to_names = false;
    for (VertexId vertex = 0; vertex < names.size(); ++vertex) {
      const std::string& label = labels.emplace_back(column->value(vertex).value_or(""));
      adds_to_names = adds_to_names || (!label.empty() && label != names.name(vertex));
    }
    if (adds_to_names) return labels;
  }
  return {};
}

std::string labelled_name(const VertexNames& names, const Attributes& attributes, VertexId vertex) {
  const AttributeColumn* given = find_attribute(attributes.vertices, detail::given_name_attribute);
  std::string shown =
      (given != nullptr ? std::string(given->value(vertex).value_or("")) : names.name(vertex));
  for (const AttributeColumn* column : detail::label_columns(attributes)) {
    const std::string_view label = column->value(vertex).value_or("");
    if (label.empty() || label == shown) continue;
    shown = fmt::format("{} ({})", label, shown);
    break;
  }
  std::ranges::replace_if(
      shown, [](char c) { return c == '\n' || c == '\t'; }, ' ');
  return shown;
}

}  // namespace lockstep
