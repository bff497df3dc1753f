#pragma once

#include <string>
#include <vector>

#include "lockstep/graph/io/attributes.hpp"
#include "lockstep/graph/io/vertex_names.hpp"

namespace lockstep {

/// By vertex, its attribute "label" or else "name", in any case; "" for a vertex without. They
/// may repeat. Empty if no vertex has a label other than its name.
std::vector<std::string> vertex_labels(const VertexNames& names, const Attributes& attributes);

/// A vertex as a message names it, on one line: "Bern (7)", or "7" if it has no other label.
std::string labelled_name(const VertexNames& names, const Attributes& attributes, VertexId vertex);

namespace detail {

/// For a caller that numbers its vertices: the attribute with the names that its user knows.
inline constexpr std::string_view given_name_attribute = "lockstep_name";

/// Such as "(Bern (7), Chur (9))".
inline std::string labelled_edge(const VertexNames& names, const Attributes& attributes,
                                 Edge edge) {
  return "(" + labelled_name(names, attributes, edge.source) + ", " +
         labelled_name(names, attributes, edge.target) + ")";
}

/// The columns that hold labels, the likelier first.
std::vector<const AttributeColumn*> label_columns(const Attributes& attributes);

}  // namespace detail
}  // namespace lockstep
