// The part of GraphInput that takes attributes, and files them under the final vertex IDs.
#include <fmt/format.h>

#include <algorithm>

#include "lockstep/graph/io/input/graph_input.hpp"
#include "lockstep/graph/io/limits.hpp"
#include "lockstep/graph/io/tokens.hpp"

namespace lockstep::detail {
namespace {

/// Enters each vertex's value as its name. Returns why that cannot be done, if it cannot.
std::optional<std::string> enter_as_names(const AttributeColumn& column, const VertexNames& ids,
                                          bool met_control_character, NameTable& table) {
  for (VertexId vertex = 0; vertex < ids.size(); ++vertex) {
    const std::string_view name = column.value(vertex).value_or("");
    if (name.empty()) return fmt::format("the vertex {} has none", excerpt(ids.name(vertex)));
    if (auto fault = fault_in_name(name)) return fault;
    if (met_control_character && name.find(replacement_character) != name.npos)
      return fmt::format("{} held a control character", excerpt(name));
    if (const VertexId first = table.id_of(name); first != vertex) {
      return fmt::format("the vertices {} and {} both have {}", excerpt(ids.name(first)),
                         excerpt(ids.name(vertex)), excerpt(name));
    }
  }
  return std::nullopt;
}

std::string advice_on_name_key(const std::vector<AttributeColumn>& columns, const VertexNames& ids,
                               bool met_control_character) {
  std::vector<std::string> usable;
  for (const AttributeColumn& column : columns) {
    if (NameTable table; !enter_as_names(column, ids, met_control_character, table))
      usable.push_back(column.name());
  }
  if (usable.empty()) return "leave out name_key";
  return fmt::format("leave out name_key, or choose among {}", excerpts(usable));
}

}  // namespace

bool GraphInput::keeps_vertex_attributes() const {
  return source_.keep_attributes || !source_.name_key.empty() || !own_name_key_.empty();
}

bool GraphInput::keeps_edge_attribute(std::string_view key) const {
  const bool is_ignored_weight = source_.unweighted && equal_but_for_case(key, "weight");
  return source_.keep_attributes &&
         (!is_ignored_weight || equal_but_for_case(key, source_.cost_key));
}

void GraphInput::count_attribute(std::string_view value) {
  constexpr std::size_t bytes_of_entry = 12;
  attribute_bytes_ += value.size() + bytes_of_entry;
  if (attribute_bytes_ > free_expansion_bytes + max_expansion * bytes_read()) {
    fail(fmt::format("the attributes expand to more than {} times the file's size, the limit",
                     max_expansion));
  }
}

void GraphInput::set_graph_attribute(const Attribute& attribute) {
  if (source_.keep_attributes)
    graph_attributes_.set(0, attribute.key, attribute.value, attribute.type);
}

void GraphInput::set_vertex_attribute(VertexId vertex, const Attribute& attribute) {
  if (!keeps_vertex_attributes()) return;
  count_attribute(attribute.value);
  vertex_attributes_.set(vertex, attribute.key, attribute.value, attribute.type);
}

void GraphInput::set_vertex_fallback(const Attribute& attribute) {
  if (keeps_vertex_attributes()) vertex_attributes_.set_fallback(attribute);
}

void GraphInput::set_edge_attribute(Row row, std::string_view key, std::string_view value,
                                    std::optional<AttributeType> type) {
  if (!keeps_edge_attribute(key)) return;
  count_attribute(value);
  edge_rows_ = std::max(edge_rows_, row + 1);  // An edge that is left out is never placed.
  edge_attributes_.set(row, key, value, type);
}

void GraphInput::set_edge_fallback(const Attribute& attribute) {
  if (keeps_edge_attribute(attribute.key)) edge_attributes_.set_fallback(attribute);
}

void GraphInput::place_edge_row(Row row, const WeightedEdge& edge, bool is_arc) {
  if (row == Attributes::no_row) fail("a file with attributes must have fewer than 2^32 edges");
  edge_rows_ = std::max(edge_rows_, row + 1);
  if (edge.source == edge.target) return;
  placed_rows_.push_back({edge, row});
  if (!is_arc && directed()) placed_rows_.push_back({{edge.target, edge.source, edge.weight}, row});
}

void GraphInput::name_weights(std::string_view name, AttributeType type) {
  if (fault_in_name(name)) return;
  header_.attributes.weight_name = name;
  header_.attributes.weight_type = type;
}

std::vector<AttributeColumn> GraphInput::finish_vertex_attributes() const {
  if (vertex_attributes_.empty()) return {};
  std::vector<AttributeCollector::Move> moves(header_.names.size());
  for (VertexId vertex = 0; vertex < moves.size(); ++vertex) {
    const VertexId to = header_.final_id.empty() ? vertex : header_.final_id[vertex];
    moves[to] = {vertex, to};
  }
  return vertex_attributes_.finish(moves, moves.size());
}

void GraphInput::rename_vertices(std::string_view key) {
  const std::vector<AttributeColumn> columns = finish_vertex_attributes();
  const AttributeColumn* column = find_attribute(columns, key);
  const bool asked_for = !source_.name_key.empty();
  if (column == nullptr && key == "id") return;
  const bool met_control = vertex_attributes_.met_control_character();
  NameTable table;
  const auto fault = column == nullptr ? "no vertex has it"
                                       : enter_as_names(*column, header_.names, met_control, table);
  if (fault && !asked_for) {
    own_name_key_.clear();
    header_.columns.resize(std::min(header_.columns.find(", names "), header_.columns.size()));
    return warn_at(0, fmt::format("the vertices keep their ids, as {} cannot name them: {}",
                                  excerpt(key), *fault));
  }
  if (fault) {
    fail_at(0, fmt::format("the attribute {} cannot name the vertices: {}; {}", excerpt(key),
                           *fault, advice_on_name_key(columns, header_.names, met_control)));
  }
  std::vector<VertexId> renamed;
  VertexNames names = table.sort(renamed);
  if (header_.final_id.empty()) {
    header_.final_id = std::move(renamed);
  } else if (!renamed.empty()) {
    for (VertexId& id : header_.final_id) id = renamed[id];
  }
  header_.names = std::move(names);
}

void GraphInput::finish_edge_rows() {
  std::vector<PlacedRow> rows = std::move(edge_attributes_.empty() ? bare_rows_ : placed_rows_);
  for (PlacedRow& placed : rows) {
    WeightedEdge& edge = placed.edge;
    if (!header_.final_id.empty())
      edge = {header_.final_id[edge.source], header_.final_id[edge.target], edge.weight};
  }
  // These formats have an element for each undirected edge, whichever end it names first.
  const bool lists_each_once =
      !holds_arcs_ && states_direction_ &&
      is_one_of(header_.format, {"gml", "graphml", "gexf", "json", "geojson", "dot"});
  const ParallelLinks reading = source_.keeps_parallel_links() && lists_each_once
                                    ? ParallelLinks::keep
                                    : source_.parallel_links;
  Attributes& attributes = header_.attributes;
  attributes.doubtful_links = keep_one_row_a_link(rows, directed(), reading);
  for (std::size_t at = 1; at < rows.size(); ++at) {
    if (rows[at].edge.ends() == rows[at - 1].edge.ends())
      attributes.parallel_links.push_back(rows[at].edge);
  }
  if (edge_attributes_.empty()) return;
  std::vector<Edge> ends;
  std::vector<AttributeCollector::Move> moves;
  for (const PlacedRow& placed : std::exchange(rows, {})) {
    moves.push_back({placed.row, static_cast<Row>(ends.size())});
    ends.push_back(placed.edge.ends());
  }
  attributes.edges = edge_attributes_.finish(moves, edge_rows_);
  // A default of the weights is no attribute of its own.
  std::erase_if(attributes.edges, [&](const AttributeColumn& column) {
    return column.name() == attributes.weight_name;
  });
  if (attributes.edges.empty()) return;
  attributes.edge_ends = std::move(ends);
  attributes.directed = directed();
}

void GraphInput::finish_attributes() {
  const std::string key = source_.name_key.empty() ? own_name_key_ : source_.name_key;
  if (!key.empty() && header_.names.size() > 0) rename_vertices(key);
  finish_edge_rows();
  if (!source_.keep_attributes) return;
  Attributes& attributes = header_.attributes;
  constexpr AttributeCollector::Move only_row[] = {{0, 0}};
  attributes.graph = graph_attributes_.finish(only_row, 1);
  attributes.vertices = finish_vertex_attributes();
  if (source_.name_key.empty()) {
    std::erase_if(attributes.vertices,
                  [&](const AttributeColumn& column) { return column.name() == own_name_key_; });
  }
  bool met_control_character = false;
  bool met_too_many_keys = false;
  for (const auto* collector : {&graph_attributes_, &vertex_attributes_, &edge_attributes_}) {
    met_control_character = met_control_character || collector->met_control_character();
    met_too_many_keys = met_too_many_keys || collector->met_too_many_keys();
  }
  if (met_control_character) warn_at(0, "control characters in attributes are replaced by U+FFFD");
  if (met_too_many_keys)
    fail_at(0, fmt::format("there are more attributes than the limit of {}", max_attribute_keys));
}

}  // namespace lockstep::detail
