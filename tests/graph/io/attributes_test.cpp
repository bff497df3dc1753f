// Labels and attributes: what is read, what each format keeps, and what is made of them.
#include "lockstep/graph/io/attributes.hpp"

#include "lockstep/graph/io/coordinates.hpp"
#include "lockstep/graph/io/labels.hpp"
#include "lockstep/graph/io/write.hpp"
#include "tests/graph/io/read_fixture.hpp"

namespace lockstep::testing {
namespace {

using ::testing::Contains;
using ::testing::ElementsAre;
using ::testing::IsEmpty;
using ::testing::Not;

/// Such as "km:real 0=1.5 2=3; kind:text 1=rail", in the order of the names.
std::string describe_columns(const std::vector<AttributeColumn>& columns, std::size_t rows) {
  constexpr const char* types[] = {"boolean", "integer", "real", "text"};
  std::vector<std::string> parts;
  for (const AttributeColumn& column : columns) {
    std::string& part =
        parts.emplace_back(column.name() + ':' + types[static_cast<int>(column.type())]);
    for (AttributeColumn::Row row = 0; row < rows; ++row) {
      if (const auto value = column.value(row)) part += fmt::format(" {}={}", row, *value);
    }
  }
  std::sort(parts.begin(), parts.end());
  std::string text;
  for (const std::string& part : parts) text += (text.empty() ? "" : "; ") + part;
  return text;
}

std::string of_graph(const NamedGraph& named) {
  return describe_columns(named.attributes.graph, 1);
}
std::string of_vertices(const NamedGraph& named) {
  return describe_columns(named.attributes.vertices, named.names.size());
}
std::string of_edges(const NamedGraph& named) {
  return describe_columns(named.attributes.edges, named.attributes.edge_ends.size());
}

// The nodes are out of order, and the heavier repeat of an edge comes last.
constexpr const char* towns = R"xml(<graphml>
<key id="t" for="graph" attr.name="name" attr.type="string"/>
<key id="l" for="node" attr.name="label" attr.type="string"/>
<key id="p" for="node" attr.name="people" attr.type="long"/>
<key id="c" for="node" attr.name="port" attr.type="boolean"><default>false</default></key>
<key id="x" for="node" attr.name="x" attr.type="double"/>
<key id="y" for="node" attr.name="y" attr.type="double"/>
<key id="w" for="edge" attr.name="weight" attr.type="double"/>
<key id="k" for="edge" attr.name="kind" attr.type="string"/>
<key id="n" for="edge" attr.name="lanes" attr.type="int"/>
<graph edgedefault="undirected"><data key="t">Towns</data>
<node id="c"><data key="l">&lt;b&gt;"Zürich"&amp;amp;</data><data key="p">30</data></node>
<node id="a"><data key="l">=SUM(A1)</data><data key="p">10</data><data key="c">True</data>
  <data key="x">1.5</data><data key="y">-2.5</data></node>
<node id="b"><data key="l">007</data><data key="p">20</data>
  <data key="x">3.5</data><data key="y">4.5</data></node>
<edge source="c" target="b"><data key="w">2</data><data key="k">@rail</data><data key="n">1</data></edge>
<edge source="a" target="b"><data key="w">3</data><data key="k">road, old</data><data key="n">4</data></edge>
<edge source="b" target="c"><data key="w">9</data><data key="k">ferry</data></edge>
</graph></graphml>)xml";
constexpr const char* of_towns =
    "label:text 0==SUM(A1) 1=007 2=<b>\"Zürich\"&amp;; people:integer 0=10 1=20 2=30; "
    "port:boolean 0=true 1=false 2=false; x:real 0=1.5 1=3.5; y:real 0=-2.5 1=4.5";
constexpr const char* of_roads = "kind:text 0=road, old 1=@rail; lanes:integer 0=4 1=1";

class WithAttributes : public Read {
 protected:
  NamedGraph copied(const NamedGraph& named, std::string_view file) {
    warnings = write_graph_file(folder / file, named.graph, named.names, named.attributes);
    return load_named_graph({folder / file});
  }

  const NamedGraph original = load("towns.graphml", towns);
  std::vector<std::string> warnings;
};

TEST_F(WithAttributes, ValuesFollowTheirVerticesAndTheEdgeThatStays) {
  EXPECT_EQ(describe(original), "3: a-b=3 b-c=2");
  EXPECT_EQ(of_graph(original), "name:text 0=Towns");
  EXPECT_EQ(of_vertices(original), of_towns);
  EXPECT_EQ(of_edges(original), of_roads);
}

TEST_F(WithAttributes, EachFormatGivesItsOwn) {
  EXPECT_EQ(of_vertices(load("g.gml", "graph [ node [ id 5 label \"Aue\" graphics [ x 1.5 ] ] ]")),
            "graphics.x:real 0=1.5; label:text 0=Aue");
  EXPECT_EQ(of_vertices(load("g.net", "*Vertices 2\n2 \"Bad Ems\" 0.5 0.25\n*Edges\n")),
            "label:text 1=Bad Ems; x:real 1=0.5; y:real 1=0.25");
  EXPECT_EQ(
      of_vertices(load("g.gml", "graph [ node [ id 5 p 1 p 2 q \"_networkx_list_start\" q 3 ] ]")),
      "p:text 0=1, 2; q:text 0=3");
  EXPECT_EQ(of_vertices(load("g.dot", "graph { a; node [size=2] b }")), "size:integer 1=2");
  EXPECT_EQ(
      of_vertices(load("g.stp", "SECTION Graph\nNodes 2\nEND\nSECTION Terminals\nT 2\nEND\n")),
      "terminal:boolean 1=true");
  EXPECT_EQ(of_edges(load("g.csv", "from,to,zip,toll,open\nb,c,012,NA,TRUE\na,b,34,1.5,FALSE\n")),
            "open:boolean 0=false 1=true; toll:real 0=1.5; zip:text 0=34 1=012");
  EXPECT_EQ(of_edges(load("g.txt", "a b {'weight': 2, 'kind': 'rail'}\n")), "kind:text 0=rail");
  EXPECT_EQ(of_edges(load("g.sif", "a pd b\n")), "interaction:text 0=pd");
}

TEST_F(WithAttributes, NothingIsHeldWhereThereAreNoneOrNoneAreWanted) {
  for (const NamedGraph& named : {load("g.csv", "source,target,weight\n1,2,3\n"),
                                  load("g.dot", "graph { a -- b [weight=2] }"),
                                  load("g.graphml", towns, {.keep_attributes = false})}) {
    EXPECT_TRUE(named.attributes.empty());
    EXPECT_THAT(named.attributes.edge_ends, IsEmpty());
  }
}

TEST_F(WithAttributes, ControlCharactersAreReplaced) {
  const NamedGraph named = load("g.gml", "graph [ node [ id 1 label \"a&#27;b&#155;\" ] ]");
  EXPECT_EQ(of_vertices(named), "label:text 0=a\uFFFDb\uFFFD");
  EXPECT_THAT(named.warnings, ElementsAre(HasSubstr("control characters")));
}

TEST_F(WithAttributes, GraphmlGexfAndJsonKeepValuesAndTypes) {
  for (const char* file : {"o.graphml", "o.gexf", "o.json"}) {
    SCOPED_TRACE(file);
    const NamedGraph copy = copied(original, file);
    EXPECT_THAT(warnings, IsEmpty());
    EXPECT_THAT(read_file(folder / file), Not(HasSubstr("<b>")));
    EXPECT_EQ(describe(copy), describe(original));
    EXPECT_EQ(of_graph(copy), of_graph(original));
    EXPECT_THAT(of_vertices(copy), ::testing::StartsWith(of_towns));  // GEXF adds a z.
    EXPECT_EQ(of_edges(copy), of_roads);
  }
}

TEST_F(WithAttributes, OtherFormatsSayWhatTheyDrop) {
  const NamedGraph gml = copied(original, "o.gml");
  EXPECT_THAT(warnings, ElementsAre(HasSubstr("no booleans")));
  EXPECT_EQ(describe(gml), describe(original));
  EXPECT_EQ(vertex_labels(gml.names, gml.attributes),
            vertex_labels(original.names, original.attributes));
  EXPECT_EQ(of_vertices(copied(original, "o.dot")), of_towns);
  EXPECT_THAT(warnings, ElementsAre(HasSubstr("not their types")));
  EXPECT_EQ(of_edges(copied(original, "o.csv")), of_roads);
  EXPECT_THAT(warnings, ElementsAre(ContainsRegex("drops .*vertex attributes .*'label'")));
  EXPECT_EQ(read_file(folder / "o.csv"),
            "source,target,weight,kind,lanes\na,b,3,\"road, old\",4\nb,c,2,'@rail,1\n");
  for (const char* file : {"o.txt", "o.graph"}) {
    EXPECT_TRUE(copied(original, file).attributes.empty());
    EXPECT_THAT(warnings, Contains(ContainsRegex("drops .*edge attributes .*'kind'")));
  }
}

TEST_F(WithAttributes, ASubgraphTakesThoseOfItsEdges) {
  NamedGraph spanner = original;
  spanner.graph = Graph({3, false, true}, {{1, 2, 2}});
  const NamedGraph copy = copied(spanner, "o.graphml");
  EXPECT_EQ(of_vertices(copy), of_towns);
  EXPECT_EQ(of_edges(copy), "kind:text 0=@rail; lanes:integer 0=1");
}

TEST_F(WithAttributes, WeightsKeepTheirName) {
  const NamedGraph copy = copied(load("g.csv", "from,to,length\na,b,2.5\n"), "o.graphml");
  EXPECT_EQ(describe(copy), "2: a-b=2.5");
  EXPECT_EQ(of_edges(copy), "length:real 0=2.5");
  const NamedGraph spelt =
      copied(load("g.json", R"([{"from": 1, "to": 2, "length": "10.0"}])"), "o.graphml");
  EXPECT_EQ(describe(spelt), "2: 1-2=10");
  EXPECT_EQ(of_edges(spelt), "length:text 0=10.0");
}

TEST_F(WithAttributes, NameKeyNamesTheVertices) {
  const NamedGraph named = load("g.graphml", towns, {.name_key = "Label"});
  EXPECT_EQ(describe(named), "3: 007-<b>\"Zürich\"&amp;=2 007-=SUM(A1)=3");
  const auto values = [](const AttributeColumn* column, AttributeColumn::Row rows) {
    std::vector<std::string> texts;
    for (AttributeColumn::Row row = 0; row < rows; ++row)
      texts.emplace_back(column->value(row).value());
    return texts;
  };
  EXPECT_THAT(values(find_attribute(named.attributes.vertices, "people"), 3),
              ElementsAre("20", "30", "10"));
  EXPECT_THAT(values(find_attribute(named.attributes.edges, "lanes"), 2), ElementsAre("1", "4"));
  reads("g.net", "*Vertices 2\n1 z\n2 y\n*Arcs\n1 2\n", "2: z>y", {.name_key = "label"});
  refuses("g.graphml", towns, ": .*'b' and 'c' both have 'false'.*'label', 'people'",
          {.name_key = "port"});
  refuses("g.graphml", towns, ": .*the vertex 'c' has none", {.name_key = "x"});
  refuses("g.txt", "1 2\n", ": .*no vertex has it", {.name_key = "label"});
}

TEST_F(WithAttributes, Labels) {
  EXPECT_EQ(labelled_name(original.names, original.attributes, 1), "007 (b)");
  const NamedGraph named = load("g.dot", "graph { a [label=a, name=\"Bad\nEms\"]; b }");
  EXPECT_THAT(vertex_labels(named.names, named.attributes), ElementsAre("Bad\nEms", ""));
  EXPECT_EQ(labelled_name(named.names, named.attributes, 0), "Bad Ems (a)");
  EXPECT_EQ(labelled_name(named.names, named.attributes, 1), "b");
  EXPECT_THAT(vertex_labels(named.names, {}), IsEmpty());
}

TEST_F(WithAttributes, Coordinates) {
  using Point = Coordinates::Point;
  const auto places = [](const NamedGraph& named) {
    return vertex_coordinates(named.names.size(), named.attributes).value_or(Coordinates{});
  };
  EXPECT_THAT(places(original).points,
              ElementsAre(Point{1.5, -2.5}, Point{3.5, 4.5}, std::nullopt));
  EXPECT_FALSE(places(original).geographic);
  const Coordinates map =
      places(load("g.dot", "graph { a [Latitude=47, Longitude=8]; b [Latitude=46, Longitude=7] }"));
  EXPECT_THAT(map.points, ElementsAre(Point{8, 47}, Point{7, 46}));
  EXPECT_TRUE(map.geographic);
  EXPECT_THAT(places(load("g.dot", "graph { a [pos=\"1,2!\"]; b [pos=\"3,4\"] }")).points,
              ElementsAre(Point{1, 2}, Point{3, 4}));
  EXPECT_THAT(places(load("g.dot", "graph { node [x=0, y=0] a b }")).points, IsEmpty());

  const Coordinates drawn{{Point{0.1, 1.0 / 3}, std::nullopt, Point{1e-9, 1}}};
  EXPECT_EQ(vertex_coordinates(3, coordinate_attributes(drawn)).value_or(Coordinates{}).points,
            drawn.points);
}

TEST_F(WithAttributes, SerializingKeepsAllAndNoticesDamage) {
  const std::string bytes = original.attributes.serialize();
  EXPECT_TRUE(Attributes::deserialize(bytes) == original.attributes);
  for (std::size_t at = 0; at < bytes.size(); ++at) {
    std::string damaged = bytes;
    damaged[at] ^= 1;
    EXPECT_THROW(Attributes::deserialize(damaged), InputError);
    EXPECT_THROW(Attributes::deserialize(bytes.substr(0, at)), InputError);
  }
}

}  // namespace
}  // namespace lockstep::testing
