#include "lockstep/graph/io/vertex_matching.hpp"

#include <fmt/format.h>

#include <optional>
#include <string>
#include <unordered_map>

#include "lockstep/graph/io/labels.hpp"
#include "lockstep/graph/io/tokens.hpp"
#include "lockstep/support/error.hpp"

namespace lockstep {
namespace {

using detail::excerpt;

/// One way to call a file's vertices: by a column of labels, or else by their ids.
struct Naming {
  const VertexNames* ids;
  const AttributeColumn* labels = nullptr;

  std::string operator()(VertexId vertex) const {
    return labels == nullptr ? ids->name(vertex) : std::string(labels->value(vertex).value_or(""));
  }
};

/// The spanner's vertices, looked up among the graph's under one naming of each.
struct Lookup {
  Naming graph;
  Naming spanner;
  std::vector<VertexId> graph_vertex{};
  std::size_t found = 0;
  std::size_t doubtful = 0;  // Vertices without a label, or with one that several have.
  std::string first_doubt{};

  bool complete() const { return found == graph_vertex.size(); }
  bool has_labels_on_both_sides() const {
    return graph.labels != nullptr && spanner.labels != nullptr;
  }
};

Lookup look_up_ids(const VertexNames& graph, const VertexNames& spanner) {
  Lookup lookup{{&graph}, {&spanner}};
  for (VertexId vertex = 0; vertex < spanner.size(); ++vertex) {
    const auto found = graph.find(spanner.name(vertex));
    lookup.graph_vertex.push_back(found.value_or(VertexMatching::unmatched));
    lookup.found += found ? 1 : 0;
  }
  return lookup;
}

Lookup look_up_labels(Naming graph, Naming spanner) {
  struct Bearers {
    VertexId vertex = 0;
    std::size_t in_graph = 0;
    std::size_t in_spanner = 0;
  };
  std::unordered_map<std::string, Bearers> by_label;
  for (VertexId vertex = 0; vertex < spanner.ids->size(); ++vertex)
    ++by_label[spanner(vertex)].in_spanner;
  for (VertexId vertex = 0; vertex < graph.ids->size(); ++vertex) {
    if (const auto entry = by_label.find(graph(vertex)); entry != by_label.end()) {
      entry->second.vertex = vertex;
      ++entry->second.in_graph;
    }
  }
  Lookup lookup{graph, spanner};
  for (VertexId vertex = 0; vertex < spanner.ids->size(); ++vertex) {
    const std::string label = spanner(vertex);
    const Bearers& bearers = by_label[label];
    const bool doubtful = label.empty() || bearers.in_graph > 1 || bearers.in_spanner > 1;
    const bool found = !doubtful && bearers.in_graph == 1;
    lookup.graph_vertex.push_back(found ? bearers.vertex : VertexMatching::unmatched);
    lookup.found += found ? 1 : 0;
    if (!doubtful || lookup.doubtful++ > 0) continue;
    lookup.first_doubt = label.empty()
                             ? fmt::format("the spanner's vertex {} has no label",
                                           excerpt(spanner.ids->name(vertex)))
                             : fmt::format("several vertices have the label {}", excerpt(label));
  }
  return lookup;
}

/// Of all the ways to go by label, the first that finds the most vertices.
std::optional<Lookup> best_by_labels(const VertexNames& graph, const Attributes& graph_attributes,
                                     const VertexNames& spanner,
                                     const Attributes& spanner_attributes) {
  const auto graph_columns = detail::label_columns(graph_attributes);
  const auto spanner_columns = detail::label_columns(spanner_attributes);
  std::optional<Lookup> best;
  const auto consider = [&](const AttributeColumn* of_graph, const AttributeColumn* of_spanner) {
    if (best && best->complete()) return;
    Lookup lookup = look_up_labels({&graph, of_graph}, {&spanner, of_spanner});
    if (!best || lookup.found > best->found) best = std::move(lookup);
  };
  for (const AttributeColumn* of_spanner : spanner_columns) {
    for (const AttributeColumn* of_graph : graph_columns) consider(of_graph, of_spanner);
  }
  for (const AttributeColumn* of_spanner : spanner_columns) consider(nullptr, of_spanner);
  if (spanner_columns.empty()) {
    for (const AttributeColumn* of_graph : graph_columns) consider(of_graph, nullptr);
  }
  return best;
}

/// A vertex of the spanner whose label speaks against the vertex that its id finds.
std::optional<VertexId> first_disagreement(const Lookup& by_ids, const Lookup& by_labels) {
  // Ids that are not all labels too are just ids.
  if (by_labels.spanner.labels == nullptr &&
      by_labels.found + by_labels.doubtful < by_labels.graph_vertex.size())
    return std::nullopt;
  for (VertexId vertex = 0; vertex < by_ids.graph_vertex.size(); ++vertex) {
    const VertexId by_id = by_ids.graph_vertex[vertex];
    const VertexId by_label = by_labels.graph_vertex[vertex];
    if (by_id == VertexMatching::unmatched || by_label == by_id) continue;
    if (by_label != VertexMatching::unmatched) return vertex;
    const std::string label = by_labels.spanner(vertex);
    if (by_labels.has_labels_on_both_sides() && !label.empty() && label != by_labels.graph(by_id))
      return vertex;
  }
  return std::nullopt;
}

[[noreturn]] void refuse_disagreement(const Lookup& by_ids, const Lookup& by_labels,
                                      VertexId vertex) {
  const std::string labels_advice =
      by_labels.doubtful == 0
          ? ", or --set match_by=labels to go by the labels"
          : fmt::format(" (the labels cannot be used: {})", by_labels.first_doubt);
  throw InputError(fmt::format(
      "ids and labels disagree: the spanner's vertex {} stands for {} by label, but for {} by id; "
      "pass --set match_by=ids to go by the ids{}",
      excerpt(by_ids.spanner(vertex)), excerpt(by_labels.spanner(vertex)),
      excerpt(by_labels.graph(by_ids.graph_vertex[vertex])), labels_advice));
}

}  // namespace

MatchBy match_by_named(std::string_view name) {
  if (name == "auto") return MatchBy::automatic;
  if (name == "ids") return MatchBy::ids;
  if (name == "labels") return MatchBy::labels;
  throw InputError(fmt::format("match_by takes auto, ids or labels, not {}", excerpt(name)));
}

VertexMatching match_vertices(const VertexNames& graph_names, const Attributes& graph_attributes,
                              const VertexNames& spanner_names,
                              const Attributes& spanner_attributes, MatchBy match_by) {
  Lookup by_ids = look_up_ids(graph_names, spanner_names);
  std::optional<Lookup> best;
  if (match_by != MatchBy::ids && spanner_names.size() > 0)
    best = best_by_labels(graph_names, graph_attributes, spanner_names, spanner_attributes);
  if (!best) return {std::move(by_ids.graph_vertex), false};

  Lookup& by_labels = *best;
  const bool both_unique = by_labels.doubtful == 0 && by_labels.spanner.labels != nullptr &&
                           !detail::label_columns(graph_attributes).empty();
  if (match_by == MatchBy::labels || both_unique || by_labels.found > by_ids.found) {
    if (by_labels.doubtful == 0) return {std::move(by_labels.graph_vertex), true};
    throw InputError(fmt::format(
        "cannot match by label: {}; {}", by_labels.first_doubt,
        by_ids.complete() ? "pass --set match_by=ids" : "give the spanner under the graph's ids"));
  }
  if (const auto vertex = first_disagreement(by_ids, by_labels))
    refuse_disagreement(by_ids, by_labels, *vertex);
  return {std::move(by_ids.graph_vertex), false};
}

}  // namespace lockstep
