// Tables as other tools export them: which columns are the ends, and which tables are no edge
// lists.
#include <set>

#include "lockstep/support/random.hpp"
#include "tests/graph/io/read_fixture.hpp"

namespace lockstep::testing {
namespace {

constexpr const char* named_kite = "4: Aue-Bode=3 Aue-Cher=5 Bode-Cher=4 Bode-Dill=9 Cher-Dill=2";
constexpr const char* numbered_kite = "4: 1-2=3 1-3=5 2-3=4 2-4=9 3-4=2";
constexpr const char* bare_kite = "4: 1-2 1-3 2-3 2-4 3-4";

/// A row for each edge of the kite. In `pattern`, {0} and {1} are its ends by name, {2} and {3} by
/// number, {4} is its weight, and {5} counts the rows from 0.
std::string kite_rows(std::string_view pattern) {
  constexpr const char* names[] = {"", "Aue", "Bode", "Cher", "Dill"};
  constexpr int edges[][3] = {{1, 2, 3}, {1, 3, 5}, {2, 3, 4}, {2, 4, 9}, {3, 4, 2}};
  std::string rows;
  int row = 0;
  for (const auto& edge : edges) {
    rows += fmt::format(fmt::runtime(pattern), names[edge[0]], names[edge[1]], edge[0], edge[1],
                        edge[2], row++) +
            '\n';
  }
  return rows;
}

class Table : public Read {
 protected:
  /// The file gives `graph` from `columns`, with or without warnings.
  void takes(const std::string& content, std::string_view graph, std::string_view columns,
             const GraphSource& source = {}) const {
    SCOPED_TRACE(content);
    const NamedGraph named = load("g.txt", content, source);
    EXPECT_EQ(describe(named), graph);
    EXPECT_EQ(named.columns, columns);
  }
};

TEST_F(Table, NamesGiveTheRoles) {
  takes("from,to,weight,source\n" + kite_rows("{0},{1},{4},atlas"), named_kite,
        "source 'from', target 'to', weight 'weight'");
  takes("u,v,start,end\n" + kite_rows("{2},{3},199{5},200{4}"), bare_kite,
        "source 'u', target 'v'");
  takes("end,start,node2,node1\n" + kite_rows("200{4},199{5},{3},{2}"), bare_kite,
        "source 'node1', target 'node2'");
  takes("lat1,lat2,stop_from,stop_to,length\n" + kite_rows("{2}.5,{3}.25,{0},{1},{4}"), named_kite,
        "source 'stop_from', target 'stop_to', weight 'length'");
  takes(
      "start_time,end_time,start_dock,end_dock\n" + kite_rows("171234567{5},171234599{4},{2},{3}"),
      bare_kite, "source 'start_dock', target 'end_dock'");
  takes("link,a,b,length\n" + kite_rows("70{5},{2},{3},{4}"), numbered_kite,
        "source 'a', target 'b', weight 'length'");
  takes("name,bus0,bus1,length_km\n" + kite_rows("{5},{0},{1},{4}"), named_kite,
        "source 'bus0', target 'bus1', weight 'length_km'");
  takes("from_name,to_name,from_id,to_id\n" + kite_rows("{0},{1},{2},{3}"), bare_kite,
        "source 'from_id', target 'to_id'");
  takes("node1,x1,node2,x2\n" + kite_rows("{2},{2}.5,{3},{3}.5"), bare_kite,
        "source 'node1', target 'node2'");
  takes("Start,Finish,km,\n" + kite_rows("{0},{1},{4},a note"), named_kite,
        "source 'Start', target 'Finish', weight 'km'");
  takes("start,end\n" + kite_rows("{2},{3}"), bare_kite, "source 'start', target 'end'");
  takes("#Record\tGene A\tGene B\n" + kite_rows("7{5}1\t{2}\t{3}"), bare_kite,
        "source 'Gene A', target 'Gene B'");
  takes("Von;Nach;Weg (km)\n" + kite_rows("{0};{1};{4}"), named_kite,
        "source 'Von', target 'Nach', weight 'Weg (km)'");
  takes("SUID,interaction,name,weight\n" + kite_rows("6{5},pd,{0} (pd) {1},{4}"), named_kite,
        "source 'name', target 'name', weight 'weight'");
}

TEST_F(Table, ALengthMayHaveAPrefixASuffixOrAUnit) {
  for (const std::string name : {"Length", "length_km", "Distance (m)", "travelTime", "LATENCY_MS",
                                 "road km", "dist", "price"})
    reads("g.csv", "from,to,capacity," + name + "\na,b,100,3\n", "2: a-b=3");
  for (const std::string name :
       {"start_time", "cost_per_km", "speed_km_h", "district", "max_length"})
    EXPECT_EQ(describe(load("g.csv", "from,to," + name + "\na,b,3\n")), "2: a-b") << name;
}

TEST_F(Table, ValuesThatBelieTheShapeAreRefused) {
  refuses("g.csv", "City,State,People\nSalem,Oregon,5\nBangor,Maine,7\n",
          ":1: no two columns.*x_key");
  refuses("g.csv", "start,end,left,right\n" + kite_rows("199{5},200{4},{0},{1}"),
          ":1: .*source_key=left");
  refuses("g.csv", kite_rows("{5},{2},{3}"),
          ":1: .*only name the rows.*source_key=2 --set target_key=3");
  refuses("g.txt", kite_rows("1{5} {2} {3} {4}"), ":1: .*only name the rows");
  refuses("g.csv", "from,to,from,to\na,b,c,d\n", ":1: two columns are called 'from'");
  refuses("g.csv", "from,to,km,km\na,b,3,4\n", ":1: two columns are called 'km'");
  refuses("g.csv", "name,lat,lon,from,to\na,1,2,1990,2000\n",
          ":1: the rows may be points or edges");
  refuses("g.csv", "Von,Nach,2019\n" + kite_rows("{0},{1},{4}"), ":1: .*may be a header");
  refuses("g.csv", "source,target,km,reverse_cost\na,b,3,-1\n",
          ":2: 'reverse_cost' says that this edge is one-way");
  refuses("g.csv", "a,b,3\na,c,1,5\n", ":1: .*differ in width");
  refuses("g.csv", "town,neighbour,lat,lon\n" + kite_rows("{0},{1},{2},{3}"),
          ":1: the rows may be points or edges");
  std::string rows;
  for (int row = 0; row < 300; ++row)
    rows += fmt::format("{}\t{}\t{}\n", 90'000 + 7 * row, row / 10, row / 10 + 1 + row % 10 * 31);
  refuses("g.tsv", rows, ":1: .*source_key=2 --set target_key=3");
}

TEST_F(Table, ARefusalShowsTheFirstRows) {
  refuses("g.csv", "u,v,from,to\n1,2,3,4\n",
          ":1: .*\n +'u,v,from,to'\n +'1,2,3,4'\n.*source_key=u");
}

TEST_F(Table, KeysChooseTheEnds) {
  const std::string table = "year,seller,buyer,weight\n" + kite_rows("1999,{0},{1},{4}");
  takes(table, named_kite, "source 'seller', target 'buyer', weight 'weight'",
        with_ends("Seller", "buyer"));
  takes(kite_rows("{5} {2} {3} {4}"), numbered_kite,
        "source column 2, target column 3, weight column 4", with_ends("2", "3"));
  takes("who,whom\nann,bob\n", "2: ann-bob", "source 'who', target 'whom'", with_ends("who", ""));
  reads("g.csv", "from,to\na,b\n", "2: b>a",
        {.direction = Direction::directed, .source_key = "to", .target_key = "from"});
  refuses("g.csv", table, ":1: there is no column 'vendor' for source_key.*'seller'",
          with_ends("vendor", "buyer"));
  refuses("g.csv", table, ":1: .*must name two columns", with_ends("buyer", "buyer"));
  refuses("g.csv", table, ":1: give both", with_ends("seller", ""));
  refuses("g.dot", "graph { a -- b }", ": dot files have no columns", with_ends("1", "2"));
}

TEST_F(Table, PandasAndR) {
  const char* by_number = "source '0', target '1', weight '2'";
  takes("0,1,2\n" + kite_rows("{0},{1},{4}"), named_kite, by_number);
  takes(",0,1,2\n" + kite_rows("{5},{0},{1},{4}"), named_kite, by_number);
  takes("\"V1\",\"V2\",\"V3\"\n" + kite_rows("{2},{3},{4}"), numbered_kite,
        "source 'V1', target 'V2', weight 'V3'");
  takes("source,target,0\n" + kite_rows("{2},{3},{4}"), bare_kite,
        "source 'source', target 'target'");
  const char* by_name = "source 'from', target 'to', weight 'weight'";
  takes("\"from\" \"to\" \"weight\"\n" + kite_rows("\"{5}7\" {2} {3} {4}"), numbered_kite, by_name);
  takes("from\tto\tweight\n" + kite_rows("1{5}\t{2}\t{3}\t{4}"), numbered_kite, by_name);
  reads("g.csv", "source,target,weight\n" + kite_rows("{2},{3}.0,{4}"), numbered_kite);
  refuses("g.csv", "from,to,weight\n" + kite_rows("1{5},{3},{4},5"), ":2: .*has 4 fields");
}

TEST_F(Table, CountsAboveTheRows) {
  reads("g.txt", "4 5\n" + kite_rows("{2} {3} {4}"), numbered_kite);
  reads("g.edges", "% rivers\n4 4 5\n" + kite_rows("{2} {3}"), bare_kite);
  warns("g.mtx",
        "%%MatrixMarket matrix coordinate pattern symmetric\n% 4 4 5\n" + kite_rows("{3} {2}"),
        bare_kite, "from the last comment");
}

TEST_F(Table, NamesThatHoldSeparators) {
  reads("g.intra", kite_rows("{0},N {1},N {4}"),
        "4: Aue,N-Bode,N=3 Aue,N-Cher,N=5 Bode,N-Cher,N=4 Bode,N-Dill,N=9 Cher,N-Dill,N=2");
  reads("g.edgelist", "(0, 0) (0, 1) 3\n(0, 1) (1, 1) 4\n", "3: (0, 0)-(0, 1)=3 (0, 1)-(1, 1)=4");
  reads("g.csv", "u,v,length,volts\n" + kite_rows("{0},{1},{4},220;110"), named_kite);
  for (const GraphSource& source : {GraphSource{}, unweighted}) {
    refuses("g.txt", kite_rows("{0} Weir {1} Weir {4}"), ":1: .*in quotes", source);
    refuses("g.txt", "Ann Lee E1\nBob Ray E1\nBob Ray E2\n", ":1: .*in quotes", source);
    refuses("g.txt", "Aue Bode\nBode Cher\nBad Ems Aue\n", ":.: .*in quotes", source);
  }
}

TEST_F(Table, ATwoWayRowIsTwoArcsUnlessItsOppositeHasARow) {
  const NamedGraph streets =
      load("g.csv", "u,v,oneway,length\n1,2,False,5\n2,1,False,5\n2,3,False,6\n3,4,True,7\n",
           {.direction = Direction::directed, .parallel_links = ParallelLinks::keep});
  EXPECT_EQ(describe(streets), "4: 1>2=5 2>1=5 2>3=6 3>2=6 3>4=7");
  reads("g.csv", "u,v,oneway,length\n1,2,False,5\n2,1,False,5\n", "2: 1-2=5");
}

TEST_F(Table, OppositeRowsAreComparedAmongMany) {
  std::string rows;
  for (int vertex = 10; vertex < 5000; ++vertex)
    rows += fmt::format("{0} {1} 1\n{0} {2} 2\n{2} {0} 2\n", vertex, vertex - 7, vertex + 1);
  EXPECT_EQ(load("g.txt", rows).graph.edge_count(), 2U * 4990);
  refuses("g.txt", rows + "993 1000 4\n",
          ": '(993|1000)' to .* has the weight [14], and the way back has [14]");
}

TEST_F(Table, EndsMayComeWithTheirPlaces) {
  reads("g.csv", "x1,y1,x2,y2,length\n0,0,3,4,7\n3,4,3,5,2\n", "3: 0 0-3 4=7 3 4-3 5=2");
  const GraphSource flat{.lengths_from = LengthsFrom::euclidean};
  const std::string header = "to,from,from_x,from_y,to_x,to_y\n";
  reads("g.csv", header + "b,a,0,0,3,4\nc,b,3,4,3,5\n", "3: a-b=5 b-c=1", flat);
  refuses("g.csv", header + "b,a,0,0,3,4\nc,b,3,9,3,5\n", ":3: .*at another place", flat);
}

TEST_F(Table, AVertexTableGivesAttributesAndIsolatedVertices) {
  GraphSource source{.lengths_from = LengthsFrom::euclidean,
                     .vertex_table = folder.write(
                         "v.csv", "Our sites\nNo;Code;Ost;Nord\n1;b;1,5;2\n2;a;0;0\n3;z;;\n"),
                     .x_key = "Ost",
                     .y_key = "Nord"};
  reads("g.csv", "from,to\na,b\n", "3: a-b=2.5", source);
  reads("g.col", "p edge 3 1\ne 1 2\n", "3: 1-2=2.5", source);
  refuses("g.csv", "from,to\na,q\n", ": 1 of 4 vertices have no coordinates.*: q;", source);
  EXPECT_THAT([&] { load("g.csv", "from,to\np,q\n", source); },
              ThrowsMessage<InputError>(HasSubstr("no column of this vertex_table")));
  source.vertex_table = folder.write("v.csv", "id,Ost,Nord\na,0,0\na,1,1\n");
  EXPECT_THAT([&] { load("g.csv", "from,to\na,b\n", source); },
              ThrowsMessage<InputError>(HasSubstr("v.csv:3: 'a' has a row already")));
}

TEST_F(Table, AdjacencyLists) {
  reads("g.adjlist", "1 2 3\n2 3 4\n3 4\n4\n5\n", "5: 1-2 1-3 2-3 2-4 3-4");
  reads("g.txt", "#script.py\n# GMT Mon Jan  1 00:00:00 2024\n# \n1 2\n2 3\n3\n", "3: 1-2 2-3");
  for (const char* content :
       {"1 2 3\n2 3 4\n3 4\n4\n", "1\t2,3\n2\t1,3,4\n3\t1,2,4\n4\t2,3\n",
        "1: 2 3\n2: 1 3 4\n3: 1 2 4\n4: 2 3\n", "1;2;3\n2;1;3;4\n3;1;2;4\n4;2;3\n",
        "1 -> 2, 3\n2 -> 3, 4\n3 -> 4\n4 ->\n", "1: [2, 3]\n2: [3, 4]\n3: [4]\n"}) {
    refuses("g.txt", content, ":1: .*--format adjlist");
    reads("g.txt", content, bare_kite, {.format = "adjlist"});
  }
  refuses("g.txt", "1 2 4\n2 3 1\n3 4 2\n4 1 3\n", ":1: .*--format adjlist");
  refuses("g.adjlist", "Bad Ems Aue\nAue\n", ": .*no row of their own");
  refuses("g.adjlist", "1 2\n2 {}\n3 {'weight': 2}\n", ": .*multiline adjacency list");
}

TEST_F(Table, AdjacencyMatrices) {
  const auto matrix = [](std::string_view top, const std::vector<std::string>& side) {
    return fmt::format("{}{}0,3,5,0\n{}3,0,4,9\n{}5,4,0,2\n{}0,9,2,0\n", top, side[0], side[1],
                       side[2], side[3]);
  };
  const auto reads_if_told = [&](const std::string& content, const char* graph) {
    refuses("g.csv", content, ":.: .*--format matrix");
    reads("g.csv", content, graph, {.format = "matrix"});
  };
  const std::vector<std::string> none(4);
  const std::vector<std::string> by_name{"Aue,", "Bode,", "Cher,", "Dill,"};
  reads_if_told(matrix("", none), numbered_kite);
  reads_if_told(matrix("1,2,3,4\n", none), numbered_kite);
  reads_if_told(matrix("Aue,Bode,Cher,Dill\n", none), named_kite);
  reads_if_told(
      matrix("\"\",\"V1\",\"V2\",\"V3\",\"V4\"\n", {"\"1\",", "\"2\",", "\"3\",", "\"4\","}),
      numbered_kite);
  reads_if_told(matrix("4\n", none), numbered_kite);
  reads_if_told(matrix("  4\n", by_name), named_kite);
  reads("g.csv", matrix("Distances\nfrom/to,AUE,BODE,CHER,DILL\n", by_name), named_kite);
  reads("g.csv", matrix(",From,Aue,Bode,Cher,Dill\n", {"0,Aue,", "1,Bode,", "2,Cher,", "3,Dill,"}),
        named_kite);
  reads("g.csv", ",a,b,c\nc,4,5,0\na,0,3,4\nb,3,0,5\n", "3: a-b=3 a-c=4 b-c=5");
  reads("g.csv", ",a,b,c\na,,3,4\nb,,,5\nc,,,\n", "3: a-b=3 a-c=4 b-c=5");
  reads("g.csv", ",a,b,c\na,FALSE,TRUE,FALSE\nb,TRUE,FALSE,TRUE\nc,FALSE,TRUE,FALSE\n",
        "3: a-b b-c");
  reads("g.csv", ",a,b,c\na,0,1,0\nb,0,0,1\nc,1,0,0\n", "3: a>b b>c c>a");
  const GraphSource told{.format = "matrix"};
  refuses("g.csv", matrix("7\n", none), ":5: the file is cut short", told);
  refuses("g.csv", matrix(",Aue,Bode,Cher,Dahl\n", by_name),
          ": the row 'Dill' stands where the column 'Dahl'", told);
  refuses("g.csv", "0,3,5\n0,4\n0\n", ":3: an adjacency matrix is square", told);
  refuses("g.txt", "0 1 0\n1 0 1\n", ":2: .*has 2 rows", told);
}

// Any three weighted edges are a square of numbers, and any tree gives each vertex one row.
TEST_F(Table, SmallEdgeListsAreNeverMisread) {
  int read = 0;
  for (std::uint64_t seed = 0; seed < 1000; ++seed) {
    RandomStream random(seed, "small lists");
    std::set<std::pair<std::uint64_t, std::uint64_t>> edges;
    const std::uint64_t first = random.below(2);
    for (const std::uint64_t count = 1 + random.below(6); edges.size() < count;) {
      const std::uint64_t source = first + random.below(4);
      edges.emplace(source, source + 1 + random.below(3));
    }
    std::string content;
    std::string expected;
    for (const auto& [source, target] : edges) {
      const std::uint64_t weight = random.below(4);
      content += fmt::format("{} {} {}\n", source, target, weight);
      expected += fmt::format(" {}-{}={}", source, target, weight);
    }
    try {
      EXPECT_THAT(describe(load("g.txt", content)), ::testing::EndsWith(":" + expected)) << content;
      ++read;
    } catch (const InputError& error) {
      EXPECT_THAT(error.what(), ContainsRegex("--format edgelist|source_key|header=false"))
          << content;
    }
  }
  EXPECT_GT(read, 900);
}

TEST_F(Table, ANoBreakSpaceLooksLikeASpace) {
  refuses("g.csv", "from,to\nBad Ems,Aue\nBad\u00A0Ems,Aue\n", ": .*look alike");
}

TEST_F(Table, NamesDoNotPassForAnotherFormat) {
  reads("g.txt", "source target\n\"a: b\" c\n\"c: d\" e\n\"e: f\" c\n", "5: a: b-c c-e: f c: d-e");
  reads("g.txt", "\"a: b\" c\n\"c: d\" c\n\"e: f\" c\n", "4: a: b-c c-c: d c-e: f");
  reads("g.csv", "from,to\n<number of nodes>,b\n", "2: <number of nodes>-b");
}

}  // namespace
}  // namespace lockstep::testing
