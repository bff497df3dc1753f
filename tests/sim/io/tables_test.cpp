// Tables as other tools export them: which columns are the ends, and which tables are no edge
// lists.
#include <set>

#include "lockstep/sim/support/random.hpp"
#include "tests/sim/io/read_fixture.hpp"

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

TEST_F(Table, DataColumnsAreNotTakenForTheEnds) {
  takes("from,to,weight,source\n" + kite_rows("{0},{1},{4},atlas"), named_kite,
        "source 'from', target 'to', weight 'weight'");
  takes("u,v,start,end\n" + kite_rows("{2},{3},199{5},200{4}"), bare_kite,
        "source 'u', target 'v'");
  takes("end,start,node2,node1\n" + kite_rows("200{4},199{5},{3},{2}"), bare_kite,
        "source 'node1', target 'node2'");
  takes("x1,x2,from_stop,to_stop,length\n" + kite_rows("{2}.5,{3}.25,{0},{1},{4}"), named_kite,
        "source 'from_stop', target 'to_stop', weight 'length'");
  takes(
      "start_time,end_time,start_dock,end_dock\n" + kite_rows("171234567{5},171234599{4},{2},{3}"),
      bare_kite, "source 'start_dock', target 'end_dock'");
  takes("LINK,A,B,a0,a1,a2\n" + kite_rows("{5},{2},{3},0,0,0"), bare_kite,
        "source 'A', target 'B'");
  takes("link,a,b,length\n" + kite_rows("70{5},{2},{3},{4}"), numbered_kite,
        "source 'a', target 'b', weight 'length'");
  takes("link,a,b,note\n" + kite_rows("70{5},{2},{3},"), bare_kite, "source 'a', target 'b'");
  takes("u,v,from,to\n1,2,1,2\n1,3,3,1\n2,3,2,3\n2,4,4,2\n3,4,3,4\n", bare_kite,
        "source 'from', target 'to'");
  takes("start,end\n" + kite_rows("{2},{3}"), bare_kite, "source 'start', target 'end'");
}

TEST_F(Table, TwoPlausibleReadingsAreBothShown) {
  refuses("g.csv", "from,to,source,target\n" + kite_rows("{2},{3},{5},{4}"),
          ":1: two pairs.*source_key=from .* reads '1' to '2', and .*=source .* reads '0' to '3'");
  refuses("g.csv", "u,v,from,to\n" + kite_rows("{2},{3},{5},{4}"), ":1: two pairs.*source_key=u");
  refuses("g.csv", "year,seller,buyer\n" + kite_rows("1999,{2},{3}"), ":1: two pairs");
  refuses("g.csv", "start,end,left,right\n" + kite_rows("199{5},200{4},{0},{1}"), ":1: two pairs");
  refuses("g.csv", kite_rows("{5},{2},{3}"), ":1: two pairs.*source_key=2 --set target_key=3");
  refuses("g.txt", kite_rows("{5} {2} {3} {4}"), ":1: two pairs");
  refuses("g.txt", kite_rows("{0}\tbinds\t{1}"), ":1: two pairs.*source_key=1 --set target_key=3");
}

TEST_F(Table, AFewKindsOfSourceAreNoEnds) {
  takes("source,target,from,to\n" + kite_rows("atlas,done,{2},{3}"), bare_kite,
        "source 'from', target 'to'");
  refuses("g.csv", "source,target,u,v\n" + kite_rows("atlas,done,{2},{3}"),
          ":1: two pairs.*source_key=u");
  takes("source,target,day\n" + kite_rows("Aue,Bode,{5}"), "2: Aue-Bode",
        "source 'source', target 'target'");
}

TEST_F(Table, TheEndsNeedNotStandSideBySide) {
  takes("node1,x1,node2,x2\n" + kite_rows("{2},{2}.5,{3},{3}.5"), bare_kite,
        "source 'node1', target 'node2'");
  refuses("g.csv", "host_a,port_a,host_b,port_b\n" + kite_rows("{0},eth{5},{1},eth{4}"),
          ":1: two pairs.*source_key=host_a --set target_key=host_b");
  refuses("g.csv", "winner,goals,loser\n" + kite_rows("{0},{4},{1}"),
          ":1: two pairs.*source_key=winner --set target_key=loser");
}

TEST_F(Table, TheTopOfASortedListPassesForEdges) {
  std::string rows;
  for (int row = 0; row < 300; ++row)
    rows += fmt::format("{}\t{}\t{}\n", 90'000 + 7 * row, row / 10, row / 10 + 1 + row % 10 * 31);
  refuses("g.tsv", rows, ":1: two pairs.*source_key=2 --set target_key=3");
}

TEST_F(Table, HeadersWithoutAKnownWord) {
  takes("#Record\tGene A\tGene B\n" + kite_rows("7{5}1\t{2}\t{3}"), bare_kite,
        "source 'Gene A', target 'Gene B'");
  takes("# edges u v\n" + kite_rows("{2} {3} {4}"), numbered_kite,
        "source column 1, target column 2, weight column 3");
  takes("date,team1,team2,score1\n" + kite_rows("2024-05-1{5},{2}x,{3}x,{4}"),
        "4: 1x-2x 1x-3x 2x-3x 2x-4x 3x-4x", "source 'team1', target 'team2'");
  takes("subject,predicate,object\n" + kite_rows("{2}x,feeds,{3}x"),
        "4: 1x-2x 1x-3x 2x-3x 2x-4x 3x-4x", "source 'subject', target 'object'",
        with_ends("1", "3"));
  takes("Zell,Ybbs,feeds\n" + kite_rows("{2}x,{3}x,feeds"),
        "6: 1x-2x 1x-3x 2x-3x 2x-4x 3x-4x Ybbs-Zell", "source column 1, target column 2",
        unweighted);
}

TEST_F(Table, AHeaderOfOneFieldNamesNoEnds) {
  refuses("g.txt", "a b\n1 2\n3 4,5\n6 7\n", ":1: cannot tell the columns");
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
  takes("source,target,0\n" + kite_rows("{2},{3},{4}"), bare_kite,
        "source 'source', target 'target'");
  takes("0,1,2\n" + kite_rows("{2},{3},{4}.0"), numbered_kite, by_number);
  const std::string doubtful = "0,1,2\n" + kite_rows("{2},{3},{4}");
  EXPECT_THAT(load("g.csv", doubtful).warnings,
              ::testing::Contains(HasSubstr("source_key=0 --set target_key=1")));
  takes(doubtful, numbered_kite, by_number, with_ends("0", "1"));
  const char* by_name = "source 'from', target 'to', weight 'weight'";
  takes("\"from\" \"to\" \"weight\"\n" + kite_rows("\"{5}7\" {2} {3} {4}"), numbered_kite, by_name);
  takes("from\tto\tweight\n" + kite_rows("1{5}\t{2}\t{3}\t{4}"), numbered_kite, by_name);
  warns("g.csv", "source,target,weight\n" + kite_rows("{2},{3}.0,{4}"), numbered_kite, "like 2.0");
}

TEST_F(Table, CytoscapeKeepsBothEndsInOneColumn) {
  takes("SUID,interaction,name,weight\n" + kite_rows("6{5},pd,{0} (pd) {1},{4}"), named_kite,
        "source 'name', target 'name', weight 'weight'");
}

TEST_F(Table, CountsAboveTheRowsAndTimesBesideThem) {
  warns("g.txt", "4 5\n" + kite_rows("{2} {3}"), bare_kite, ":1: taken as the counts");
  warns("g.edges", "% rivers\n4 4 5\n" + kite_rows("{2} {3}"), bare_kite,
        ":2: taken as the counts");
  warns("g.mtx",
        "%%MatrixMarket matrix coordinate pattern symmetric\n% 4 4 5\n" + kite_rows("{3} {2}"),
        bare_kite, "from the last comment");
  warns("g.txt", "1 2 1712345678\n", "2: 1-2=1712345678", "Unix time; --unweighted");
}

TEST_F(Table, NamesThatHoldSeparators) {
  reads("g.intra", kite_rows("{0},N {1},N {4}"),
        "4: Aue,N-Bode,N=3 Aue,N-Cher,N=5 Bode,N-Cher,N=4 Bode,N-Dill,N=9 Cher,N-Dill,N=2");
  reads("g.edgelist", "(0, 0) (0, 1) 3\n(0, 1) (1, 1) 4\n", "3: (0, 0)-(0, 1)=3 (0, 1)-(1, 1)=4");
  for (const GraphSource& source : {GraphSource{}, unweighted}) {
    refuses("g.txt", kite_rows("{0} Weir {1} Weir {4}"), ":1: .*in quotes", source);
    refuses("g.txt", "Ann Lee E1\nBob Ray E1\nBob Ray E2\n", ":1: .*in quotes", source);
    refuses("g.txt", "Aue Bode\nBode Cher\nBad Ems Aue\n", ":.: .*in quotes", source);
  }
}

TEST_F(Table, AdjacencyLists) {
  reads("g.adjlist", "1 2 3\n2 3 4\n3 4\n4\n5\n", "5: 1-2 1-3 2-3 2-4 3-4");
  reads("g.txt", "#script.py\n# GMT Mon Jan  1 00:00:00 2024\n# \n1 2\n2 3\n3\n", "3: 1-2 2-3");
  for (const char* content :
       {"1 2 3\n2 3 4\n3 4\n4\n", "1\t2,3\n2\t1,3,4\n3\t1,2,4\n4\t2,3\n",
        "1: 2 3\n2: 1 3 4\n3: 1 2 4\n4: 2 3\n", "1;2;3\n2;1;3;4\n3;1;2;4\n4;2;3\n"}) {
    warns("g.txt", content, bare_kite, "read as adjacency lists");
  }
  warns("g.txt", "1 2 3 4\n2 1 3 4\n3 1 2 4\n4 1 2 3\n", "4: 1-2 1-3 1-4 2-3 2-4 3-4",
        "read as adjacency lists");
  warns("g.adjlist", "Bad Ems Aue\nAue\n", "3: Aue-Bad Bad-Ems", "no row of their own");
  warns("g.txt", "1 -> 2, 3\n2 -> 3, 4\n3 -> 4\n4 ->\n", bare_kite, "read as adjacency lists");
  refuses("g.txt", "1: 2 3\n2: 3 4\n3: 4\n1: 2\n", ":1: these look like adjacency lists");
  refuses("g.adjlist", "1 2\n2 {}\n3 {'weight': 2}\n", ": .*multiline adjacency list");
}

TEST_F(Table, AdjacencyMatrices) {
  const auto matrix = [](std::string_view top, const std::vector<std::string>& side) {
    return fmt::format("{}{}0,3,5,0\n{}3,0,4,9\n{}5,4,0,2\n{}0,9,2,0\n", top, side[0], side[1],
                       side[2], side[3]);
  };
  const std::vector<std::string> none(4);
  reads("g.csv", matrix("", none), numbered_kite);
  reads("g.csv", matrix("1,2,3,4\n", none), numbered_kite);
  reads("g.csv", matrix("Aue,Bode,Cher,Dill\n", none), named_kite);
  reads("g.csv", matrix(",Aue,Bode,Cher,Dill\n", {"Aue,", "Bode,", "Cher,", "Dill,"}), named_kite);
  reads("g.csv",
        matrix("\"\",\"V1\",\"V2\",\"V3\",\"V4\"\n", {"\"1\",", "\"2\",", "\"3\",", "\"4\","}),
        numbered_kite);
  reads("g.csv", matrix("4\n", none), numbered_kite);
  warns("g.csv", matrix("7\n", none), numbered_kite, "above the matrix is 7, but it has 4 rows");
  reads("g.csv", matrix("  4\n", {"Aue,", "Bode,", "Cher,", "Dill,"}), named_kite);
  reads("g.csv", ",a,b,c\nc,4,5,0\na,0,3,4\nb,3,0,5\n", "3: a-b=3 a-c=4 b-c=5");
  reads("g.csv", ",a,b,c\na,FALSE,TRUE,FALSE\nb,TRUE,FALSE,TRUE\nc,FALSE,TRUE,FALSE\n",
        "3: a-b b-c");
  reads("g.csv", ",a,b,c\na,0,1,0\nb,0,0,1\nc,1,0,0\n", "3: a>b b>c c>a");
  warns("g.txt", "0 1 0 0\n0 0 1 0\n0 0 0 1\n0 0 0 0\n", "4: 1-2 2-3 3-4", "triangular");
  refuses("g.txt", "0 1 0\n1 0 1\n", ":2: .*only 2 rows", {.format = "matrix"});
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
      EXPECT_THAT(error.what(), ContainsRegex("--format edgelist|source_key=1")) << content;
    }
  }
  EXPECT_GT(read, 990);
}

TEST_F(Table, ANoBreakSpaceLooksLikeASpace) {
  warns("g.csv", "from,to\nBad Ems,Aue\nBad\u00A0Ems,Aue\n", "3: Aue-Bad Ems Aue-Bad\u00A0Ems",
        "look alike");
}

TEST_F(Table, NamesDoNotPassForAnotherFormat) {
  reads("g.txt", "source target\n\"a: b\" c\n\"c: d\" e\n\"e: f\" c\n", "5: a: b-c c-e: f c: d-e");
  reads("g.txt", "\"a: b\" c\n\"c: d\" c\n\"e: f\" c\n", "4: a: b-c c-c: d c-e: f");
  reads("g.csv", "from,to\n<number of nodes>,b\n", "2: <number of nodes>-b");
}

}  // namespace
}  // namespace lockstep::testing
