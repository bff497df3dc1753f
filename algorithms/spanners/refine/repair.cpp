#include "lockstep/algorithms/spanners/refine/repair.hpp"

#include <array>
#include <cmath>
#include <unordered_map>

#include "lockstep/algorithms/sequential/improve.hpp"
#include "lockstep/algorithms/spanners/refine/cluster_improvement.hpp"
#include "lockstep/algorithms/toolkit/repeated_task.hpp"
#include "lockstep/support/sorted_lists.hpp"

namespace lockstep::detail {
namespace {

/// Whom a vertex reaches, and is reached from, over kept edges.
struct KeptNeighbours {
  std::vector<VertexId> out;
  std::vector<VertexId> in;
};

KeptNeighbours read_kept(const Node& node, ByteReader reader) {
  KeptNeighbours kept{reader.sorted(), {}};
  kept.in = node.directed() ? reader.sorted() : kept.out;
  return kept;
}

void buy_unless_two_hops(const Node& node, const Neighbourhood& neighbourhood,
                         const KeptNeighbours& own, std::uint32_t faults, EdgeMarks& marks) {
  // A silent neighbour keeps nothing, either way.
  static constexpr std::array<std::byte, 2> empty_lists{};
  std::vector<ByteView> by_port(node.degree(), empty_lists);
  for (const Message message : node.inbox()) by_port[raw(message.port())] = message.bytes();
  for (std::size_t edge = 0; edge < marks.size();) {
    const Port port = neighbourhood.edges[edge].port;
    const KeptNeighbours theirs = read_kept(node, ByteReader(by_port[raw(port)]));
    for (; edge < marks.size() && neighbourhood.edges[edge].port == port; ++edge) {
      if ((marks[edge] & kept_mark) != 0) continue;
      const bool leaves = neighbourhood.edges[edge].arc == Arc::out;
      std::uint64_t paths = 0;
      for_each_common(leaves ? own.out : own.in, leaves ? theirs.in : theirs.out,
                      [&](std::size_t) { ++paths; });
      if (paths <= faults) marks[edge] |= kept_mark;
    }
  }
}

/// Each edge of a path of three hops between two neighbours touches a neighbour of either.
void buy_unless_certified(const Node& node, const Neighbourhood& neighbourhood,
                          const SpannerRequest& request, EdgeMarks& marks) {
  if (std::ranges::count(marks, 0) == 0) return;
  std::unordered_map<VertexId, VertexId> numbers;
  const auto arc = [&](VertexId source, VertexId target) {
    const auto number = [&](VertexId id) {
      return numbers.try_emplace(id, numbers.size()).first->second;
    };
    return WeightedEdge{number(source), number(target)};
  };
  std::vector<WeightedEdge> own;
  std::vector<WeightedEdge> kept;
  for (std::size_t edge = 0; edge < marks.size(); ++edge) {
    const VertexId other = neighbourhood.ids[raw(neighbourhood.edges[edge].port)];
    own.push_back(neighbourhood.edges[edge].arc == Arc::out ? arc(node.id(), other)
                                                            : arc(other, node.id()));
    if (marks[edge] != 0) kept.push_back(own.back());
  }
  for (const Message message : node.inbox()) {
    const VertexId sender = neighbourhood.ids[raw(message.port())];
    if (sender == faults::silent_neighbour) continue;
    const KeptNeighbours theirs = read_kept(node, message.reader());
    for (const VertexId other : theirs.out) kept.push_back(arc(sender, other));
    for (const VertexId other : theirs.in) kept.push_back(arc(other, sender));
  }
  const GraphShape shape{static_cast<VertexId>(numbers.size()), node.directed(), false};
  const Graph spanner(shape, kept);
  kept.insert(kept.end(), own.begin(), own.end());
  const Graph seen(shape, std::move(kept));
  const EdgeSet satisfied =
      satisfied_edges(seen, edges_also_in(seen, spanner), request, most_hops_seen);
  for (std::size_t edge = 0; edge < marks.size(); ++edge) {
    if (!satisfied[seen.edges_between(own[edge].source, own[edge].target).first])
      marks[edge] |= kept_mark;
  }
}

}  // namespace

Protocol<> repair_by_neighbours(Node& node, const Neighbourhood& neighbourhood,
                                const SpannerRequest& request, EdgeMarks& marks) {
  KeptNeighbours own;
  for (std::size_t edge = 0; edge < marks.size(); ++edge) {
    const auto [port, arc] = neighbourhood.edges[edge];
    if ((marks[edge] & kept_mark) == 0) continue;
    (arc == Arc::out ? own.out : own.in).push_back(neighbourhood.ids[raw(port)]);
  }
  ByteWriter message;
  message.sorted(own.out);
  if (node.directed()) message.sorted(own.in);
  node.describe_messages(node.directed() ? "kept_to:vertices kept_from:vertices" : "kept:vertices");
  node.broadcast(message);
  co_await next_round(node);
  if (std::floor(request.stretch) == 2) {
    buy_unless_two_hops(node, neighbourhood, own, request.faults, marks);
  } else {
    buy_unless_certified(node, neighbourhood, request, marks);
  }
}

Protocol<> repair_in_clusters(Node& node, const Neighbourhood& neighbourhood,
                              const ClusterTask& certify, std::uint32_t decompositions,
                              EdgeMarks& marks) {
  const CopyPlan plan{.copies = decompositions,
                      .schedule = Schedule::parallel,
                      .rounds_each = certify.rounds(),
                      .purpose = "repair"};
  const std::vector<ClusterAnswer> answers =
      co_await clusters::repeat_task(node, plan, neighbourhood, certify, marks);
  for (std::size_t edge = 0; edge < marks.size(); ++edge) {
    if (!some_answer_is(answers, edge, 1)) marks[edge] |= kept_mark;
  }
}

}  // namespace lockstep::detail
