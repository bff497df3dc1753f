// Users get their own network back.
#include <fmt/format.h>

#include "tests/support/command.hpp"

namespace lockstep::testing {
namespace {

/// A square of towns with one diagonal, numbered from `first` on.
std::string towns_gml(int first, std::string_view edges) {
  std::string text = "graph [\n";
  for (const char* town : {"Aarau", "Bern", "Chur", "Davos"}) {
    text += fmt::format("node [ id {} label \"{}\" ]\n", first++ % 4, town);
  }
  for (std::size_t at = 0; at < edges.size(); at += 3) {
    text += fmt::format("edge [ source {} target {} ]\n", edges[at], edges[at + 1]);
  }
  return text + "]\n";
}

TEST(Labels, MatchASpannerAndNameItsWitness) {
  const TempDir dir;
  dir.write("g.gml", towns_gml(0, "01 12 23 30 02"));
  const auto verify = [&](const std::string& file, const std::string& content,
                          const std::string& more = "") {
    dir.write(file, content);
    return call_in(dir, fmt::format("verify --graph g.gml --stretch 3 --spanner {} {}", file, more),
                   2);
  };
  const std::string path = "Aarau Bern\nBern Chur\nChur Davos\n";
  EXPECT_THAT(verify("s.txt", path), ExitsWith(0, "\nvalid"));
  EXPECT_THAT(verify("s.txt", "0 1\n1 2\n2 3\n"), ExitsWith(0, "\nvalid"));
  EXPECT_THAT(verify("s.txt", path, "--faults 1"), ExitsWith(1, "(Aarau (0), Chur (2))"));
  // The same numbers stand for other towns.
  const std::string shifted = towns_gml(1, "01 12 23 30 02");
  EXPECT_THAT(verify("s.gml", shifted), ExitsWith(1, "(Bern (1), Davos (3)), which is not in"));
  EXPECT_THAT(verify("s.gml", shifted, "--set match_by=ids"), ExitsWith(0, "\nvalid"));
}

TEST(Labels, CanNameTheVertices) {
  const TempDir dir;
  dir.write("g.gml", towns_gml(0, "01 12"));
  ASSERT_THAT(call_in(dir, "run --graph g.gml --set name_key=label --out a"), Succeeds());
  EXPECT_EQ(read_file(dir / "a/spanner.csv"), "source,target,weight\nAarau,Bern,1\nBern,Chur,1\n");
  for (const std::string spanner : {"a/spanner.csv", "a/spanner.graphml", "g.gml"}) {
    EXPECT_THAT(
        call_in(dir, "verify --graph g.gml --set name_key=label --stretch 1 --spanner " + spanner),
        Succeeds());
  }
}

TEST(Attributes, GoThroughARunItsResumptionAndItsExport) {
  const TempDir dir;
  const std::string graph =
      dir.write("g.csv", "from,to,weight,line\na,b,1,=red\nb,c,1,<blue>\na,c,5,green\n");
  ASSERT_THAT(call_in(dir, "run --graph g.csv --out a", 3),
              ExitsWith(0, "columns taken: source 'from'"));
  const std::string written = read_file(dir / "a/spanner.graphml");
  EXPECT_THAT(written, ::testing::AllOf(::testing::HasSubstr("&#60;blue&#62;"),
                                        ::testing::Not(::testing::HasSubstr("green"))));

  dir.write("g.csv", "from,to,weight,line\na,b,1,pink\nb,c,1,<blue>\na,c,5,green\n");
  EXPECT_THAT(call_in(dir, "run --resume --out a"), ExitsWith(2, "is not what the run"));
  for (const std::string& file : {graph, dir / "a/summary.json", dir / "a/spanner.graphml"})
    std::filesystem::remove(file);
  ASSERT_THAT(call_in(dir, "run --resume --out a"), Succeeds());
  EXPECT_EQ(read_file(dir / "a/spanner.graphml"), written);

  ASSERT_THAT(call_in(dir, "generate --graph a --out s.csv"), Succeeds());
  EXPECT_EQ(read_file(dir / "s.csv"), "source,target,weight,line\na,b,1,'=red\nb,c,1,\"<blue>\"\n");
  EXPECT_THAT(call_in(dir, "generate --graph a --out s.txt"), ExitsWith(0, "'line'"));
  EXPECT_EQ(call_in(dir, "generate --graph a --out s.xlsx").status, 2);
}

TEST(Attributes, AddNoFileWhereThereAreNone) {
  const TempDir dir;
  dir.write("g.txt", "a b 2\nb c 3\n");
  ASSERT_THAT(call_in(dir, "run --graph - --out a < g.txt", 2), ExitsWith(0, "2 of 2 edges"));
  EXPECT_FALSE(std::filesystem::exists(dir / "a/spanner.graphml"));
  EXPECT_FALSE(std::filesystem::exists(dir / "a/attributes.bin"));
}

TEST(EndColumns, AdviceAboutASpannersFileWorksWhenFollowed) {
  const TempDir dir;
  dir.write("g.txt", "a b\nb c\nc a\n");
  dir.write("s.txt", "a pp b\nb pp c\n");
  const std::string verify = "verify --graph g.txt --spanner s.txt --stretch 2 ";
  const std::string advice = "--set spanner_source_key=1 --set spanner_target_key=3";
  EXPECT_THAT(call_in(dir, verify), ExitsWith(2, advice));
  EXPECT_THAT(call_in(dir, verify + advice), ExitsWith(0, "\nvalid"));
}

TEST(EndColumns, AFirstColumnOfEdgeNamesOrYearsIsNotTakenForAnEnd) {
  const TempDir dir;
  for (const bool by_year : {false, true}) {
    std::string rows;
    for (int edge = 0; edge < 12; ++edge) {
      rows += fmt::format("{}{},{},{}\n", by_year ? "199" : "e", by_year ? edge % 3 : edge,
                          edge % 7, (edge + 1 + edge / 7) % 7);
    }
    dir.write("g.csv", rows);
    EXPECT_THAT(call_in(dir, "info --graph g.csv"),
                ExitsWith(2, "source_key=2 --set target_key=3"));
  }
}

}  // namespace
}  // namespace lockstep::testing
