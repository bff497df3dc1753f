#include "lockstep/graph/io/input/vertex_lookup.hpp"

#include <fmt/format.h>

#include "lockstep/graph/io/input/look_alike_names.hpp"
#include "lockstep/graph/io/labels.hpp"
#include "lockstep/graph/io/tokens.hpp"
#include "lockstep/support/error.hpp"
#include "lockstep/support/suggest.hpp"

namespace lockstep::detail {

VertexLookup::VertexLookup(const VertexNames& names, const Attributes& attributes)
    : names_(names), attributes_(attributes) {
  const AttributeColumn* given = find_attribute(attributes.vertices, given_name_attribute);
  const std::vector<std::string> labels = vertex_labels(names, attributes);
  for (VertexId vertex = 0; vertex < names.size(); ++vertex) {
    const auto add = [&](Index& index, const std::string& text) {
      index[text].push_back(vertex);
      std::vector<VertexId>& alike = by_either_folded_[folded_name(text)];
      if (alike.empty() || alike.back() != vertex) alike.push_back(vertex);
    };
    add(by_name_,
        given != nullptr ? std::string(given->value(vertex).value_or("")) : names.name(vertex));
    if (!labels.empty() && !labels[vertex].empty()) add(by_label_, labels[vertex]);
  }
}

std::span<const VertexId> VertexLookup::find(std::string_view cell) const {
  for (const Index* index : {&by_name_, &by_label_}) {
    if (const auto found = index->find(cell); found != index->end()) return found->second;
  }
  const auto alike = by_either_folded_.find(folded_name(cell));
  return alike != by_either_folded_.end() ? alike->second : std::span<const VertexId>();
}

VertexId VertexLookup::vertex(std::string_view cell, std::string_view setting) const {
  const std::span<const VertexId> found = find(cell);
  if (found.size() == 1) return found.front();
  if (found.empty()) {
    throw InputError(
        fmt::format("{}: the graph has no vertex {}{}", setting, excerpt(cell), suggestion(cell)));
  }
  throw InputError(fmt::format("{}: {} may be {} or {}; give its exact name, such as {}", setting,
                               excerpt(cell), labelled_name(names_, attributes_, found[0]),
                               labelled_name(names_, attributes_, found[1]),
                               names_.name(found[0])));
}

std::string VertexLookup::suggestion(std::string_view cell) const {
  std::vector<std::string> known;
  for (const Index* index : {&by_name_, &by_label_}) {
    for (const auto& [text, vertices] : *index) {
      if (!parse_unsigned(text)) known.push_back(text);
    }
  }
  return did_you_mean(cell, known);
}

}  // namespace lockstep::detail
