// JSON, GEXF, SteinLib, nauty's formats and SIF, the encodings of XML and GML, and formats not
// read.
#include "tests/graph/io/read_fixture.hpp"

namespace lockstep::testing {
namespace {

TEST_F(Read, NodeLinkJson) {
  reads("g.json", R"({"links": [{"source": "a", "target": 7, "weight": 2.5}],
                      "nodes": [{"id": 7}, {"id": "a"}, {"id": "z"}], "directed": true})",
        "3: a>7=2.5");
  reads("g.txt", R"({"nodes": [{"id": 1}, {"id": 2}], "edges": [{"from": 1, "to": 2}]})", "2: 1-2");
  reads("g.json", R"({"nodes": [{"name": "a"}, {"name": "b"}],
                      "links": [{"source": 1, "target": 0, "value": 4}]})",
        "2: 0-1=4");
  reads("g.cyjs", R"({"elements": {"nodes": [{"data": {"id": "a"}}, {"data": {"id": "b"}}],
                      "edges": [{"data": {"source": "a", "target": "b"}}]}})",
        "2: a-b");
  reads("g.json", R"({"nodes": [{"id": [0, 1], "x": NaN}, {"id": [1, 1]}],
                      "links": [{"source": [0, 1], "target": [1, 1]}]})",
        "2: [0, 1]-[1, 1]");
  reads("g.json", R"({"nodes": [{"id": "a"}, {"id": "b"}],
                      "links": [{"source": {"id": "a", "x": 1}, "target": {"x": 2, "id": "b"}}]})",
        "2: a-b");
  reads("g.json", "[[0, 1, 2], [1, 2, 3], [2, 0, 4]]", "3: 0-1=2 0-2=4 1-2=3");
  reads("g.json", R"([{"from": 1, "to": 2, "weight": 5, "metadata": {"weight": 99}}])", "2: 1-2=5");
  reads("g.json", R"([{"from_bus": 1, "to_bus": 2, "length_km": 5}])", "2: 1-2=5");
  reads("g.json", R"({"options": {"type": "mixed"},
                      "nodes": [{"key": "a", "attributes": {"name": "Ann"}}, {"key": "b"}, {"key": "c"}],
                      "edges": [{"source": "a", "target": "b"}, {"source": "b", "target": "c", "undirected": true}]})",
        "3: a>b b>c c>b");
  const std::string elements = R"([{"data": {"id": "a"}, "locked": false}, {"data": {"id": "b"}},
                                   {"data": {"id": "e", "source": "a", "target": "b", "weight": 2}}])";
  reads("g.json", elements, "2: a-b=2");
  reads("g.json", R"({"nodes": [{"id": 1, "features": [], "geometry": null}], "links": []})", "1:");
  reads("g.json", R"({"elements": )" + elements + "}", "2: a-b=2");
  refuses("g.json", R"({"edges": [[1, 2]], "links": [[1, 2], [2, 3]]})", ": .*two lists of links");
  reads("g.json", R"([{"p": "a", "q": "b"}])", "2: a-b", with_ends("p", "q"));
  refuses("g.json", R"([{"p": "a", "q": "b"}])", ":1: .*source_key and target_key.*'p', 'q'");
  refuses("g.json", "{\"links\": [\n{\"source\": 1,", ":2: malformed JSON or a file cut short");
  refuses("g.json", R"({"nodes": [{"id": 1}, {"id": 1}], "links": []})", ":1: a second node");
}

TEST_F(Read, Gexf) {
  const auto gexf = [](std::string_view direction, std::string_view edges) {
    return fmt::format(
        "<gexf><graph defaultedgetype='{}'><nodes><node id='a'/><node id='b'/>"
        "<node id='c'/></nodes>\n<edges>{}</edges></graph></gexf>",
        direction, edges);
  };
  reads("g.xml",
        gexf("undirected", "<edge source='a' target='b' weight='2'/><edge source='c' target='b'/>"),
        "3: a-b=2 b-c=1");
  reads(
      "g.gexf",
      gexf("directed", "<edge source='b' target='a'/><edge source='b' target='c' type='mutual'/>"),
      "3: b>a b>c c>b");
  refuses("g.gexf", gexf("directed", "<edge source='b'/>"), ":2: .*no 'target'");
  refuses("g.gexf", "<gexf/>", ": there is no <graph>");
}

TEST_F(Read, Steinlib) {
  const std::string head = "33D32945 STP File, STP Format Version 1.0\nSECTION Graph\nNodes 4\n";
  reads("g.txt", head + "Edges 2\nE 1 2 5\nE 3 2 6\nEND\nSECTION Terminals\nT 1\nEND\nEOF\n",
        "4: 1-2=5 2-3=6");
  reads("g.stp", head + "Arcs 1\nA 2 1 5\nEND\n", "4: 2>1=5");
  refuses("g.stp", head + "Edges 2\nE 1 2 5\n", ":5: the file is cut short");
  refuses("g.stp", head + "E 1 9 5\n", ":4: vertex 9 is outside");
}

// The examples are those of nauty's description of the formats.
TEST_F(Read, Graph6AndSparse6) {
  reads("g.g6", "DQc\n", "5: 0-2 0-4 1-3 3-4");
  reads("g.txt", ">>sparse6<<:Fa@x^\n", "7: 0-1 0-2 1-2 5-6");
  reads("g.d6", "&DI?AO?\n", "5: 0>2 0>4 3>1 3>4");
  refuses("g.g6", "A_\nBw\n", ":2: another graph");
  refuses("g.g6", "DQ\n", ":1: 5 vertices take 2 characters");
  refuses("g.s6", ":~~~~~~~~\n", ":1: .*limit");
}

TEST_F(Read, Sif) {
  reads("g.sif", "a pp b c\nd\n", "4: a-b a-c");
  reads("g.sif", "Bad Ems\tflows to\tAue\n", "2: Bad Ems>Aue", directed);
  refuses("g.sif", "a b\n", ":1: .*--format edgelist");
}

TEST_F(Read, GmlEntitiesAndXmlEncodings) {
  reads("g.gml", R"(graph [ node [ id "Z&uuml;rich &amp; &#x4E2D;" ] node [ id "R&D &#233;" ]
                    edge [ source "Z&#252;rich & &#20013;" target "R&amp;D &eacute;" ] ])",
        "2: R&D é-Zürich & 中");
  const auto declared = [](const std::string& encoding, const std::string& name) {
    return "<?xml version='1.0' encoding='" + encoding +
           "'?><graphml><graph edgedefault='undirected'>"
           "<node id='a'/><node id='" +
           name + "'/><edge source='a' target='" + name + "'/></graph></graphml>";
  };
  reads("g.graphml", declared("ISO-8859-2", "\xA3\xF3\x64\xBC"), "2: a-Łódź");
  reads("g.graphml", declared("ISO-8859-1", "\xC3\xA9"), "2: a-Ã©");
  reads("g.graphml", declared("Shift_JIS", "\x93\xFA"), "2: a-日");
  refuses("g.graphml", declared("Shift_JIS", "\x93"), ":1: this is not text in 'shift_jis'");
  refuses("g.graphml", declared("runes", "b"), ": the encoding 'runes' is unknown");
}

TEST_F(Read, WeightsInGraphmlOfOtherTools) {
  const auto graphml = [](std::string_view key, std::string_view data) {
    return fmt::format(
        "<graphml><key id='k' for='edge' {}/><graph edgedefault='undirected'>"
        "<node id='a'/><node id='b'/><edge source='a' target='b'><data key='k'>{}</data></edge>"
        "</graph></graphml>",
        key, data);
  };
  reads("g.graphml", graphml("attr.name='weight' attr.type='double'", "0x1.4p+1"), "2: a-b=2.5");
  const std::string yed =
      graphml("yfiles.type='edgegraphics'",
              "<y:PolyLineEdge><y:EdgeLabel>12<y:LabelModel/></y:EdgeLabel></y:PolyLineEdge>");
  refuses("g.graphml", yed, ": .*weight_key=label");
  reads("g.graphml", yed, "2: a-b=12", keyed("label"));
}

TEST_F(Read, TheKeySpeltExactlyOutranksOtherCases) {
  reads("g.csv", "source,target,weigHt,weight\na,b,7,2\n", "2: a-b=2", keyed("weight"));
  reads("g.dot", "graph { a -- b [weight=2, weigHt=7] }", "2: a-b=2", keyed("weight"));
  reads("g.dot", "graph { a -- b [weight=2, weigHt=7] }", "2: a-b=7", keyed("weigHt"));
}

TEST_F(Read, FormatsThatAreNotReadAreRefusedByName) {
  refuses("g.txt", "?SNDlib native format; type: network\nNODES (\n a ( 1 2 )\n)\n", ": .*SNDlib");
  refuses("g.xml", "<?xml version='1.0'?><network xmlns='urn:sndlib'/>", ":1: .*SNDlib");
  refuses("g.txt", "<NUMBER OF ZONES> 2\n<END OF METADATA>\n~ init term\n1 2 9 ;\n", ": .*TNTP");
  refuses("g.txt", "Topology: ( 2 Nodes, 1 Edges )\nNodes: ( 2 )\n0 5 5 1\n", ": .*BRITE");
  refuses("g.txt", "3 2\n0 710 42\n1 88 903\n2 512 77\n0 1 31\n1 2 54\n", ": .*Inet");
}

}  // namespace
}  // namespace lockstep::testing
