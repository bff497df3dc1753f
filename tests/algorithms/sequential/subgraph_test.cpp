#include "lockstep/algorithms/sequential/paths/subgraph.hpp"

#include <gtest/gtest.h>

#include <algorithm>

#include "lockstep/graph/load/load_graph.hpp"
#include "lockstep/support/random.hpp"

namespace lockstep::detail {
namespace {

EdgeIndex found_by_scanning(const Subgraph& subgraph, VertexId tail, VertexId head,
                            Heading heading) {
  const std::span<const HalfEdge> arcs = subgraph.arcs(tail, heading);
  const auto found = std::ranges::find(arcs, head, &HalfEdge::head);
  return found == arcs.end() ? no_edge : found->edge;
}

TEST(Subgraph, FindsAHubsEdgesAsTheyComeAndGo) {
  for (const char* spec : {"gnp:n=60,p=0.8", "gnp:n=60,p=0.8,directed=true"}) {
    const Graph graph = load_graph({spec});
    Subgraph subgraph(graph);
    RandomStream random(1, "changes");
    int hits = 0;
    for (int change = 0; change < 4000; ++change) {
      const auto edge = static_cast<EdgeIndex>(random.below(graph.edge_count()));
      subgraph.contains(edge) ? subgraph.remove(edge) : subgraph.add(edge);
      const auto hub = static_cast<VertexId>(random.below(graph.vertex_count()));
      const auto head = static_cast<VertexId>(random.below(graph.vertex_count()));
      for (const Heading heading : {forward, backward}) {
        const EdgeIndex expected = found_by_scanning(subgraph, hub, head, heading);
        ASSERT_EQ(subgraph.find(hub, head, heading), expected) << spec;
        hits += expected != no_edge ? 1 : 0;
      }
    }
    EXPECT_GT(hits, 1000);
  }
}

TEST(PairFilter, HoldsAllItsPairsAndFewOthers) {
  constexpr VertexId pairs = 2048;
  PairFilter filter(std::size_t{2} * pairs);
  for (VertexId spoke = 1; spoke <= pairs; ++spoke) filter.insert(0, spoke);
  VertexId strangers = 0;
  for (VertexId spoke = 1; spoke <= pairs; ++spoke) {
    ASSERT_TRUE(filter.may_hold(spoke, 0));
    strangers += filter.may_hold(0, pairs + spoke) ? 1 : 0;
  }
  EXPECT_LT(strangers, pairs / 10);
}

}  // namespace
}  // namespace lockstep::detail
