// Points as input, and lengths from coordinates.
#include <fmt/format.h>
#include <gmock/gmock.h>

#include "lockstep/graph/load/load_graph.hpp"
#include "lockstep/support/error.hpp"
#include "lockstep/support/random.hpp"
#include "tests/support/temp_dir.hpp"

namespace lockstep::testing {
namespace {

class Points : public ::testing::Test {
 protected:
  NamedGraph load(const std::string& text, GraphSource source = {}) const {
    source.spec = dir_.write("input.txt", text);
    return load_named_graph(source);
  }

  std::vector<double> weights(const std::string& text, const GraphSource& source = {}) const {
    const Graph graph = load(text, source).graph;
    std::vector<double> found(graph.edge_count());
    std::ranges::transform(graph.edges(), found.begin(), &WeightedEdge::weight);
    return found;
  }

  std::string refusal(const std::string& text, const GraphSource& source = {}) const {
    try {
      load(text, source);
    } catch (const InputError& error) {
      return error.what();
    }
    return "accepted";
  }

 private:
  TempDir dir_;
};

std::string two_tsplib_points(std::string_view type, std::string_view one, std::string_view other) {
  return fmt::format(
      "NAME: t\nDIMENSION : 2\nEDGE_WEIGHT_TYPE : {}\nNODE_COORD_SECTION\n2 {}\n1 {}\nEOF\n", type,
      other, one);
}

TEST_F(Points, TsplibDistancesAreRoundedAsEachTypeSays) {
  const std::tuple<const char*, const char*, double> cases[] = {
      {"EUC_2D", "1.5 2", 3},    {"EUC_2D", "1 1", 1},      {"CEIL_2D", "1 1", 2},
      {"MAN_2D", "1.3 -2.3", 4}, {"MAX_2D", "1.3 -2.3", 2}, {"ATT", "30 10", 10},
      {"ATT", "30 11", 11},      {"EUC_3D", "2 3 6", 7},    {"MAN_3D", "2 3 6", 11},
      {"MAX_3D", "2 3 6", 6}};
  for (const auto& [type, other, length] : cases) {
    const bool is_solid = std::string_view(type).ends_with("3D");
    EXPECT_EQ(weights(two_tsplib_points(type, is_solid ? "0 0 0" : "0 0", other)),
              std::vector{length})
        << type;
  }
  // Half a degree and a whole one of the equator are 55.66 and 111.32 km.
  EXPECT_EQ(weights(two_tsplib_points("GEO", "0 0", "0 0.30")), std::vector{56.0});
  EXPECT_EQ(weights(two_tsplib_points("GEO", "0 -0.30", "0 0.30")), std::vector{112.0});
}

TEST_F(Points, EveryTsplibMatrixLayoutGivesTheSameGraph) {
  const auto file = [](std::string_view type, std::string_view layout, std::string_view entries) {
    return fmt::format(
        "TYPE: {}\nDIMENSION: 4\nEDGE_WEIGHT_TYPE: EXPLICIT\nEDGE_WEIGHT_FORMAT: "
        "{}\nEDGE_WEIGHT_SECTION\n{}\nEOF\n",
        type, layout, entries);
  };
  const std::pair<const char*, const char*> layouts[] = {
      {"FULL_MATRIX", "0 1 2 3 1 0 4\n5 2 4 0 6 3 5 6 0"},
      {"UPPER_ROW", "1 2 3\n4 5\n6"},
      {"LOWER_COL", "1 2 3 4 5 6"},
      {"LOWER_ROW", "1 2 4 3 5 6"},
      {"UPPER_COL", "1 2 4 3 5 6"},
      {"UPPER_DIAG_ROW", "0 1 2 3 0 4 5 0 6 0"},
      {"LOWER_DIAG_COL", "0 1 2 3 0 4 5 0 6 0"},
      {"LOWER_DIAG_ROW", "0 1 0 2 4 0 3 5 6 0"},
      {"UPPER_DIAG_COL", "0 1 0 2 4 0 3 5 6 0"}};
  for (const auto& [layout, entries] : layouts) {
    EXPECT_THAT(weights(file("TSP", layout, entries)), ::testing::ElementsAre(1, 2, 3, 4, 5, 6))
        << layout;
  }
  EXPECT_EQ(load(file("ATSP", "FULL_MATRIX", layouts[0].second)).graph.edge_count(), 12U);
  EXPECT_THAT(refusal(file("TSP", "UPPER_ROW", "1 2 3")), ::testing::HasSubstr("cut short"));
  EXPECT_THAT(refusal(two_tsplib_points("XRAY1", "0 0", "1 1")),
              ::testing::HasSubstr("no formula"));
  EXPECT_THAT(refusal(two_tsplib_points("EUC_2D", "0", "1 1")),
              ::testing::HasSubstr("expected a coordinate"));
}

TEST_F(Points, ATableIsMeasuredInThePlaneOrOnTheEarth) {
  EXPECT_EQ(weights("id;x;y\na;0;0\nb;1,5;2\n"), std::vector{2.5});
  EXPECT_EQ(weights("0 0\n3 4\n", {.format = "points"}), std::vector{5.0});
  EXPECT_EQ(weights("x,y\n0,0\n3,4\n", {.lengths_from = LengthsFrom::euclidean}), std::vector{5.0});
  EXPECT_EQ(weights("Our sites\nsite,x,y\n\"two\nlines\",0,0\nb,0,3\n"), std::vector{3.0});
  EXPECT_THAT(refusal("site,x,y\na,n/a,0\nb,1,2\nc,2,1\n"), ::testing::HasSubstr("no coordinates"));
  const NamedGraph earth = load("city,Latitude,Longitude\npole,90,0\nQuito,0,-78.5\n");
  EXPECT_NEAR(earth.graph.edge(0).weight, 10007.557, 0.001);
  EXPECT_TRUE(earth.names.find("Quito"));
  EXPECT_THAT(refusal("city,lat,lon\na,1,2\nb,3,\n"),
              ::testing::HasSubstr(":3: the row 'b,3,' has no coordinates"));
}

TEST_F(Points, AreNamedByTheColumnOfNames) {
  EXPECT_TRUE(load("people,lon,lat,city\n900,8,53,Aue\n700,9,51,Bode\n").names.find("Aue"));
  EXPECT_TRUE(
      load("stop_id,stop_name,stop_lat,stop_lon\n31,Zoo,1,2\n47,Zoo,2,3\n").names.find("47"));
  const NamedGraph cities =
      load("City,State,lat,lon\nSalem,Oregon,45,-123\nSalem,Maine,44,-70\nBend,Oregon,44,-121\n");
  EXPECT_EQ(cities.graph.vertex_count(), 3U);
  EXPECT_EQ(cities.graph.edge_count(), 3U);
}

TEST_F(Points, KeysChooseTheCoordinates) {
  const GraphSource keys{.lengths_from = LengthsFrom::euclidean, .x_key = "east", .y_key = "north"};
  EXPECT_EQ(weights("x,y,east,north\n0,0,0,0\n1,1,3,4\n", keys), std::vector{5.0});
  EXPECT_EQ(weights("graph { a [east=0, north=0]; b [east=3, north=4]; a -- b }", keys),
            std::vector{5.0});
  EXPECT_THAT(refusal("graph { a -- b }", keys),
              ::testing::HasSubstr("no vertex has the attribute 'east'"));
  EXPECT_EQ(weights("name,,\na,0,0\nb,3,4\n", {.x_key = "2", .y_key = "3"}), std::vector{5.0});
  EXPECT_EQ(weights("a 9 0 0\nb 9 3 4\n", {.x_key = "3", .y_key = "4"}), std::vector{5.0});
}

TEST_F(Points, TsplibListsAndAsymmetricMatricesKeepTheirLengths) {
  EXPECT_EQ(weights("DIMENSION: 3\nEDGE_WEIGHT_TYPE: EUC_2D\nEDGE_DATA_SECTION\n1 3\n-1\n"
                    "NODE_COORD_SECTION\n1 0 0\n2 1 1\n3 3 4\n"),
            std::vector{5.0});
  EXPECT_THAT(
      weights(
          "TYPE: CVRP\nDIMENSION: 2\nEDGE_WEIGHT_TYPE: EXPLICIT\nEDGE_WEIGHT_FORMAT: FULL_MATRIX\n"
          "EDGE_WEIGHT_SECTION\n0 1\n70 0\n"),
      ::testing::ElementsAre(1, 70));
}

TEST_F(Points, VerticesWithoutAPlaceGoWithTheirEdgesIfAsked) {
  const NamedGraph named = load(
      "graph { a [label=Hub]; b [x=0, y=0]; c [x=3, y=4]; legend; a -- b [kind=copper]; b -- c "
      "[kind=fibre]; c -- b [kind=spare] }",
      {.lengths_from = LengthsFrom::euclidean,
       .parallel_links = ParallelLinks::keep,
       .drop_incomplete = true});
  EXPECT_THAT(named.warnings,
              ::testing::ElementsAre(::testing::EndsWith("1 edges with them: Hub (a)")));
  EXPECT_EQ(named.names, VertexNames::from_sorted({}, {"b", "c", "legend"}));
  EXPECT_THAT(named.graph.edges(),
              ::testing::ElementsAre(WeightedEdge{0, 1, 5}, WeightedEdge{0, 1, 5}));
  EXPECT_EQ(named.attributes.edges.at(0).value(0), "fibre");
  EXPECT_EQ(find_attribute(named.attributes.vertices, "x")->value(1), "3");
}

TEST_F(Points, NearestNeighboursAreThoseOfAPlainSearchTiesIncluded) {
  RandomStream random(1, "points");
  std::string table = "x,y\n";
  for (int point = 0; point < 120; ++point)
    table += fmt::format("{},{}\n", random.below(12), random.below(12));
  const Graph all = load(table, {.format = "points"}).graph;
  std::vector<WeightedEdge> expected;
  for (VertexId vertex = 0; vertex < all.vertex_count(); ++vertex) {
    std::vector<WeightedEdge> own;
    std::ranges::copy_if(all.edges(), std::back_inserter(own), [&](const auto& edge) {
      return edge.source == vertex || edge.target == vertex;
    });
    std::ranges::stable_sort(own, {}, &WeightedEdge::weight);
    expected.insert(expected.end(), own.begin(), own.begin() + 5);
  }
  EXPECT_EQ(load(table, {.format = "points", .neighbours = 5}).graph, Graph(all.shape(), expected));
  EXPECT_THAT(load("0 0\n0 1\n9 0\n9 1\n", {.format = "points", .neighbours = 1}).warnings,
              ::testing::Contains(::testing::HasSubstr("in 2 parts")));
}

TEST_F(Points, AGraphTakesItsLengthsFromItsCoordinates) {
  const std::string gml =
      "graph [ node [ id 9 x 0 y 0 ] node [ id 1 x 3 y 4 ] node [ id 5 label \"Hub\" {} ] edge [ "
      "source 9 target 1 weight 77 ] edge [ source 5 target 1 ] ]";
  const GraphSource flat{.lengths_from = LengthsFrom::euclidean};
  EXPECT_THAT(weights(fmt::format(fmt::runtime(gml), "x 3 y 6"), flat),
              ::testing::ElementsAre(2, 5));
  EXPECT_THAT(refusal(fmt::format(fmt::runtime(gml), ""), flat),
              ::testing::HasSubstr("no length: Hub (5);"));
  EXPECT_THAT(refusal(fmt::format(fmt::runtime(gml), "x 3 y 600"),
                      {.lengths_from = LengthsFrom::great_circle}),
              ::testing::HasSubstr("lengths_from=euclidean"));
}

}  // namespace
}  // namespace lockstep::testing
