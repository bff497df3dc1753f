// Which vertex of a graph each vertex of a second file, such as a spanner's, stands for.
#pragma once

#include <string_view>
#include <vector>

#include "lockstep/graph/io/attributes.hpp"
#include "lockstep/graph/io/vertex_names.hpp"

namespace lockstep {

enum class MatchBy { automatic, ids, labels };

/// Takes "auto", "ids" or "labels". Throws InputError on anything else.
MatchBy match_by_named(std::string_view name);

struct VertexMatching {
  static constexpr VertexId unmatched = ~VertexId{0};

  std::vector<VertexId> graph_vertex;  ///< By the spanner's vertex; `unmatched` if there is none.
  bool by_labels = false;
};

/// Goes by label where both files have unique ones, or where only labels match; the ids of a file
/// without labels serve as its labels. Throws InputError, naming the setting match_by, where ids
/// and labels give different answers and neither is sure, or where a label names several vertices.
VertexMatching match_vertices(const VertexNames& graph_names, const Attributes& graph_attributes,
                              const VertexNames& spanner_names,
                              const Attributes& spanner_attributes,
                              MatchBy match_by = MatchBy::automatic);

}  // namespace lockstep
