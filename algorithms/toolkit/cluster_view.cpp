#include "lockstep/algorithms/toolkit/cluster_view.hpp"

#include <algorithm>

#include "lockstep/graph/adjacency.hpp"

namespace lockstep {
namespace {

// An edge is one number: the gap to the last neighbour, then two bits of mark and two of role.
// Role 0 is an edge inside the cluster; a boundary edge has its Arc there.
constexpr std::uint64_t inside_role = 0;

}  // namespace

Neighbourhood detail::neighbourhood_from(const Node& node, std::vector<VertexId> ids) {
  Neighbourhood neighbourhood{std::move(ids), incident_edges(node)};
  std::erase_if(neighbourhood.edges, [&](const IncidentEdge& edge) {
    return neighbourhood.ids[raw(edge.port)] == faults::silent_neighbour;
  });
  if (!std::ranges::is_sorted(neighbourhood.ids)) {
    std::ranges::stable_sort(neighbourhood.edges, {}, [&](const IncidentEdge& edge) {
      return neighbourhood.ids[raw(edge.port)];
    });
  }
  return neighbourhood;
}

Protocol<Neighbourhood> learn_neighbourhood(Node& node) {
  std::vector<VertexId> ids = co_await learn_neighbours(node);
  co_return detail::neighbourhood_from(node, std::move(ids));
}

Bytes describe_member(const Node& node, const Neighbourhood& neighbourhood,
                      const Membership& membership, std::span<const std::uint8_t> marks) {
  ByteWriter record;
  record.reserve(5 + 2 * neighbourhood.edges.size());
  record.number(node.id());
  VertexId previous = 0;
  for (std::size_t index = 0; index < neighbourhood.edges.size(); ++index) {
    const auto [port, arc] = neighbourhood.edges[index];
    const VertexId neighbour = neighbourhood.ids[raw(port)];
    const bool inside = membership.same_cluster[raw(port)];
    if (inside && (node.directed() ? arc == Arc::in : neighbour < node.id())) continue;
    const std::uint64_t gap = neighbour - std::exchange(previous, neighbour);
    const std::uint64_t mark = inside && !marks.empty() ? marks[index] : 0;
    record.number(gap << 4 | mark << 2 | (inside ? inside_role : raw(arc)));
    if (inside && node.weighted()) record.plain(node.weight(port));
    if (inside && !neighbourhood.costs.empty()) record.plain(neighbourhood.costs[index]);
  }
  return record.take();
}

ClusterView::ClusterView(ByteReader& reader, bool directed, bool weighted, bool has_costs) {
  std::vector<VertexId> members;
  std::vector<WeightedEdge> edges;
  while (!reader.done()) {
    ByteReader record(reader.blob());
    const auto member = static_cast<VertexId>(members.size());
    members.push_back(record.number<VertexId>());
    for (VertexId neighbour = 0; !record.done();) {
      const std::uint64_t code = record.number();
      neighbour += static_cast<VertexId>(code >> 4);
      if (code % 4 == inside_role) {
        edges.push_back({member, neighbour, weighted ? record.plain<double>() : 1});
        marks.push_back(code >> 2 & 3);
        if (has_costs) costs.push_back(record.plain<double>());
      } else {
        boundary.push_back({member, neighbour, static_cast<Arc>(code % 4)});
      }
    }
  }
  // Renumbering keeps the order, so the edges are already sorted and `marks` stays aligned.
  std::size_t kept = 0;
  for (std::size_t index = 0; index < edges.size(); ++index) {
    const auto [source, target, weight] = edges[index];
    const auto found = std::ranges::lower_bound(members, target);
    // Under faults, a member's record may not have arrived.
    if (found == members.end() || *found != target) continue;
    marks[kept] = marks[index];
    if (has_costs) costs[kept] = costs[index];
    edges[kept++] = {source, static_cast<VertexId>(found - members.begin()), weight};
  }
  edges.resize(kept);
  marks.resize(kept);
  if (has_costs) costs.resize(kept);
  inside = Graph({static_cast<VertexId>(members.size()), directed, weighted}, std::move(edges));
}

void ClusterView::write_replies(std::span<const std::uint32_t> value_by_edge,
                                ByteWriter& writer) const {
  const Adjacency edges_at(inside, Adjacency::Side::both);
  ByteWriter reply;
  for (VertexId member = 0; member < inside.vertex_count(); ++member) {
    reply.clear();
    for (const Adjacency::Entry& entry : edges_at[member]) reply.number(value_by_edge[entry.edge]);
    writer.blob(reply);
  }
}

}  // namespace lockstep
