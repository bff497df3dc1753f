#include "lockstep/graph/io/vertex_matching.hpp"

#include "tests/graph/io/read_fixture.hpp"

namespace lockstep::testing {
namespace {

/// A GML file whose vertices have the ids 0, 1, ... and these labels.
std::string labelled(const std::vector<std::string>& labels) {
  std::string text = "graph [";
  for (std::size_t id = 0; id < labels.size(); ++id)
    text += fmt::format(" node [ id {} label \"{}\" ]", id, labels[id]);
  return text + " ]";
}

class Matching : public Read {
 protected:
  /// Such as "labels: 1 0 ?", with the graph's name for each vertex of the spanner; or the refusal.
  std::string match(std::string_view graph_file, std::string_view spanner_file,
                    MatchBy match_by = MatchBy::automatic) const {
    const NamedGraph graph = load("graph", graph_file);
    const NamedGraph spanner = load("spanner", spanner_file);
    try {
      const VertexMatching matching = match_vertices(graph.names, graph.attributes, spanner.names,
                                                     spanner.attributes, match_by);
      std::string text = matching.by_labels ? "labels:" : "ids:";
      for (const VertexId vertex : matching.graph_vertex)
        text += ' ' + (vertex == VertexMatching::unmatched ? "?" : graph.names.name(vertex));
      return text;
    } catch (const InputError& error) {
      return error.what();
    }
  }
};

TEST_F(Matching, GoesByLabelWhereBothFilesHaveUniqueOnes) {
  const std::string graph = labelled({"Aue", "Ems", "Orb"});
  EXPECT_EQ(match(graph, labelled({"Orb", "Aue", "Ems"})), "labels: 2 0 1");
  EXPECT_EQ(match(graph, labelled({"Ems", "Lahn"})), "labels: 1 ?");
  EXPECT_EQ(match(graph, labelled({"Lahn", "Main"})), "labels: ? ?");
  EXPECT_EQ(match(graph, "*Vertices 2\n1 Orb\n2 Aue\n*Edges\n"), "labels: 2 0");
  EXPECT_EQ(match(graph, labelled({"Orb", "Aue"}), MatchBy::ids), "ids: 0 1");
}

TEST_F(Matching, GoesByWhatMatchesWhereOneFileHasNoLabels) {
  const std::string graph = labelled({"Aue", "Ems", "Orb"});
  EXPECT_EQ(match(graph, "Orb Ems\n"), "labels: 1 2");
  EXPECT_EQ(match(graph, "0 2\n"), "ids: 0 2");
  EXPECT_EQ(match("Aue Ems\n", labelled({"Ems", "Aue"})), "labels: Ems Aue");
  EXPECT_EQ(match("1 2\n", "2 9\n"), "ids: 2 ?");
}

TEST_F(Matching, RepeatedLabelsLeaveTheIdsIfTheyAgree) {
  const std::string graph = labelled({"Aue", "Aue", "Orb"});
  EXPECT_EQ(match(graph, graph), "ids: 0 1 2");
  EXPECT_THAT(match(graph, labelled({"Orb", "Aue", "Aue"})), HasSubstr("ids and labels disagree"));
  EXPECT_THAT(match(graph, "Aue Orb\n"), HasSubstr("several vertices have the label 'Aue'"));
}

TEST_F(Matching, AsksWhereIdsAndLabelsBothMatchAndDisagree) {
  const std::string graph = labelled({"1", "2", "0"});
  EXPECT_THAT(match(graph, "0 1\n"), ContainsRegex("match_by=ids.*match_by=labels"));
  EXPECT_EQ(match(graph, "0 1\n", match_by_named("ids")), "ids: 0 1");
  EXPECT_EQ(match(graph, "0 1\n", match_by_named("labels")), "labels: 2 0");
  EXPECT_THROW(match_by_named("names"), InputError);
}

}  // namespace
}  // namespace lockstep::testing
