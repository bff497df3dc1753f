// Checks the sequential algorithms on small random graphs against a brute force that lists every
// short path and tries every fault set.
#include <gtest/gtest.h>

#include <algorithm>
#include <array>
#include <bitset>
#include <limits>
#include <stdexcept>

#include "lockstep/algorithms/sequential/greedy/ft_greedy.hpp"
#include "lockstep/algorithms/sequential/greedy/greedy.hpp"
#include "lockstep/algorithms/sequential/improve.hpp"
#include "lockstep/algorithms/sequential/order/edge_order.hpp"
#include "lockstep/graph/load/load_graph.hpp"
#include "lockstep/support/error.hpp"
#include "lockstep/support/random.hpp"
#include "tests/support/test_data.hpp"

namespace lockstep {
namespace {

constexpr std::uint32_t any_hops = std::numeric_limits<std::uint32_t>::max();

struct Case {
  Graph graph;
  SpannerRequest request;
  std::uint32_t hop_limit = any_hops;

  EdgeSet all(bool value = true) const { return EdgeSet(graph.edge_count(), value); }
};

/// Vertices or edges, by the kind of fault.
using Elements = std::bitset<256>;

struct ShortPath {
  std::vector<EdgeIndex> edges;
  Elements elements;
};

void extend(const Case& test, const EdgeSet& kept, const WeightedEdge& demand, VertexId at,
            double length, Elements visited, const ShortPath& path, std::vector<ShortPath>& paths) {
  const bool unit = test.request.weights_are_costs();
  if (length > test.request.stretch * (unit ? 1 : demand.weight)) return;
  if (at == demand.target) return paths.push_back(path);
  if (path.edges.size() == test.hop_limit) return;
  visited.set(at);
  for (EdgeIndex index = 0; index < test.graph.edge_count(); ++index) {
    const auto [source, target, weight] = test.graph.edge(index);
    if (!(source == at || (target == at && !test.graph.directed())) || !kept[index]) continue;
    const VertexId next = source == at ? target : source;
    if (visited[next]) continue;
    ShortPath longer = path;
    longer.edges.push_back(index);
    if (test.request.fault_kind == FaultKind::edge) {
      longer.elements.set(index);
    } else if (next != demand.target) {
      longer.elements.set(next);
    }
    extend(test, kept, demand, next, length + (unit ? 1 : weight), visited, longer, paths);
  }
}

std::vector<ShortPath> short_paths(const Case& test, const EdgeSet& kept, EdgeIndex edge) {
  std::vector<ShortPath> paths;
  extend(test, kept, test.graph.edge(edge), test.graph.edge(edge).source, 0, {}, {}, paths);
  return paths;
}

/// Whether at most `faults` of the elements from `first` on meet all the paths.
bool can_cut(const std::vector<Elements>& paths, std::size_t faults, std::size_t first) {
  if (paths.size() <= faults && first == 0) return true;
  if (paths.empty() || faults == 0) return paths.empty();
  Elements used;
  for (const Elements& path : paths) used |= path;
  for (std::size_t element = first; (used >> element).any(); ++element) {
    if (!used[element]) continue;
    std::vector<Elements> left = paths;
    std::erase_if(left, [&](const Elements& path) { return path[element]; });
    if (can_cut(left, faults - 1, element + 1)) return true;
  }
  return false;
}

EdgeSet brute_satisfied(const Case& test, const EdgeSet& kept) {
  EdgeSet satisfied = kept;
  for (EdgeIndex edge = 0; edge < test.graph.edge_count(); ++edge) {
    if (kept[edge]) continue;
    std::vector<Elements> paths;
    for (const ShortPath& path : short_paths(test, kept, edge)) paths.push_back(path.elements);
    satisfied[edge] = !can_cut(paths, test.request.faults, 0);
  }
  return satisfied;
}

template <class T, std::size_t Size>
T pick(RandomStream& random, const std::array<T, Size>& options) {
  return options[random.below(Size)];
}

Case random_case(RandomStream& random) {
  const GraphShape shape{static_cast<VertexId>(random.below(9)), random.chance(0.4),
                         random.chance(0.5)};
  const double density = pick(random, std::array{0.2, 0.45, 0.7});
  // Tenths do not add up exactly, which tries the comparison of lengths at its border.
  const double unit = pick(random, std::array{1.0, 0.1});
  std::vector<WeightedEdge> edges;
  for (VertexId source = 0; source < shape.vertices; ++source) {
    for (VertexId target = 0; target < shape.vertices; ++target) {
      const double weight = unit * static_cast<double>(random.below(5));
      if (random.chance(density)) edges.push_back({source, target, weight});
    }
  }
  return {Graph(shape, edges),
          {pick(random, std::array{1.0, 1.5, 2.0, 2.0, 2.0, 2.5, 3.0, 3.0, 3.0, 4.5, 1e12}),
           pick(random, std::array{0U, 0U, 1U, 1U, 1U, 2U, 2U, 3U, any_hops}),
           random.chance(0.5) ? FaultKind::vertex : FaultKind::edge},
          pick(random, std::array{1U, 2U, 3U, 3U, 4U, 4U, 30U})};
}

EdgeSet random_edges(const Case& test, RandomStream& random, double share) {
  EdgeSet edges;
  while (edges.size() < test.graph.edge_count()) edges.push_back(random.chance(share));
  return edges;
}

template <class Check>
void for_random_cases(std::uint64_t count, Check check) {
  for (std::uint64_t seed = 0; seed < count && !::testing::Test::HasFailure(); ++seed) {
    SCOPED_TRACE(seed);
    RandomStream random(seed, "case");
    check(random_case(random), random);
  }
}

double weight_of(const Graph& graph, const EdgeSet& edges) {
  double total = 0;
  for (EdgeIndex edge = 0; edge < graph.edge_count(); ++edge) {
    total += edges[edge] ? graph.edge(edge).weight : 0;
  }
  return total;
}

std::ptrdiff_t size_of(const EdgeSet& edges) {
  return std::count(edges.begin(), edges.end(), true);
}

Improvement whole(const Case& test) {
  return {test.graph, test.request, test.hop_limit, test.all(), test.all()};
}

void expect_promises_kept(const Case& test, const Improvement& input, const EdgeSet& result) {
  const EdgeSet before = brute_satisfied(test, input.kept);
  const EdgeSet after = brute_satisfied(test, result);
  for (EdgeIndex edge = 0; edge < test.graph.edge_count(); ++edge) {
    EXPECT_TRUE(input.changeable[edge] || result[edge] == input.kept[edge]) << edge;
    EXPECT_TRUE(after[edge] || !before[edge]) << edge;
    if (before[edge]) continue;
    for (const ShortPath& path : short_paths(test, input.kept, edge)) {
      for (const EdgeIndex relied_on : path.edges) EXPECT_TRUE(result[relied_on]) << edge;
    }
  }
  if (test.request.has_lengths(test.graph.shape())) {
    EXPECT_LE(size_of(result), size_of(input.kept));
  } else {
    EXPECT_LE(weight_of(test.graph, result), weight_of(test.graph, input.kept));
  }
}

/// The first `hubs` vertices are joined to all others, and the rest form a path.
Graph fan(VertexId hubs, VertexId vertices, bool directed = false) {
  std::vector<WeightedEdge> edges;
  for (VertexId vertex = 1; vertex < vertices; ++vertex) {
    edges.push_back({vertex - 1, vertex});
    for (VertexId hub = 0; hub < std::min(hubs, vertex); ++hub) {
      if (vertex % 7 != 0 || !directed) edges.push_back({hub, vertex});
      if (vertex % 5 != 0) edges.push_back({vertex, hub});
    }
  }
  return {{vertices, directed, false}, edges};
}

TEST(Greedy, KeepsExactlyTheEdgesWithoutAnEarlierShortPath) {
  for_random_cases(300, [](Case test, RandomStream& random) {
    test.request.faults = 0;
    test.hop_limit = any_hops;
    std::vector<EdgeIndex> order = detail::index_order(test.graph);
    ASSERT_EQ(order.size(), test.graph.edge_count());
    EXPECT_TRUE(std::is_sorted(order.begin(), order.end(), [&](EdgeIndex a, EdgeIndex b) {
      return test.graph.edge(a).weight < test.graph.edge(b).weight;
    }));
    std::erase_if(order, [&](EdgeIndex) { return random.chance(0.2); });
    EdgeSet expected = test.all(false);
    for (const EdgeIndex edge : order) expected[edge] = short_paths(test, expected, edge).empty();
    EXPECT_EQ(greedy_spanner(test.graph, test.request, order), expected);
  });
}

TEST(FtGreedy, SurvivesEveryFaultSet) {
  for_random_cases(400, [](Case test, RandomStream& random) {
    test.hop_limit = any_hops;
    const EdgeSet kept = ft_greedy_spanner(test.graph, test.request, random.bits());
    EXPECT_EQ(brute_satisfied(test, kept), test.all());
  });
}

TEST(FtGreedy, CoversACliqueWithOneStarMoreThanThereAreFaults) {
  EXPECT_EQ(size_of(ft_greedy_spanner(fan(30, 30), {3, 2}, 1)), 29 + 28 + 27);
}

TEST(SatisfiedEdges, AgreesWithBruteForce) {
  for_random_cases(600, [](const Case& test, RandomStream& random) {
    const EdgeSet kept = random_edges(test, random, 0.7);
    EXPECT_EQ(satisfied_edges(test.graph, kept, test.request, test.hop_limit),
              brute_satisfied(test, kept));
  });
}

TEST(SatisfiedEdges, AgreesWithBruteForceAroundHubs) {
  RandomStream random(1, "hubs");
  for (std::uint32_t variant = 0; variant < 8; ++variant) {
    const FaultKind kind = variant % 2 == 0 ? FaultKind::vertex : FaultKind::edge;
    const Case test{fan(2, 48, variant / 2 % 2 == 1), {3, variant / 4, kind}, 3};
    const EdgeSet kept = random_edges(test, random, 0.75);
    EXPECT_EQ(satisfied_edges(test.graph, kept, test.request, 3), brute_satisfied(test, kept));
  }
}

TEST(Improve, KeepsItsPromises) {
  for_random_cases(800, [](const Case& test, RandomStream& random) {
    const Improvement input{test.graph, test.request, test.hop_limit,
                            random_edges(test, random, pick(random, std::array{0.6, 0.85, 1.0})),
                            random_edges(test, random, pick(random, std::array{0.15, 0.7, 1.0}))};
    expect_promises_kept(test, input, prune(input));
    const double effort = pick(random, std::array{0.01, 0.2});
    const EdgeSet searched = local_search(input, effort, 7);
    expect_promises_kept(test, input, searched);
    EXPECT_EQ(local_search(input, effort, 7), searched);
  });
}

TEST(Prune, LeavesNoEdgeThatCouldGo) {
  for_random_cases(120, [](const Case& test, RandomStream&) {
    EdgeSet kept = prune(whole(test));
    for (auto&& flag : kept) {
      if (!flag) continue;
      flag = false;
      EXPECT_NE(satisfied_edges(test.graph, kept, test.request, test.hop_limit), test.all());
      flag = true;
    }
  });
}

TEST(LocalSearch, FindsTheOptimumOfTinyGraphs) {
  for_random_cases(200, [](const Case& test, RandomStream& random) {
    if (test.graph.edge_count() > 11) return;
    const auto objective = [&](const EdgeSet& edges) {
      return test.request.weights_are_costs() ? weight_of(test.graph, edges)
                                              : static_cast<double>(size_of(edges));
    };
    const double found = objective(local_search(whole(test), 1, random.bits()));
    EdgeSet edges = test.all();
    for (std::uint32_t subset = 0; subset < 1U << edges.size(); ++subset) {
      for (EdgeIndex edge = 0; edge < edges.size(); ++edge) edges[edge] = (subset >> edge & 1) != 0;
      if (objective(edges) > found - 1e-9) continue;
      ASSERT_NE(satisfied_edges(test.graph, edges, test.request, test.hop_limit), test.all());
    }
  });
}

TEST(LocalSearch, KeepsLargerGraphsValidAndBeatsPruning) {
  const Graph graph = load_graph({.spec = "rgg:n=150,degree=12"});
  for (const SpannerRequest request :
       {SpannerRequest{2, 0}, {2, 2}, {3, 1}, {3, 1, FaultKind::edge}, {5, 2}}) {
    const Case test{graph, request};
    const EdgeSet searched = local_search(whole(test), 0.1, 1);
    EXPECT_EQ(satisfied_edges(graph, searched, request, any_hops), test.all());
    EXPECT_LT(size_of(searched), size_of(prune(whole(test))));
  }
}

using LocalSearchOnRealGraphs = testing::RealData;

TEST_F(LocalSearchOnRealGraphs, ReachesTheIntegerOptimaOfKarate) {
  const Graph graph = load_graph({.spec = testing::test_data_dir() / "graphs" / "karate.gml"});
  const std::array optima{43, 64, 71};
  for (std::uint32_t faults = 0; faults < optima.size(); ++faults) {
    const Case test{graph, {2, faults}};
    for (std::uint64_t seed = 0; seed < 5; ++seed) {
      const EdgeSet kept = local_search(whole(test), 1, seed);
      EXPECT_EQ(size_of(kept), optima[faults]);
      EXPECT_EQ(brute_satisfied(test, kept), test.all());
    }
  }
}

TEST(LocalSearch, RejectsBadArguments) {
  const Case test{fan(1, 4), {}};
  EXPECT_THROW(local_search(whole(test), -1, 0), InputError);
  EXPECT_THROW(prune({test.graph, {0.5}, 2, test.all(), test.all()}), InputError);
  EXPECT_THROW(prune({test.graph, {}, 2, test.all(), {}}), std::invalid_argument);
}

}  // namespace
}  // namespace lockstep
