#include "lockstep/experiments/input/edge_terms.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "lockstep/experiments/input/edge_files.hpp"
#include "lockstep/experiments/settings/general_settings.hpp"
#include "lockstep/graph/io/labels.hpp"
#include "lockstep/graph/io/tokens.hpp"
#include "lockstep/sim/shard/collect.hpp"
#include "lockstep/support/error.hpp"
#include "lockstep/support/exact_sum.hpp"

namespace lockstep::detail {
namespace {

using Listed = std::optional<std::vector<WeightedEdge>>;

Listed list_existing(const LoadedGraph& loaded, const Settings& settings) {
  const auto edges = edges_to_keep(loaded, settings);
  if (!edges) return std::nullopt;
  std::vector<WeightedEdge> listed;
  for (const ListedEdge& edge : *edges) listed.push_back({edge.ends.source, edge.ends.target});
  return listed;
}

bool names_the_weights(const std::string& key, const LoadedGraph& loaded,
                       const Settings& settings) {
  const std::string& weight_key = settings.text("weight_key");
  return loaded.shard.shape().weighted && settings.text("lengths_from") == "none" &&
         equal_but_for_case(key, weight_key.empty() ? "weight" : weight_key);
}

/// An edge that exists needs no cost.
Listed list_costs(const LoadedGraph& loaded, const Settings& settings, const Listed& existing) {
  const AttributeColumn* column = cost_column(loaded, settings);
  if (column == nullptr) return std::nullopt;
  const std::vector<Edge>& ends = loaded.attributes.edge_ends;
  std::vector<WeightedEdge> costs = existing.value_or(std::vector<WeightedEdge>());
  for (AttributeColumn::Row row = 0; row < ends.size(); ++row) {
    if (row > 0 && ends[row] == ends[row - 1]) continue;
    if (const auto cost = experiments::detail::cost_in(*column, row))
      costs.push_back({ends[row].source, ends[row].target, *cost});
  }
  return costs;
}

/// Collective: the root's edges, shared out as those of `like` are.
std::optional<Shard> share_out(const Listed& listed, bool weighted, const Shard& like) {
  if (like.ranks().max(listed.has_value()) == 0) return std::nullopt;
  EdgePile edges;
  if (listed) {
    for (const WeightedEdge& edge : *listed) add_to(edges, edge);
  }
  return Shard(like.ranks(), {like.shape().vertices, like.shape().directed, weighted},
               like.partition(), std::move(edges));
}

/// Collective. `refusal` has a place for an edge of `part` that `whole` lacks.
void require_within(const LoadedGraph& loaded, const Shard& part, const Shard& whole,
                    fmt::format_string<std::string> refusal) {
  const std::optional<Edge> stray = first_missing_edge(part, whole);
  if (!stray) return;
  part.ranks().on_root([&] {
    throw InputError(fmt::format(refusal, labelled_edge(loaded.names, loaded.attributes, *stray)));
  });
}

}  // namespace

std::optional<std::vector<ListedEdge>> edges_to_keep(const LoadedGraph& loaded,
                                                     const Settings& settings) {
  using namespace experiments::detail;
  const experiments::SideFile file{"keep", settings.text_or_empty("keep")};
  if (const auto stored = loaded.edge_sets.find("keep"); stored != loaded.edge_sets.end())
    return stored->second;
  if (file.path.empty()) return std::nullopt;
  return edges_in(loaded, file, read_edge_file(file, settings), settings);
}

const AttributeColumn* cost_column(const LoadedGraph& loaded, const Settings& settings) {
  const std::string& key = settings.text("cost_key");
  if (key.empty() || names_the_weights(key, loaded, settings)) return nullptr;
  const Attributes& attributes = loaded.attributes;
  if (const AttributeColumn* column = find_attribute(attributes.edges, key)) return column;
  static const AttributeColumn of_no_edges("", AttributeType::real);
  if (loaded.shard.edge_count() == 0 && !attributes.points) return &of_no_edges;
  std::vector<std::string> known(attributes.edges.size());
  std::ranges::transform(attributes.edges, known.begin(), &AttributeColumn::name);
  throw InputError(
      fmt::format("cost_key: the edges have no attribute {}; besides the weights they have: {}",
                  excerpt(key), excerpts(known)));
}

EdgeTerms::EdgeTerms(const LoadedGraph& loaded, const Settings& settings) : graph_(&loaded.shard) {
  Listed existing;
  Listed costs;
  graph_->ranks().on_root([&] {
    existing = list_existing(loaded, settings);
    costs = list_costs(loaded, settings, existing);
  });
  existing_ = share_out(existing, false, loaded.shard);
  costs_ = share_out(costs, true, loaded.shard);
  if (existing_) require_within(loaded, *existing_, loaded.shard, kept_edge_is_absent);
  if (costs_) require_within(loaded, loaded.shard, *costs_, edge_has_no_cost);
}

EdgeTerms::EdgeTerms(const EdgeTerms& named, const Shard& graph,
                     const std::function<Shard(const Shard&)>& under_ids)
    : graph_(&graph) {
  if (named.costs_) costs_ = under_ids(*named.costs_);
  if (named.existing_) existing_ = under_ids(*named.existing_);
}

double EdgeTerms::cost(LocalIndex vertex, IncidentEdge edge) const {
  const VertexId neighbour = graph_->neighbours(vertex)[raw(edge.port)];
  return costs_->weight(vertex, costs_->port_to(vertex, neighbour, edge.arc).value(), edge.arc);
}

KeptEdges EdgeTerms::existing_at(LocalIndex vertex) const {
  return existing_ ? edges_at(*graph_, vertex, *existing_) : KeptEdges();
}

double EdgeTerms::price(LocalIndex source, const WeightedEdge& edge, bool by_cost) const {
  if (existing_ && existing_->port_to(source, edge.target, Arc::out)) return 0;
  if (!by_cost) return 1;
  return costs_ ? costs_->weight(source, costs_->port_to(source, edge.target, Arc::out).value())
                : edge.weight;
}

Shard EdgeTerms::prices(bool by_cost) const {
  EdgePile edges;
  for (const LocalIndex vertex : graph_->vertices()) {
    graph_->for_each_edge_from(vertex, [&](const WeightedEdge& edge, Port) {
      add_to(edges, {edge.source, edge.target, price(vertex, edge, by_cost)});
    });
  }
  return {graph_->ranks(),
          {graph_->shape().vertices, graph_->shape().directed, true},
          graph_->partition(),
          std::move(edges)};
}

double EdgeTerms::cost_of(const Shard& subgraph) const {
  if (!costs_ && !existing_) return total_weight(subgraph);
  ExactSum total;
  for (const LocalIndex vertex : subgraph.vertices()) {
    subgraph.for_each_edge_from(
        vertex, [&](const WeightedEdge& edge, Port) { total.add(price(vertex, edge, true)); });
  }
  subgraph.ranks().sum(total.digits());
  return total.value();
}

KeptEdges edges_at(const Shard& graph, LocalIndex vertex, const Shard& subgraph) {
  KeptEdges kept;
  for (const Port port : IndexRange<Port>(graph.degree(vertex))) {
    for (const Arc arc : {Arc::out, Arc::in}) {
      if (subgraph.port_to(vertex, graph.neighbours(vertex)[raw(port)], arc))
        kept.keep({port, arc});
    }
  }
  return kept;
}

}  // namespace lockstep::detail
