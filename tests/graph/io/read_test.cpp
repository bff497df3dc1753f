// Small files of every format: what is read from them, and what is said about the bad ones.
#include "lockstep/graph/io/read.hpp"

#include <fmt/format.h>
#include <gmock/gmock.h>

#include <sstream>

#include "lockstep/graph/io/text.hpp"
#include "lockstep/graph/load/load_graph.hpp"
#include "lockstep/support/error.hpp"
#include "tests/graph/io/read_fixture.hpp"
#include "tests/support/test_data.hpp"

namespace lockstep::testing {
namespace {

using namespace std::string_literals;

TEST_F(Read, NamesAreNotPositions) {
  reads("g.txt", "70000000000 5\n5 12\n", "3: 5-12 5-70000000000");
  reads("g.txt", "b 10\nb 9\nB2 b\n99999999999999999999999 b\n",
        "5: 9-b 10-b 99999999999999999999999-b B2-b");
  reads("g.dot", "graph { 7 -- 007; Bern -- bern }", "4: 7-007 Bern-bern");
  refuses("g.txt", "Ab x\nＡｂ x\n", ": .*look alike");
  refuses("g.txt", "1 2\n2 3\n3 NaN\n", ":3: .*lacks an end");
  reads("g.txt", "ZA NA\n", "2: NA-ZA", {.spelling = Spelling::exact});
  refuses("g.txt", "\u00e9 x\ne\u0301 x\n", ": accents");
}

TEST_F(Read, NamesHoldNoControlCharacters) {
  for (const std::string control : {"\x01", "\x1B", "\x7F", "\xC2\x80", "\xC2\x9B", "\xC2\x9F"}) {
    refuses("g.txt", "a b\nb c" + control + "d\n", ":2: the vertex name 'c d' holds a control");
  }
  refuses("g.gml", "graph [ node [ id \"c&#155;d\" ] ]", ":1: .*'c d' holds a control");
  refuses("g.json", R"({"links": [["a", "c\u007fd"]]})", ":1: .*'c d' holds a control");
  refuses("g.gml", "graph [ node [ id 1 label \"c&#155;d\" ] ]", ": .*held a control",
          {.name_key = "label"});
  reads("g.txt", "a \u00a1\u0100\n", "2: a-\u00a1\u0100");
}

TEST_F(Read, AnEmptyFileIsAGraphOnlyWhereThatIsAllowed) {
  const GraphSource spanner{.may_be_empty = true};
  for (const char* file : {"g.txt", "g.csv", "g.graphml", "g.gml", "g.graph", "g.json", "g.g6"}) {
    for (const char* content : {"", " \n\n", "\ufeff"}) {
      refuses(file, content, ": the file is empty");
      reads(file, content, "0:", spanner);
    }
  }
  for (const char* content : {"source,target,weight\n", "# nothing\n"}) {
    refuses("g.csv", content, ": the file holds no edges");
    reads("g.csv", content, "0:", spanner);
  }
}

TEST_F(Read, ANumberKeepsItsVertexWhileTheTableOfSmallNumbersGrows) {
  std::string content = "100000 0\n";
  for (int vertex = 1; vertex < 5000; ++vertex) content += fmt::format("0 {}\n", vertex);
  EXPECT_EQ(load("g.txt", content + "100000 1\n", {}).graph.vertex_count(), 5001U);
}

TEST_F(Read, LoopsGoAndTheLightestRepeatStays) {
  reads("g.txt", "1 2 5\n2 1 3\n4 4 1\n", "3: 1-2=3", undirected);
  reads("g.txt", "1 2 5\n2 1 3\n", "2: 1>2=5 2>1=3", directed);
}

TEST_F(Read, EncodingsAndLineEnds) {
  for (const char* content :
       {"1 2\r\n2 3\r\n", "1 2\r2 3\r", "1 2\n2 3", "1 2\r\r\n2 3", "\ufeff1 2\n\n  2\t3  \n"}) {
    reads("g.txt", content, "3: 1-2 2-3");
  }
  const GraphSource wide{.encoding = "utf-16"};
  reads("g.txt", "\xFE\xFF\0a\0 \xD8\x3D\xDE\x00"s, "2: a-\U0001F600", wide);
  reads("g.txt", "\xA3\xF3\x64\xBC b", "2: b-Łódź", {.encoding = "ISO-8859-2"});
  refuses("g.txt", "a b\nb Z\xFCrich\n", ":2: this is not text in UTF-8.*--set encoding=");
  refuses("g.txt", "1 2\n3\0 4\n"s, ":2: this is not text");
  refuses("g.txt", "a b\xC3", ":1: this is not text");
  refuses("g.txt", "\xFE\xFF\0a\0 \0b\0"s, ":1: this is not text in 'utf-16'", wide);
  refuses("g.txt", "a b\n", ": the encoding 'runes' is unknown", {.encoding = "runes"});
  refuses("g.xlsx", "PK\3\4rest", ": .*save the sheet as CSV");
  EXPECT_EQ(read_text_file(folder.write("c.toml", "\xEF\xBB\xBFx = 1\r\ny = 'é'\r")),
            "x = 1\ny = 'é'\n");
  EXPECT_THAT([&] { read_text_file(folder.write("c.toml", "y = '\xE9'")); },
              ThrowsMessage<InputError>(::testing::EndsWith("save the file as UTF-8")));
}

TEST_F(Read, CharactersAndLineEndsSurviveTheEdgeOfABlock) {
  for (std::size_t shift = 0; shift < 8; ++shift) {
    const std::string padding(65530 + shift, 'x');
    EXPECT_EQ(read_text_file(folder.write("t", padding + "\U0001F600\r\nz")),
              padding + "\U0001F600\nz");
  }
}

TEST_F(Read, SeparatorsAndDecimalMarks) {
  for (const char* content :
       {"1,2,0.5\n2,3,4\n", "1, 2, 0.5\n2, 3, 4\n", "1;2;0,5\n2;3;4\n", "1 2 0,5\n2 3 4,0\n",
        "1|2|.5\n2|3|+4\n", "1 2\t5e-1\n2 3\t4\n", "1,2,\"0,5\",,\n,,,\n2,3,4,,\n",
        "sep=;\n1;2;0.5\n2;3;4\n", "1 2 0.5 # near\n// far\n2 3 4\n"}) {
    reads("g.txt", content, "3: 1-2=0.5 2-3=4");
  }
  reads("g.csv", "1;2;1,250\n", "2: 1-2=1.25");
  reads("g.txt", "1 2 1,250\n2 3 0,5\n", "3: 1-2=1.25 2-3=0.5");
  reads("g.csv", "1;2;1.250\n2;3;0,5\n", "3: 1-2=1250 2-3=0.5");
  reads("g.csv", "1,2,\"1,250\"\n2,3,\"1,140.25\"\n", "3: 1-2=1250 2-3=1140.25");
  reads("g.csv", "1;2;1 250,5\n2;3;1'000\n", "3: 1-2=1250.5 2-3=1000");
  refuses("g.txt", "1 2 7\n2 3 1,250\n", ":2: '1,250' may be");
  refuses("g.csv", "1;2;1.5\n2;3;0,5\n", ":2: '0,5' does not have the decimal point");
  refuses("g.csv", "1;2;1\n2;3;12,34.5\n3;4;1\n", ":2: the weight '12,34.5' is not a number");
}

TEST_F(Read, QuotedNames) {
  reads("g.txt", "\"New York\" Boston\n", "2: Boston-New York");
  reads("g.tsv", "Route 66\tNew York\t2\n", "2: New York-Route 66=2");
  reads("g.csv", "from,to\n\"a,\"\"b\"\"\",\"c\nd\"\n'=1+1,O'Hare\n",
        "4: =1+1-O'Hare a,\"b\"-c\nd");
  reads("g.csv", "from,to\na,\"b\ngraph [\n*Vertices 1\"\n", "2: a-b\ngraph [\n*Vertices 1");
  refuses("g.txt", "New York Boston\n", ":1: .*words stand beyond.*in quotes");
  refuses("g.csv", "from,to\na,b\n\"c,d\ne,f\n", ":3: a quote is opened");
  refuses("g.csv", "from,to\n\"c\"x,d\n", ":2: text follows");
  refuses("g.csv", "from,to\n,d\n", ":2: the row ',d' lacks an end");
}

TEST_F(Read, Headers) {
  reads("g.csv", "Weight,TARGET,Source\n3,a,b\n", "2: b>a=3", directed);
  reads("g.csv", ",src_id,dst_id,Cost (EUR),note\n0,a,b,3,x\n", "2: a-b=3");
  reads("g.txt", "\"from\" \"to\"\n\"1\" 5 6\n\"2\" 6 7\n", "3: 5-6 6-7");
  reads("g.txt", "# weight source target\n3 1 2\n", "2: 1-2=3");
  reads("g.csv", "Flights from A to B\n\nsource;target\na;b\n", "2: a-b");
  reads("g.txt", "My small network\n1 2\n2 3\n", "3: 1-2 2-3");
  reads("g.csv", "left,right\n1,2\n2,3\n", "3: 1-2 2-3");
  reads("g.csv", "gene1,gene2\nabc,def\n", "2: abc-def");
  reads("g.csv", "from,to\na,b\nfrom,to\nb,c\n", "3: a-b b-c");
  reads("g.txt", "| from | to |\n|---|---|\n| a | b |\n", "2: a-b");
  reads("g.txt", "a b\nstart end\nb end\n", "4: a-b b-end end-start");
  reads("g.txt", "u v\nv y\n", "3: u-v v-y");
  reads("g.txt", "node1 node2\nnode2 node3\n", "3: node1-node2 node2-node3");
  reads("g.csv", "a,b,weight\na,c,1\n", "2: a-c=1");
  refuses("g.txt", "Roads 2024\n1 2\n", ": 'Roads' is no plain number");
  refuses("g.csv", "from,to,weight\na,b,1,5\n", ":2: 'a,b,1,5' has 4 fields");
}

TEST_F(Read, ChoiceOfTheWeightColumn) {
  const char* two = "source,target,cost,length\na,b,3,4\n";
  reads("g.csv", two, "2: a-b=4");
  reads("g.csv", two, "2: a-b=3", keyed("Cost"));
  reads("g.csv", two, "2: a-b", unweighted);
  refuses("g.csv", two, ":1: there is no column 'km'.*'cost', 'length'", keyed("km"));
  reads("g.csv", "source,target,weight,length,time\na,b,3,3.0,7\n", "2: a-b=3");
  refuses("g.csv", "source,target,weight,length\na,b,3,3\nb,c,1,2\n",
          ":3: any of 'weight', 'length'");
  warns("g.csv", "source,target,grade\na,b,4\n", "2: a-b", "in hops.*weight_key.*'grade'");
  reads("g.txt", "1 2 3 4\n", "2: 1-2=4", keyed("4"));
  reads("g.txt", "a b {'tag': 'x, y: z', 'weight': 2.5}\nb c {'weight': np.float64(1.0)}\n",
        "3: a-b=2.5 b-c=1");
  reads("g.txt", "graph b {}\n", "2: b-graph", {.format = "edgelist"});
}

TEST_F(Read, BadWeights) {
  for (const std::string weight : {"nan", "-inf", "1e999", "3kg", ""}) {
    refuses("g.txt", "1 2 1\n2 3 " + weight + "\n", ":2: the .*weight.*--unweighted");
    reads("g.txt", "1 2 1\n2 3 " + weight + "\n", "3: 1-2 2-3", unweighted);
  }
  const std::string path = folder.write("g.txt", "1 2 -0\n2 3 -3\n3 4 -5\n");
  EXPECT_EQ(read_graph_file({path}, [](auto) {}).first_negative_weight, path + ":2: weight -3");
}

TEST_F(Read, WhatIsNoEdgeList) {
  refuses("g.txt", "1 2\n3\n4 5\n", ":2: the row '3' lacks an end");
  refuses("g.txt", "a b\nb c d e\n", ":1: there is no header");
  refuses("g.txt", "1 2\n2 3\n3 1\nlast,row\n", ":4: the row 'last,row' lacks an end");
  refuses("g.tsv", "1\t2\t4\n1\t\t5\n2\t3\t6\n", ":2: .*an empty field", unweighted);
  refuses("g.txt", "(1 2)\n(1 3)\n", ": '.1' is no plain number");
  refuses("g.lgl", "# a\nb 2\nc 3\n", ": .lgl files are not read");
  refuses("g.parquet", "PAR1\xFF", ": .parquet files are not read");
  refuses("g.json", "{\"nodes\": [1, 2]}", ": .*JSON has no list");
  refuses("g.xml", "<?xml version=\"1.0\"?><svg/>", ":1: this is not GraphML");
  EXPECT_THAT([&] { load_graph({folder / "none"}); },
              ThrowsMessage<InputError>(HasSubstr("No such file")));
  EXPECT_THAT([&] { load_graph({folder / ""}); },
              ThrowsMessage<InputError>(HasSubstr("directory")));
  EXPECT_THAT([&] { load("g", "1 2", {.format = "xls"}); },
              ThrowsMessage<InputError>(HasSubstr("--format takes")));
}

TEST_F(Read, CommentsAndCountsInEdgeLists) {
  reads("g.txt", "# Directed graph\n# Nodes: 3 Edges: 2\n# FromNodeId\tToNodeId\n1\t2\n2\t3\n",
        "3: 1-2 2-3");
  refuses("g.txt", "# Nodes: 3 Edges: 5\n1 2\n2 3\n", ":3: the file is cut short");
  reads("out.k", "% sym posweighted\n% 1 2 2\n1 2 3 1234567\n", "2: 1-2=3");
  reads("out.k", "% bip unweighted\n1 1\n2 1\n", "3: L1-R1 L2-R1");
  reads("g.txt", "1 2\n#2 3\n# a note\n", "2: 1-2");
  refuses("g.txt", "a b\n#tag b\n", ":2: .*may be a row or a comment");
}

TEST_F(Read, Metis) {
  reads("g.graph", "% note\n4 2\n3\n\n1 4\n3\n\n", "4: 1-3 3-4");
  reads("g.graph", "2 1 011 2\n7 8 2 5\n9 9 1 5\n", "2: 1-2=5");
  reads("g.graph", "2 1 100\n7 2\n9 1\n", "2: 1>2 2>1", directed);
  reads("no-extension", "4 3\n2 3 4\n1\n1\n1\n", "4: 1-2 1-3 1-4");
  reads("g.graph", "1 2\n2 3\n3 1\n", "3: 1-2 1-3 2-3");
  warns("g.graph", "4 1\n2\n1", "4: 1-2", "last 2 vertices");
  warns("g.graph", "2 9\n2\n1\n", "2: 1-2", "declares 9 edges");
  refuses("g.graph", "3 2\n2 3\n1\n\n", ":2: vertex 1 and vertex 3 disagree");
  refuses("g.graph", "3 1\n\n\n2\n", ":3: vertex 2 and vertex 3 disagree");
  refuses("g.graph", "2 1 1\n2 5\n1 6\n", ":2: .*same weight");
  refuses("g.graph", "4 3\n2\n1 3\n", ":3: the file is cut short");
  refuses("g.graph", "2 1\n0\n1\n", ":2: vertex 0 is outside");
  refuses("g.graph", "2 1\n2\n1\n1\n", ":4: more lines");
  refuses("g.graph", "2 1\n2\n1\n", ": .*weight_key", keyed("cost"));
}

TEST_F(Read, MatrixMarket) {
  const auto matrix = [](const std::string& rest) { return "%%MatrixMarket matrix " + rest; };
  reads("g.mtx", matrix("coordinate real symmetric\n% c\n4 4 3\n1 1 9\n2 1 0\n3 2 -.5\n"),
        "4: 1-2=0 2-3=-0.5");
  reads("g.txt", matrix("coordinate pattern general\n2 2 1\n2 1\n"), "2: 2>1");
  reads("g.mtx", matrix("coordinate\u00a0pattern\u00a0symmetric\n2 2 1\n2 1\n"), "2: 1>2 2>1",
        directed);
  reads("g.mtx", matrix("coordinate integer skew-symmetric\n2 2 1\n2 1 4\n"), "2: 1>2=-4 2>1=4");
  reads("g.mtx", matrix("array real general\n2 2\n0\n3\n0\n0\n"), "2: 2>1=3");
  reads("g.mtx", matrix("array real symmetric\n3 3\n0\n5\n0\n0\n6\n0\n"), "3: 1-2=5 2-3=6");
  const std::string complex = matrix("coordinate complex hermitian\n2 2 1\n2 1 1 1\n");
  refuses("g.mtx", complex, ":1: complex.*--unweighted");
  reads("g.mtx", complex, "2: 1-2", unweighted);
  refuses("g.mtx", matrix("coordinate pattern general\n2 2 1\n2 1 7\n"), ":3: .*is a pattern");
  refuses("g.mtx", matrix("coordinate pattern general\n2 3 0\n"), ":2: .*not square");
  refuses("g.mtx", matrix("coordinate pattern general\n3 3 2\n1 2\n"), ":3: the file is cut short");
}

TEST_F(Read, Dimacs) {
  reads("g.txt", "c x\np edge 4 2\nn 1 7\ne 1 2\ne 2 1\n", "4: 1-2");
  reads("g.gr", "p sp 3 2\na 1 2 5\na 2 1 6\n", "3: 1>2=5 2>1=6");
  reads("g.gr", "p sp 3 2\na 1 2 5\na 2 1 6\n", "3: 1-2=5", undirected);
  reads("g.gr", "p tw 3 1\n1 3\n", "3: 1-3");
  reads("g.dimacs", "p min 2 1\na 1 2 0 9 4\n", "2: 1>2=4");
  warns("g.col", "p edge 2 2\ne 1 2\n", "2: 1-2", "from both ends");
  warns("g.clq", "p col 3 1\ne 1 2\ne 1 3\n", "3: 1-2 1-3", "all were read");
  refuses("g.col", "p edge 3 3\ne 1 2\n", ":2: the file is cut short");
  refuses("g.col", "e 1 2\n", ":1: expected the problem line");
  refuses("g.col", "p edge 2 1\ne 1 3\n", ":2: vertex 3 is outside");
}

TEST_F(Read, Gml) {
  const std::string nodes =
      "node[id 4 label \"x ]\"] node [ id 8 label \"x ]\" graphics [ id 1 ] ]\n";
  const auto graph = [&](const std::string& rest) {
    return "Creator \"me\" # note\ngraph\n[\n" + nodes + rest + "]\n";
  };
  reads("g.txt", graph("edge [ source 8 target 4 value 2.5E-1 ] node [ id 9 ]"), "3: 4-8=0.25");
  reads("g.gml", graph("edge [ source 8 target 4 ] \u00a0directed 1"), "2: 8>4");
  reads("g.gml", graph("edge [ source 8 target 4 cost 3 weight 2 ]"), "2: 4>8=2 8>4=2", directed);
  reads("g.gml", graph("edge [ source 8 target 4 km 3 weight 2 ]"), "2: 4-8=3", keyed("km"));
  reads("g.gml", graph("edge [ source 8 target 4 directed 1 ]"), "2: 8>4");
  warns("g.gml", graph("edge [ source 4 target 5 ]"), "3: 4-5", ":5: .*not declared");
  reads("g.gml", graph("") + "graph [ node [ ] ]", "2:");
  refuses("g.gml", graph("") + "graph [ edge [ source 1 target 2 ] ]", ".*another graph");
  refuses("g.dot", "graph { a -- b }\ngraph { c -- d }", ".*another graph");
  refuses("g.net", "*Vertices 2\n*Edges\n1 2\n*Network two\n*Vertices 3\n", ":4: another graph");
  refuses("g.graphml", "<graphml><graph><node id='a'/></graph><graph/></graphml>",
          ".*another graph");
  refuses("g.gexf", "<gexf><graph><nodes><node id='a'/></nodes></graph><graph/></gexf>",
          ".*another graph");
  refuses("g.gml", graph("edge [ source 8 target 4 km 3 ]"), ": no edge has .*'km'",
          keyed("miles"));
  refuses("g.gml", graph("edge [ source 8 target 4 time 3 length 2 ]"), ":5: any of .*weight_key");
  refuses("g.gml", graph("node [ id 4 ]"), ":5: a second node");
  refuses("g.gml", graph("edge [ source 4 ]"), ":5: .*'target'");
  refuses("g.gml", "graph [\n" + nodes, ":2: the file is cut short");
}

TEST_F(Read, Graphml) {
  const auto graph = [](const std::string& direction, const std::string& rest) {
    return "\n<?xml version='1.0' encoding='ISO-8859-1'?>\n<graphml><key id='d' for='edge' "
           "attr.name='weight'><default>7</default></key>\n"
           "<graph edgedefault='" +
           direction + "'><node id='a&amp;'/><node id='b'/>" + rest + "</graph></graphml>";
  };
  reads("g.xml", graph("directed", "<edge source='b' target='a&amp;'/>"), "2: b>a&=7");
  reads(
      "g.txt",
      graph(
          "undirected",
          "<edge source='b' target='c'><data key='d'> 2 </data></edge>"
          "<node id='c'><data key='x'><node id='no'/></data><graph><node id='d'/></graph></node>"),
      "4: b-c=2");
  reads("g.graphml",
        graph("undirected",
              "<node id='c'/><edge source='b' target='c'/><edge source='b' target='a&amp;' "
              "directed='true'/>"),
        "3: b>a&=7 b>c=7 c>b=7");
  reads("g.graphml",
        "<n:graphml xmlns:n='urn:x'><n:graph edgedefault='undirected'><n:node "
        "id='1'/></n:graph></n:graphml>",
        "1:");
  refuses("g.graphml", graph("directed", "<hyperedge/>"), ":4: hyperedges");
  refuses("g.graphml", graph("directed", "<edge source='b'/>"), ":4: .*no 'target'");
  refuses("g.graphml", graph("directed", "<node id='c'>"), ":4: malformed XML");
  refuses("g.graphml", "<graphml>\n<graph><node id=", ":2: the file is cut short");
}

TEST_F(Read, Pajek) {
  reads(
      "g.net",
      "A title\n*Network x\n*vertices 3\n1 \"a\"\n2 \"a\" 0.1 0.2\n*Arcs\n*Edges\n1 2 0.5 c Blue\n",
      "3: 1-2=0.5");
  reads("g.txt", "*Vertices 3\n*Edges\n1 2 c Red\n*Arcs :2 \"likes\"\n3 1\n", "3: 1>2 2>1 3>1");
  reads("g.net", "*Vertices 3\n*Edges\n1 2\n*Arcs\n3 1\n", "3: 1-2 1-3", undirected);
  reads("g.net", "*Vertices 3\n*Arcslist\n1 2 3\n2\n", "3: 1>2 1>3");
  reads("g.paj", "*Vertices 3\n*Edgeslist\n3 1 2\n*Partition p\n*Vertices 3\n1\n1\n2\n",
        "3: 1-3 2-3");
  reads("g.net", "*Vertices 2\n*Matrix\n0 1\n-2 0\n", "2: 1>2=1 2>1=-2");
  reads("g.net", "*Vertices 3 1\n*Matrix\n0 1\n", "3: 1-3");
  refuses("g.net", "*Vertices 3\n1 \"a\"\n", ":2: the file is cut short");
  refuses("g.net", "*Vertices 2\n*Matrix\n0 1\n", ":3: the file is cut short");
  refuses("g.net", "*Vertices 2\n*Edges\n1 3\n", ":3: vertex 3 is outside");
  refuses("g.net", "*Vertices 2\n*Egdes\n1 2\n", ":2: unknown Pajek section");
}

TEST_F(Read, Dot) {
  reads("g.txt",
        "/* c */ strict DiGraph \"x y\" { size=\"1,1\"; a:p:n -> b -> \"c\\\"\" // d\n e }",
        "4: a>b b>c\"");
  reads("g.dot", "graph { {node [shape=box] p q} {r} a -- {b c} -- d; a, p -- \"x\" + \"y\" }",
        "8: a-b a-c a-xy b-d c-d p-xy");
  reads("g.gv", "graph { subgraph s { a subgraph t { b } } c -- subgraph s { d } }",
        "4: a-c b-c c-d");
  reads("g.dot",
        "graph { edge [weight=2] a--b { edge [weight=3] b--c } c--d d--e "
        "[label=<<b>]</b>>][weight=1e-3] }",
        "5: a-b=2 b-c=3 c-d=2 d-e=0.001");
  reads("g.dot", "graph {\n\u00a0a\u00a0--\u00a0-1.5 }", "2: -1.5>a a>-1.5", directed);
  reads("g.dot", "graph { a--b [weight=2]; b--c [len=5] }", "3: a-b=2 b-c=1");
  refuses("g.dot", "graph {\n a -> b }", ":2: '->' in a graph");
  refuses("g.dot", "digraph {\n a -> b\n", ":2: the file is cut short");
  refuses("g.dot", "digraph {\n a -> \"b }\n\n", ":2: this string is never closed");
}

TEST_F(Read, StrictDotMergesTheStatementsOfAnEdge) {
  const std::string body = "graph { a -- b [weight=2]; b -- a [weight=5] }";
  reads("g.dot", body, "2: a-b=2");
  reads("g.dot", "strict " + body, "2: a-b=5");
  reads("g.dot", "strict graph { a -- b [weight=5]; a -- b }", "2: a-b=5");
}

TEST_F(Read, Limits) {
  for (const std::string count : {"1000000000000", "1500000000"}) {
    refuses("g.graph", count + " 0\n", ":1: .*limit");
    refuses("g.col", "p edge " + count + " 0\n", ":1: .*limit");
    refuses("g.net", "*Vertices " + count + "\n*Edges\n", ":1: .*limit");
    refuses("g.mtx", fmt::format("{0} {0} 0\n", count), ":1: .*limit", directed);
  }
  refuses("g.gml", "graph [ " + repeat("a [ ", 100'000), ":1: .*nested deeper");
  refuses("g.gml", "graph " + repeat("[", 100'000), ":1: expected a GML key");
  refuses("g.json", R"({"graph": )" + repeat("[", 100'000), ":1: .*nested deeper");
  refuses("g.dot", "graph " + repeat("{", 100'000), ":1: .*nested deeper");
  refuses("g.graphml", "<graphml>" + repeat("<a>", 100'000), ":1: .*nested deeper");
  refuses("g.dot", fmt::format("graph {{ {0}a -- {0}a }}", repeat("a,", 5000)),
          ":1: .*edges than the limit");
  refuses("g.txt", "a b\nb " + std::string(70'000, 'x'), ":2: a vertex name is longer");
  refuses("g.txt", "1 2\n" + std::string(std::size_t{65} << 20, '1'), ":2: the line is longer");

  std::string entities = "<!DOCTYPE graphml [<!ENTITY e0 'text'>";
  for (int level = 1; level <= 10; ++level) {
    entities +=
        fmt::format("<!ENTITY e{} '{}'>", level, repeat(fmt::format("&e{};", level - 1), 10));
  }
  refuses("g.graphml", entities + "]><graphml>&e10;</graphml>", ":1: .*amplification");
}

TEST_F(Read, EdgesArePassedOnBeforeTheFileEnds) {
  std::size_t received = 0;
  const GraphSource source{folder.write("g.txt", repeat("1 2\n", 100'000) + "3\n")};
  EXPECT_THROW(read_graph_file(source, [&](auto batch) { received += batch.size(); }), InputError);
  EXPECT_GT(received, 50'000U);
}

TEST_F(RealData, EveryFileHasTheCountsOfItsIndex) {
  for (const char* collection : {"graphs", "inputs"}) {
    std::istringstream index(read_file(test_data_dir() / collection / "INDEX.tsv"));
    std::string rest;
    std::getline(index, rest);
    int files = 0;
    for (std::string file, vertices, edges;
         index >> file >> vertices >> edges && std::getline(index, rest); ++files) {
      SCOPED_TRACE(file);
      const GraphSource source{.spec = test_data_dir() / collection / file,
                               .direction = Direction::undirected};
      if (vertices == "refuse") {
        EXPECT_THROW(load_graph(source), InputError);
        continue;
      }
      Graph graph;
      try {
        graph = load_graph(source);
      } catch (const InputError& error) {
        // The counts are of the edges alone, whatever some of them lack.
        EXPECT_THAT(error.what(), HasSubstr("this edge has no"));
        graph =
            load_graph({.spec = source.spec, .direction = source.direction, .unweighted = true});
      }
      EXPECT_EQ(std::to_string(graph.vertex_count()), vertices);
      EXPECT_EQ(std::to_string(graph.edge_count()), edges);
    }
    EXPECT_GT(files, 0);
  }
}

}  // namespace
}  // namespace lockstep::testing
