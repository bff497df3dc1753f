#include <fmt/ranges.h>

#include "lockstep/graph/io/write.hpp"
#include "tests/graph/io/read_fixture.hpp"

namespace lockstep::testing {
namespace {

std::string feature(std::string_view type, std::string_view coordinates,
                    std::string_view properties = "") {
  return fmt::format(
      R"({{"type": "Feature", "geometry": {{"type": "{}", "coordinates": {}}}, "properties": {{{}}}}})",
      type, coordinates, properties);
}

std::string collection(const std::vector<std::string>& features, std::string_view more = "") {
  return fmt::format(R"({{"type": "FeatureCollection", {}"features": [{}]}})", more,
                     fmt::join(features, ",\n"));
}

using GeoJson = Read;

// A degree of a great circle is 111.19508 km.
TEST_F(GeoJson, PointsAloneAreASetOfPoints) {
  reads("g.json",
        collection({feature("Point", "[0, 0, 35]", R"("people": 7, "name": "a")"),
                    feature("Point", "[0, 1]", R"("people": 9, "name": "b")")}),
        "2: a-b=111.19508");
  reads("g.geojson",
        collection({feature("Point", "[500, 500]"), feature("Point", "[503, 504]")},
                   R"("crs": {"properties": {"name": "EPSG:25832"}}, )"),
        "2: 1-2=5");
  refuses("g.geojson", collection({feature("Point", "[500, 500]"), feature("Point", "[503, 504]")}),
          ":1: .*no longitude and latitude");
}

TEST_F(GeoJson, ALineIsAsLongAsItSaysOrElseAsItsCourse) {
  const char* bent = "[[0, 0], [0, 1], [0, -1]]";
  reads("g.geojson",
        collection({feature("LineString", bent, R"("from": "a", "to": "b", "length_km": 400)")}),
        "2: a-b=400");
  const Graph measured =
      load("g.geojson", collection({feature("LineString", bent, R"("cost": 5)")})).graph;
  EXPECT_NEAR(measured.edge(0).weight, 3 * 111.19508, 1e-4);
  refuses("g.geojson",
          collection({feature("LineString", bent, R"("km": 4)"),
                      feature("LineString", "[[0, 0], [1, 0]]")}),
          ":2: this edge has no 'km'");
}

TEST_F(GeoJson, LinesMeetAtTheirEnds) {
  const std::string first = feature("LineString", "[[0, 0], [0, 1]]");
  const std::string second = feature("MultiLineString", "[[[0, 0], [1, 0]]]");
  reads("g.geojson", collection({first, second}), "3: 0 0-0 1 0 0-1 0", unweighted);
  const std::string beside =
      collection({first, feature("LineString", "[[0, 1.00000001], [1, 0]]")});
  refuses("g.geojson", beside, ":2: .*next to the end of another");
  reads("g.geojson", beside, "3: 0 0-0 1 0 1-1 0",
        {.unweighted = true, .spelling = Spelling::loose});
  const std::string a = feature("Point", "[0, 0]", R"("name": "a")");
  const std::string b = feature("Point", "[0, 1]", R"("name": "b")");
  reads("g.geojson", collection({first, a, b}), "2: a-b=111.19508");
  refuses("g.geojson", collection({first, second, a, b}), ":2: this line ends where no point is");
  refuses("g.geojson", collection({first, feature("LineString", "[[-1, 1], [0, 1], [1, 1]]")}),
          ":2: this line meets another feature on its way");
  refuses("g.geojson", collection({feature("Polygon", "[]")}),
          ":1: the geometry 'Polygon' is not read");
  refuses(
      "g.geojson",
      collection({feature("LineString", "[[0, 0], [0, 1]]", R"("u": 1, "v": 2, "oneway": true)")}),
      ":1: 'oneway' says");
}

TEST_F(GeoJson, WhatIsWrittenReadsBack) {
  const NamedGraph named = load(
      "g.dot",
      "digraph { a [lat=1, lon=2]; 7 [lat=3, lon=4]; lost [from=1, to=2]; alone [lat=0, lon=0];"
      "a -> 7 [weight=2.5, kind=fibre]; lost -> a [weight=3] }");
  write_graph_file(folder / "o.geojson", named.graph, named.names, named.attributes);
  EXPECT_THAT(read_file(folder / "o.geojson"),
              HasSubstr(R"("LineString", "coordinates": [[2, 1], [4, 3]])"));
  const NamedGraph copy = load_named_graph({folder / "o.geojson"});
  EXPECT_EQ(describe(copy), "4: a>7=2.5 lost>a=3");
  EXPECT_EQ(copy.attributes.edges, named.attributes.edges);
  EXPECT_THAT([&] { write_graph_file(folder / "p.geojson", named.graph, named.names); },
              ThrowsMessage<InputError>(HasSubstr("needs longitudes and latitudes")));
}

}  // namespace
}  // namespace lockstep::testing
