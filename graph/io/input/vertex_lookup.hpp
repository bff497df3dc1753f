// Finds the vertices that the cells of a further table name.
#pragma once

#include <map>
#include <optional>
#include <span>

#include "lockstep/graph/io/attributes.hpp"
#include "lockstep/graph/io/vertex_names.hpp"

namespace lockstep::detail {

/// A cell is a vertex's name, or else its label. Case and blanks count only where they must.
class VertexLookup {
 public:
  VertexLookup(const VertexNames& names, const Attributes& attributes);

  bool knows(std::string_view cell) const { return !find(cell).empty(); }
  /// Throws InputError, beginning with `setting`, unless there is exactly one.
  VertexId vertex(std::string_view cell, std::string_view setting) const;
  /// " (did you mean ...?)", or nothing.
  std::string suggestion(std::string_view cell) const;

 private:
  using Index = std::map<std::string, std::vector<VertexId>, std::less<>>;

  std::span<const VertexId> find(std::string_view cell) const;

  const VertexNames& names_;
  const Attributes& attributes_;
  Index by_name_;
  Index by_label_;
  Index by_either_folded_;
};

}  // namespace lockstep::detail
