#include "lockstep/graph/generators/generator.hpp"

#include <fmt/format.h>
#include <gmock/gmock.h>

#include <algorithm>
#include <cmath>
#include <map>
#include <numbers>

#include "lockstep/graph/adjacency.hpp"
#include "lockstep/graph/io/coordinates.hpp"
#include "lockstep/graph/load/load_graph.hpp"
#include "lockstep/support/error.hpp"

namespace lockstep {
namespace {

using ::testing::Each;
using ::testing::ElementsAre;

std::vector<WeightedEdge> share(const Generator& generator, unsigned part, unsigned parts) {
  std::vector<WeightedEdge> edges;
  generator.generate(part, parts,
                     [&](auto batch) { edges.insert(edges.end(), batch.begin(), batch.end()); });
  return edges;
}

std::vector<WeightedEdge> all_shares(const Generator& generator, unsigned parts) {
  std::vector<WeightedEdge> edges;
  for (unsigned part = 0; part < parts; ++part) {
    for (const WeightedEdge& edge : share(generator, part, parts)) edges.push_back(edge);
  }
  std::sort(edges.begin(), edges.end());
  return edges;
}

/// Also checks that the generator made no loop or repeat.
Graph simple(const std::string& spec) {
  Graph graph = load_graph({spec});
  EXPECT_EQ(graph.simplification().loops + graph.simplification().repeated_edges, 0U) << spec;
  return graph;
}

std::vector<unsigned> degrees(const Graph& graph) {
  std::vector<unsigned> degree(graph.vertex_count());
  for (const WeightedEdge& edge : graph.edges()) {
    ++degree[edge.source];
    ++degree[edge.target];
  }
  return degree;
}

unsigned largest_degree(const Graph& graph) { return std::ranges::max(degrees(graph)); }

TEST(Generator, SharesAddUpToTheSameGraphAndAreBalanced) {
  for (const GeneratorHelp& family : generator_help()) {
    SCOPED_TRACE(family.example);
    ASSERT_TRUE(is_generator(family.example));
    const Generator generator({family.example + (family.name == "gadget" ? "" : ",weights=1..9")});
    const std::vector<WeightedEdge> whole = all_shares(generator, 1);
    for (const unsigned parts : {2, 3, 17}) EXPECT_TRUE(all_shares(generator, parts) == whole);
    for (unsigned part = 0; part < 4; ++part)
      EXPECT_LE(share(generator, part, 4).size(), whole.size() / 2 + 2);
  }
  for (const char* tiny : {"delaunay:n=1", "delaunay:n=3", "hyperbolic:n=2,degree=0.5",
                           "rgg:n=3,degree=20", "rgg:n=1,degree=1", "gnp:n=1,p=1", "gnm:n=2,m=1"}) {
    EXPECT_TRUE(all_shares(Generator({tiny}), 7) == all_shares(Generator({tiny}), 1)) << tiny;
  }
}

TEST(Generator, StructuredFamiliesHaveTheirShape) {
  EXPECT_THAT(degrees(simple("path:n=4")), ElementsAre(1, 2, 2, 1));
  EXPECT_THAT(degrees(simple("cycle:n=3")), ElementsAre(2, 2, 2));
  EXPECT_THAT(degrees(simple("grid:rows=2,cols=3")), ElementsAre(2, 3, 2, 2, 3, 2));
  EXPECT_THAT(degrees(simple("torus:rows=4,cols=5")), Each(4));
  EXPECT_THAT(degrees(simple("torus:rows=2,cols=3")), Each(3));
  EXPECT_THAT(degrees(simple("hypercube:dim=5")), Each(5));
  EXPECT_THAT(degrees(simple("tree:n=6,arity=3")), ElementsAre(3, 3, 1, 1, 1, 1));
  EXPECT_EQ(simple("tree:n=50,random=true").edge_count(), 49U);
  EXPECT_THAT(degrees(simple("complete:n=6")), Each(5));
  EXPECT_THAT(degrees(simple("complete:n=7,directed=true")), Each(12));
  EXPECT_THAT(degrees(simple("ring-of-cliques:cliques=2,size=3")), ElementsAre(3, 2, 3, 3, 2, 3));
  EXPECT_TRUE(simple("gadget:r=2,cost=50") ==
              Graph({4, true, true}, {{0, 1, 50}, {0, 2}, {0, 3}, {2, 1}, {3, 1}}));
}

TEST(Generator, StarsAndOrientedFamilies) {
  EXPECT_THAT(degrees(simple("star:n=4")), ElementsAre(3, 1, 1, 1));
  EXPECT_TRUE(simple("cycle:n=3,oriented=true") == Graph({3, true}, {{0, 1}, {1, 2}, {2, 0}}));
  EXPECT_TRUE(simple("path:n=3,oriented=true") == Graph({3, true}, {{0, 1}, {1, 2}}));
  EXPECT_TRUE(simple("tree:n=4,oriented=true") == Graph({4, true}, {{1, 0}, {2, 0}, {3, 1}}));
  EXPECT_TRUE(load_graph({.spec = "cycle:n=5,oriented=true", .direction = Direction::undirected}) ==
              simple("cycle:n=5"));
}

/// Calls `visit(one, middle, other)` for each path of two edges, once.
template <class Visit>
void for_each_wedge(const Graph& graph, Visit visit) {
  const Adjacency edges_at(graph, Adjacency::Side::both);
  for (VertexId middle = 0; middle < graph.vertex_count(); ++middle) {
    for (const auto one : edges_at[middle]) {
      for (const auto other : edges_at[middle]) {
        if (one.neighbour < other.neighbour) visit(one.neighbour, middle, other.neighbour);
      }
    }
  }
}

bool are_joined(const Graph& graph, VertexId one, VertexId other) {
  const auto [first, last] = graph.edges_between(one, other);
  return first != last;
}

/// The mean, over the vertices with two neighbours or more, of the share of those that are joined.
double clustering(const Graph& graph) {
  const std::vector<unsigned> degree = degrees(graph);
  double sum = 0;
  for_each_wedge(graph, [&](VertexId one, VertexId middle, VertexId other) {
    if (are_joined(graph, one, other)) sum += 2.0 / degree[middle] / (degree[middle] - 1);
  });
  return sum /
         static_cast<double>(std::ranges::count_if(degree, [](unsigned own) { return own > 1; }));
}

TEST(Generator, InAProjectivePlaneAnyTwoPointsOrLinesMeetOnce) {
  for (const unsigned order : {2, 3, 4, 5, 8, 9, 16}) {
    const Graph graph = simple(fmt::format("projective-plane:order={}", order));
    const std::size_t points = order * order + order + 1;
    ASSERT_THAT(degrees(graph), ::testing::AllOf(::testing::SizeIs(2 * points), Each(order + 1)));
    std::vector<int> meetings(4 * points * points);
    for_each_wedge(graph, [&](VertexId one, VertexId /*middle*/, VertexId other) {
      ASSERT_EQ(one < points, other < points);
      ++meetings[one * 2 * points + other];
    });
    EXPECT_EQ(std::ranges::count(meetings, 1), points * (points - 1)) << order;
  }
}

TEST(Generator, DelaunayHasJustTheTrianglesWithEmptyCircles) {
  const std::string spec = "delaunay:n=40,seed=3";
  const auto places = vertex_coordinates(40, Generator({spec}).attributes()).value().points;
  const auto is_inside = [&](std::array<VertexId, 3> corners, VertexId vertex) {
    double lifted = 0;
    double area = 0;
    const auto from = [&](int corner) {
      const Coordinates::Point at = places[corners[corner % 3]].value();
      return std::pair(at.x - places[vertex].value().x, at.y - places[vertex].value().y);
    };
    for (int corner = 0; corner < 3; ++corner) {
      const auto [x, y] = from(corner);
      const double cross = from(corner + 1).first * from(corner + 2).second -
                           from(corner + 1).second * from(corner + 2).first;
      lifted += (x * x + y * y) * cross;
      area += cross;
    }
    return lifted * area > 0;
  };
  std::vector<WeightedEdge> edges;
  for (VertexId a = 0; a < 40; ++a) {
    for (VertexId b = 0; b < a; ++b) {
      for (VertexId c = 0; c < b; ++c) {
        VertexId vertex = 0;
        while (vertex < 40 && !is_inside({a, b, c}, vertex)) ++vertex;
        if (vertex == 40) edges.insert(edges.end(), {{a, b}, {b, c}, {a, c}});
      }
    }
  }
  EXPECT_TRUE(simple(spec) == Graph({40}, edges));
  // Euler's formula, less the few points on the hull.
  EXPECT_NEAR(simple("delaunay:n=5000").edge_count(), 3 * 5000 - 3 - 23, 15);
}

TEST(Generator, HyperbolicGraphsHaveTheirDegreeAPowerLawAndTriangles) {
  for (const double exponent : {2.6, 3.0, 4.0}) {
    const Graph graph = simple(fmt::format("hyperbolic:n=40000,degree=10,exponent={}", exponent));
    EXPECT_NEAR(graph.edge_count() / 200'000.0, 1, 0.06) << exponent;
    // Hill's estimate, from the 300 largest.
    std::vector<unsigned> degree = degrees(graph);
    std::ranges::sort(degree, std::greater());
    double logs = 0;
    for (int place = 0; place < 300; ++place) logs += std::log(1.0 * degree[place] / degree[300]);
    EXPECT_NEAR(1 + 300 / logs, exponent, 0.15 * exponent);
  }
  EXPECT_GT(clustering(simple("hyperbolic:n=1000,degree=10")), 0.65);
  EXPECT_NEAR(simple("hyperbolic:n=300,degree=140").edge_count() / 21'000.0, 1, 0.06);
}

TEST(Generator, SmallWorldsKeepTheirEdgesAndLoseTrianglesAsPredicted) {
  for (const double rewire : {0.0, 0.1, 0.4}) {
    const Graph graph = simple(fmt::format("small-world:n=2000,degree=8,rewire={}", rewire));
    EXPECT_EQ(graph.edge_count(), 8000);
    EXPECT_NEAR(clustering(graph), 3.0 * 6 / (4 * 7) * std::pow(1 - rewire, 3), 0.025) << rewire;
  }
  for (unsigned n = 3; n < 12; ++n) {
    for (unsigned degree = 2; degree < n; degree += 2) {
      EXPECT_EQ(simple(fmt::format("small-world:n={},degree={},rewire=1", n, degree)).edge_count(),
                n * degree / 2);
    }
  }
}

TEST(Generator, GnmHasExactlyMEdgesAtEveryDensity) {
  for (const unsigned n : {1, 2, 7, 8, 24}) {
    for (unsigned m = 0; m <= n * (n - 1); ++m) {
      EXPECT_EQ(simple(fmt::format("gnm:n={},m={},directed=true", n, m)).edge_count(), m);
      EXPECT_EQ(simple(fmt::format("gnm:n={},m={}", n, m / 2)).edge_count(), m / 2);
    }
  }
  EXPECT_EQ(simple("gnm:n=2e9,m=100").edge_count(), 100U);
}

TEST(Generator, GnmDrawsAllGraphsEquallyOften) {
  constexpr int graphs = 120;  // Three of the ten pairs of five vertices.
  constexpr double expected = 40;
  std::map<std::vector<WeightedEdge>, int> seen;
  for (int seed = 0; seed < graphs * expected; ++seed)
    ++seen[all_shares(Generator({fmt::format("gnm:n=5,m=3,seed={}", seed)}), 1)];
  ASSERT_EQ(seen.size(), graphs);
  double chi_squared = 0;
  for (const auto& [edges, count] : seen)
    chi_squared += (count - expected) * (count - expected) / expected;
  EXPECT_NEAR(chi_squared, graphs - 1, 4 * std::sqrt(2 * graphs));
}

TEST(Generator, ErdosRenyiDegreesArePoisson) {
  for (const char* spec : {"gnm:n=20000,m=100000", "gnp:n=20000,p=0.0005"}) {
    double variance = 0;
    const Graph graph = simple(spec);
    for (const double degree : degrees(graph)) variance += (degree - 10) * (degree - 10) / 20000;
    EXPECT_NEAR(graph.edge_count(), 100'000, 1300) << spec;
    EXPECT_NEAR(variance, 10, 0.45) << spec;
  }
  EXPECT_NEAR(simple("gnp:n=1e6,p=2e-8").edge_count(), 10'000, 400);
  EXPECT_EQ(simple("gnp:n=40,p=1").edge_count(), 780U);
  EXPECT_EQ(simple("gnp:n=40,p=0").edge_count(), 0U);
}

TEST(Generator, RggHasTheEdgesThatGeometryPredicts) {
  constexpr double n = 4000;
  for (const double r : {0.02, 0.0625, 0.1}) {
    const double chance = r * r * (std::numbers::pi - 8 * r / 3 + r * r / 2);
    const Graph graph = simple(fmt::format("rgg:n={},radius={}", n, r));
    EXPECT_NEAR(graph.edge_count() / (chance * n * (n - 1) / 2), 1, 0.03) << r;
    for (const WeightedEdge& edge : graph.edges()) ASSERT_LT(edge.target - edge.source, 5 * r * n);
  }
  EXPECT_EQ(simple("rgg:n=30,radius=1.5").edge_count(), 435U);
}

TEST(Generator, RegularGraphsAreRegularAtEveryDegree) {
  for (unsigned n = 1; n <= 16; ++n) {
    for (unsigned degree = 0; degree < n; degree += 1 + n % 2) {
      EXPECT_THAT(degrees(simple(fmt::format("regular:n={},degree={}", n, degree))), Each(degree));
    }
  }
}

TEST(Generator, ScaleFreeFamiliesHaveHubs) {
  const Graph attached = simple("preferential-attachment:n=10000,attach=3");
  EXPECT_NEAR(attached.edge_count(), 29'900, 100);
  EXPECT_GT(largest_degree(attached), 150U);  // Attaching uniformly would give about 35.
  EXPECT_GT(largest_degree(load_graph({"rmat:scale=12,m=20000"})), 300U);
  EXPECT_LT(largest_degree(load_graph({"rmat:scale=12,m=20000,a=0.25,b=0.25,c=0.25"})), 35U);
}

TEST(Generator, SeedWeightsAndDirection) {
  const std::string spec = "gnm:n=50,m=300,weights=2..4";
  const Graph graph = simple(spec);
  EXPECT_TRUE(graph == simple(spec + ",seed=1"));
  EXPECT_FALSE(graph == simple(spec + ",seed=2"));
  std::map<double, int> weights;
  std::vector<WeightedEdge> arcs;
  for (const auto& [source, target, weight] : graph.edges()) {
    ++weights[weight];
    arcs.insert(arcs.end(), {{source, target, weight}, {target, source, weight}});
  }
  EXPECT_THAT(weights, ElementsAre(::testing::Key(2), ::testing::Key(3), ::testing::Key(4)));
  EXPECT_TRUE(load_graph({.spec = spec, .direction = Direction::directed}) ==
              Graph({50, true, true}, arcs));
  EXPECT_FALSE(load_graph({.spec = spec, .unweighted = true}).weighted());
  const double real = simple("path:n=2,weights=2.0..3.0").edge(0).weight;
  EXPECT_TRUE(real > 2 && real < 3);
}

TEST(Generator, RefusesImpossibleParameters) {
  const std::map<std::string, std::string> causes = {
      {"gird:rows=2,cols=2", "the generators are path, cycle, grid"},
      {"grid", "rows is missing"},
      {"grid:rows=2,columns=2", "unknown parameter 'columns'"},
      {"grid:rows=1e6,cols=1e6", "limit"},
      {"gnm:n=4,m=7", "from 0 to 6"},
      {"gnp:n=4,p=nan", "from 0 to 1"},
      {"path:n=-1", "whole number"},
      {"path:n=2,n=3", "twice"},
      {"path:5", "key=value"},
      {"path:n=2,weights=5..1", "range"},
      {"projective-plane:order=6", "such as 7"},
      {"small-world:n=9,degree=3", "even"},
      {"cycle:n=5,oriented=true,directed=true", "one arc"},
      {"regular:n=5,degree=3", "even"},
      {"rmat:scale=3,a=0.9", "at most 1"}};
  for (const auto& entry : causes) {
    EXPECT_THAT([&] { load_graph({entry.first}); },
                ::testing::ThrowsMessage<InputError>(::testing::HasSubstr(entry.second)));
  }
  EXPECT_FALSE(is_generator("grid.txt"));
  EXPECT_FALSE(is_generator("runs/grid:rows=2.txt"));
}

}  // namespace
}  // namespace lockstep
