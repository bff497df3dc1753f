#include "lockstep/algorithms/spanners/refine/repair.hpp"

#include <array>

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

void buy_unsatisfied(const Node& node, const Neighbourhood& neighbourhood,
                     const KeptNeighbours& own, std::uint32_t faults, EdgeMarks& marks) {
  // A silent neighbour keeps nothing, either way.
  static constexpr std::array<std::byte, 2> empty_lists{};
  std::vector<ByteView> by_port(node.degree(), empty_lists);
  for (const Message message : node.inbox()) by_port[raw(message.port())] = message.bytes();
  for (std::size_t edge = 0; edge < marks.size();) {
    const Port port = neighbourhood.edges[edge].port;
    ByteReader reader(by_port[raw(port)]);
    const std::vector<VertexId> their_out = reader.sorted();
    const std::vector<VertexId> their_in = node.directed() ? reader.sorted() : their_out;
    for (; edge < marks.size() && neighbourhood.edges[edge].port == port; ++edge) {
      if ((marks[edge] & kept_mark) != 0) continue;
      const bool leaves = neighbourhood.edges[edge].arc == Arc::out;
      std::uint64_t paths = 0;
      for_each_common(leaves ? own.out : own.in, leaves ? their_in : their_out,
                      [&](std::size_t) { ++paths; });
      if (paths <= faults) marks[edge] |= kept_mark;
    }
  }
}

}  // namespace

Protocol<> repair_two_hops(Node& node, const Neighbourhood& neighbourhood, std::uint32_t faults,
                           EdgeMarks& marks) {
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
  buy_unsatisfied(node, neighbourhood, own, faults, marks);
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
