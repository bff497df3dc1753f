#include "lockstep/experiments/input/links.hpp"

#include <algorithm>
#include <numeric>

namespace lockstep::experiments {

void Links::add(const std::vector<WeightedEdge>& more) {
  std::vector<WeightedEdge> all(graph.edges().begin(), graph.edges().end());
  all.insert(all.end(), more.begin(), more.end());
  std::vector<EdgeIndex> order(all.size());
  std::iota(order.begin(), order.end(), 0U);
  std::ranges::stable_sort(order, {}, [&](EdgeIndex link) { return all[link]; });

  Links wider{.graph = {}, .has_unlisted_pairs = has_unlisted_pairs, .count = count};
  std::vector<WeightedEdge> sorted;
  for (const EdgeIndex link : order) {
    const bool is_new = link >= graph.edge_count();
    sorted.push_back(all[link]);
    wider.attribute_rows.push_back(is_new ? Attributes::no_row : attribute_rows[link]);
    wider.costs.push_back(is_new ? all[link].weight : costs[link]);
    wider.existing.push_back(!is_new && existing[link]);
    wider.chosen.push_back(!is_new && chosen[link]);
  }
  wider.graph = Graph::with_parallel_edges(graph.shape(), std::move(sorted));
  *this = std::move(wider);
}

Attributes Links::chosen_attributes(const Attributes& all) const {
  Attributes own{all.graph,       all.vertices,   {}, {}, graph.directed(),
                 all.weight_name, all.weight_type};
  for (const AttributeColumn& column : all.edges)
    own.edges.emplace_back(column.name(), column.type(), column.fallback());
  const bool marks_new = std::count(existing.begin(), existing.end(), true) != 0;
  AttributeColumn are_new("is_new", AttributeType::boolean);
  for (EdgeIndex link = 0; link < graph.edge_count(); ++link) {
    if (!chosen[link]) continue;
    are_new.append(static_cast<AttributeColumn::Row>(own.edge_ends.size()),
                   existing[link] ? "false" : "true");
    for (std::size_t column = 0; column < all.edges.size(); ++column) {
      if (const auto value = all.edges[column].own_value(attribute_rows[link]))
        own.edges[column].append(static_cast<AttributeColumn::Row>(own.edge_ends.size()), *value);
    }
    own.edge_ends.push_back(graph.edge(link).ends());
  }
  if (!marks_new) return own;
  // That of an earlier upgrade is out of date.
  std::erase_if(own.edges, [&](const auto& column) { return column.name() == are_new.name(); });
  own.edges.push_back(std::move(are_new));
  return own;
}

}  // namespace lockstep::experiments
