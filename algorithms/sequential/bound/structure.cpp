#include "lockstep/algorithms/sequential/bound/structure.hpp"

#include "lockstep/algorithms/sequential/certify/certifier.hpp"
#include "lockstep/support/exact_sum.hpp"
#include "lockstep/support/job_progress.hpp"

namespace lockstep::detail {

PathRule lenient_rule(const Network& network) {
  PathRule rule = PathRule::of(network.graph, network.request, network.graph.vertex_count());
  if (!rule.unit_lengths) rule.stretch *= 1 + 1e-9;
  return rule;
}

EdgeSet settled_edges(const Network& network, const KnownSpanner& spanner) {
  const Graph& graph = network.graph;
  Groups trees(graph.vertex_count());
  const auto joins_trees = [&](const WeightedEdge& edge) {
    return trees.join(edge.source, edge.target);
  };
  // No edge of a forest has a detour.
  if (std::ranges::all_of(graph.edges(), joins_trees)) return EdgeSet(graph.edge_count(), true);

  Subgraph others(graph, EdgeSet(graph.edge_count(), true));
  Certifier certifier(others, network.request, lenient_rule(network));
  // The certifier may also have given up, so its witness is tried.
  const auto is_cut_off = [&](EdgeIndex edge) {
    if (certifier.certify(edge, Certifier::hasty)) return false;
    certifier.finder().set_blocked(certifier.witness(), true);
    const bool has_detour = certifier.finder().find(edge);
    certifier.finder().set_blocked(certifier.witness(), false);
    return !has_detour;
  };
  EdgeSet settled(graph.edge_count());
  for (EdgeIndex edge = 0; edge < graph.edge_count(); ++edge) {
    settled[edge] = network.price(edge) == 0;
    if (settled[edge] || !spanner.edges()[edge] || ProgressSpan::must_end()) continue;
    others.remove(edge);
    settled[edge] = is_cut_off(edge);
    others.restore(edge);
  }
  return settled;
}

EdgeSet cheapest_connection(const Network& network, const EdgeSet& settled) {
  const Graph& graph = network.graph;
  std::vector<std::pair<double, EdgeIndex>> order;
  order.reserve(graph.edge_count());
  for (EdgeIndex edge = 0; edge < graph.edge_count(); ++edge)
    order.emplace_back(settled[edge] ? 0 : network.price(edge), edge);
  std::ranges::stable_sort(order, {}, &std::pair<double, EdgeIndex>::first);
  Groups groups(graph.vertex_count());
  EdgeSet connection = settled;
  for (const auto& [price, edge] : order) {
    if (groups.join(graph.edge(edge).source, graph.edge(edge).target)) connection[edge] = true;
  }
  return connection;
}

std::vector<Quota> degree_quotas(const Network& network, const EdgeSet& settled) {
  const Graph& graph = network.graph;
  const Subgraph all(graph, EdgeSet(graph.edge_count(), true));
  std::vector<Quota> quotas;
  for (VertexId vertex = 0; vertex < graph.vertex_count(); ++vertex) {
    for (const Heading heading : {forward, backward}) {
      const std::span<const HalfEdge> arcs = all.arcs(vertex, heading);
      Quota quota;
      for (const HalfEdge& arc : arcs) {
        if (!settled[arc.edge]) quota.edges.push_back(arc.edge);
      }
      // Parallel edges lie side by side, and one vertex fault takes them all.
      std::size_t ways = arcs.size();
      for (std::size_t at = 1; at < arcs.size() && !network.request.has_edge_faults(); ++at) {
        if (arcs[at].head == arcs[at - 1].head) --ways;
      }
      const std::size_t need = std::min(ways, std::size_t{network.request.faults} + 1);
      const std::size_t met = arcs.size() - quota.edges.size();
      quota.need = static_cast<std::uint32_t>(need - std::min(need, met));
      if (quota.need > 0) quotas.push_back(std::move(quota));
      if (!graph.directed()) break;
    }
  }
  return quotas;
}

double quick_bound(const Network& network, const EdgeSet& settled) {
  // An edge serves the quotas at both its ends.
  ExactSum at_ends;
  bool is_whole = true;
  for (const Quota& quota : degree_quotas(network, settled)) {
    std::vector<double> prices;
    for (const EdgeIndex edge : quota.edges) {
      prices.push_back(network.price(edge));
      is_whole = is_whole && prices.back() == std::floor(prices.back());
    }
    std::ranges::sort(prices);
    for (const double price : std::span(prices).first(quota.need)) at_ends.add(price);
  }
  const double by_quotas = is_whole ? std::ceil(at_ends.value() / 2) : at_ends.value() / 2;
  return std::max(network.objective(cheapest_connection(network, settled)),
                  network.objective(settled) + by_quotas);
}

Quota connection_quota(const Graph& graph, std::vector<EdgeIndex> edges, Groups others,
                       std::span<const float> x) {
  std::ranges::stable_sort(edges, std::greater(), [&](EdgeIndex edge) { return x[edge]; });
  // Each edge waits at both its groups, until a join puts it inside one.
  Groups groups = others;
  const auto group_of = [&](EdgeIndex edge, Heading heading) {
    return groups.leader(start_of(graph.edge(edge), heading));
  };
  const auto is_between = [&](EdgeIndex edge) {
    return group_of(edge, forward) != group_of(edge, backward);
  };
  std::vector<std::vector<EdgeIndex>> waiting(graph.vertex_count());
  for (const EdgeIndex edge : edges) {
    if (!is_between(edge) || x[edge] == 0) continue;
    for (const Heading heading : {forward, backward})
      waiting[group_of(edge, heading)].push_back(edge);
  }
  std::vector<EdgeIndex> joins;
  double gain = 0;
  double most_gain = 0;
  std::size_t best_joins = 0;
  for (const EdgeIndex edge : edges) {
    if (!is_between(edge)) continue;
    std::size_t small = group_of(edge, forward);
    std::size_t large = group_of(edge, backward);
    if (waiting[small].size() > waiting[large].size()) std::swap(small, large);
    std::vector<EdgeIndex> merged = std::move(waiting[large]);
    for (const EdgeIndex other : std::exchange(waiting[small], {})) {
      if (group_of(other, forward) == large || group_of(other, backward) == large) {
        gain += x[other];
      } else if (is_between(other)) {
        merged.push_back(other);
      }
    }
    groups.join(small, large);
    waiting[groups.leader(large)] = std::move(merged);
    joins.push_back(edge);
    if (--gain <= most_gain) continue;
    most_gain = gain;
    best_joins = joins.size();
  }
  groups = std::move(others);
  for (const EdgeIndex edge : std::span(joins).first(best_joins))
    groups.join(graph.edge(edge).source, graph.edge(edge).target);
  std::erase_if(edges, std::not_fn(is_between));
  return {std::move(edges), static_cast<std::uint32_t>(joins.size() - best_joins)};
}

}  // namespace lockstep::detail
