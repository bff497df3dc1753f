#include <gmock/gmock.h>

#include <boost/graph/adjacency_list.hpp>
#include <boost/graph/filtered_graph.hpp>
#include <boost/graph/grid_graph.hpp>
#include <cmath>

#include "lockstep/algorithms/calls/boost_graph.hpp"
#include "tests/support/brute_force.hpp"
#include "tests/support/graphs.hpp"

namespace lockstep::testing {
namespace {

using ::testing::ElementsAre;
using ::testing::HasSubstr;
using ::testing::ThrowsMessage;

template <class Direction, class VertexList = boost::vecS>
using Network = boost::adjacency_list<boost::vecS, VertexList, Direction, VertexId,
                                      boost::property<boost::edge_weight_t, double>>;

/// Each vertex holds its ID, and undirected edges go in with the larger end first.
template <class BoostGraph>
BoostGraph network_of(const Graph& graph) {
  BoostGraph network;
  std::vector<typename BoostGraph::vertex_descriptor> by_id;
  for (VertexId id = 0; id < graph.vertex_count(); ++id) by_id.push_back(add_vertex(id, network));
  for (WeightedEdge edge : graph.edges()) {
    if (!graph.directed()) std::swap(edge.source, edge.target);
    add_edge(by_id[edge.source], by_id[edge.target], edge.weight, network);
  }
  return network;
}

template <class BoostGraph>
void expect_spanners_by_definition(bool directed) {
  std::size_t dropped = 0;
  for (std::uint64_t seed = 0; seed < 24; ++seed) {
    const Graph graph = small_random_graph(seed, directed, true, 7);
    const auto network = network_of<BoostGraph>(graph);
    const auto weights = get(boost::edge_weight, network);
    const SpannerRequest request{seed % 2 == 0 ? 2.0 : 3.0, seed % 3 == 0 ? 0U : 1U,
                                 seed % 3 == 1 ? FaultKind::edge : FaultKind::vertex};
    std::vector<WeightedEdge> kept;
    for (const auto edge : fault_tolerant_spanner(network, weights, request)) {
      kept.push_back(
          {network[source(edge, network)], network[target(edge, network)], get(weights, edge)});
    }
    EXPECT_TRUE(is_spanner_by_definition(graph, Graph(graph.shape(), kept), request)) << seed;
    dropped += graph.edge_count() - kept.size();
  }
  EXPECT_GT(dropped, 0);
}

TEST(BoostGraph, UndirectedSpannersMeetTheDefinition) {
  expect_spanners_by_definition<Network<boost::undirectedS>>(false);
}

TEST(BoostGraph, DirectedSpannersWithoutVertexIndicesMeetTheDefinition) {
  expect_spanners_by_definition<Network<boost::directedS, boost::listS>>(true);
}

std::vector<double> kept_weights(const Network<boost::undirectedS>& network,
                                 const SpannerRequest& request) {
  const auto weights = get(boost::edge_weight, network);
  std::vector<double> kept;
  for (const auto edge : fault_tolerant_spanner(network, weights, request)) {
    kept.push_back(get(weights, edge));
  }
  return kept;
}

TEST(BoostGraph, DropsLoopsAndKeepsAParallelEdgeForEachEdgeFault) {
  Network<boost::undirectedS> network;
  add_edge(0, 1, 5.0, network);
  add_edge(1, 1, 1.0, network);
  add_edge(0, 1, 9.0, network);
  add_edge(1, 0, 2.0, network);
  EXPECT_THAT(kept_weights(network, {3, 1, FaultKind::vertex}), ElementsAre(2));
  EXPECT_THAT(kept_weights(network, {3, 1, FaultKind::edge}), ElementsAre(5, 2));
  EXPECT_THAT(kept_weights(network, {3, 7, FaultKind::edge}), ElementsAre(5, 9, 2));
}

TEST(BoostGraph, RefusesABadWeightEvenOnAnEdgeThatItWouldDrop) {
  for (const double weight : {-1.0, std::nan(""), HUGE_VAL}) {
    Network<boost::undirectedS> network;
    add_edge(0, 1, 1.0, network);
    add_edge(0, 1, weight, network);
    EXPECT_THROW(kept_weights(network, {}), InputError) << weight;
    EXPECT_EQ(fault_tolerant_spanner(network, {}).size(), 1);
  }
}

struct IsOdd {
  bool operator()(std::size_t vertex) const { return vertex % 2 == 1; }
};

TEST(BoostGraph, TakesViewsImplicitGraphsAndEmptyOnes) {
  auto complete = network_of<Network<boost::undirectedS>>(generated("complete:n=10"));
  const boost::filtered_graph odd(complete, boost::keep_all(), IsOdd());
  EXPECT_EQ(fault_tolerant_spanner(odd, {.stretch = 3}, {.algorithm = "greedy"}).size(), 4);

  const boost::grid_graph<2> grid(boost::array<std::size_t, 2>{{3, 4}});
  EXPECT_EQ(fault_tolerant_spanner(grid, {.stretch = 2}).size(), num_edges(grid));

  EXPECT_TRUE(fault_tolerant_spanner(Network<boost::directedS>(), {}).empty());
}

TEST(FindSpanner, FollowsTheSeed) {
  const Graph graph = generated("gnm:n=60,m=600");
  const auto with_seed = [&](std::int64_t seed) {
    return find_spanner(graph, {.stretch = 3}, {.algorithm = "baswana-sen", .seed = seed});
  };
  EXPECT_EQ(with_seed(1), with_seed(1));
  EXPECT_NE(with_seed(1), with_seed(2));
}

TEST(FindSpanner, ThrowsRatherThanReturnAnInvalidSpanner) {
  const SpannerOptions too_few{.algorithm = "ft-conversion", .settings = {{"iterations", "1"}}};
  EXPECT_THAT(
      [&] {
        find_spanner(generated("complete:n=12"), {3, 2}, too_few);
      },
      ThrowsMessage<UnverifiedSpanner>(HasSubstr("and infinity in the spanner")));
}

TEST(FindSpanner, ThrowsRatherThanReturnAnUncheckedSpanner) {
  const SpannerOptions hasty{.algorithm = "ft-greedy", .settings = {{"verify_budget", "1"}}};
  EXPECT_THAT(
      [&] {
        find_spanner(generated("gnm:n=40,m=400"), {5, 2}, hasty);
      },
      ThrowsMessage<UnverifiedSpanner>(HasSubstr("verify_budget")));
}

TEST(FindSpanner, RefusesWhatItCannotRun) {
  const Graph graph = star_graph(3);
  EXPECT_THROW(find_spanner(graph, {}, {.algorithm = "bfs"}), InputError);
  EXPECT_THROW(find_spanner(graph, {}, {.settings = {{"efort", 2.0}}}), InputError);
  EXPECT_THROW(find_spanner(graph, {.stretch = 0.5}), InputError);
}

}  // namespace
}  // namespace lockstep::testing
