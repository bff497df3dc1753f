// Whatever is written reads back the same.
#include "lockstep/graph/io/write.hpp"

#include <gmock/gmock.h>

#include <cstdio>
#include <set>

#include "lockstep/graph/io/csv.hpp"
#include "lockstep/graph/io/format.hpp"
#include "lockstep/graph/io/output_file.hpp"
#include "lockstep/graph/load/load_graph.hpp"
#include "lockstep/support/error.hpp"
#include "lockstep/support/random.hpp"
#include "tests/support/temp_dir.hpp"

namespace lockstep::testing {
namespace {

using ::testing::ElementsAre;
using ::testing::HasSubstr;
using ::testing::ThrowsMessage;

/// Names made of separators, markup, formulas and the words that the readers look for.
std::string awkward_name(RandomStream& random) {
  static const std::vector<std::string> pieces = {"0",      "1",     "2",
                                                  "7",      "007",   "-3",
                                                  "1.5",    "nan",   "18446744073709551616",
                                                  "a",      "b",     "u",
                                                  "v",      "p",     "c",
                                                  "node1",  "node2", "source",
                                                  "target", "from",  "to",
                                                  "weight", "graph", "digraph",
                                                  "node",   "sep=",  "*Vertices",
                                                  "<?xml",  "é",     "日本",
                                                  "\u00a0", " ",     "\t",
                                                  "\n",     ",",     ";",
                                                  "|",      "\"",    "'",
                                                  "\\n",    "#",     "%",
                                                  "//",     "/*",    "=",
                                                  "+",      "-",     "@",
                                                  "<",      ">",     "&amp;",
                                                  "[",      "{",     "}",
                                                  "--",     ":"};
  const auto piece = [&] { return pieces[random.below(pieces.size())]; };
  std::string name = piece();
  while (random.chance(0.3)) name += piece();
  return name;
}

VertexNames names_from(const std::set<std::string>& all) {
  std::vector<std::string_view> sorted(all.begin(), all.end());
  std::sort(sorted.begin(), sorted.end(), detail::name_precedes);
  std::vector<std::uint64_t> numbers;
  std::vector<std::string_view> texts;
  for (const std::string_view name : sorted) {
    if (const auto number = detail::name_as_number(name)) {
      numbers.push_back(*number);
    } else {
      texts.push_back(name);
    }
  }
  return VertexNames::from_sorted(numbers, texts);
}

VertexNames random_names(RandomStream& random) {
  const auto count = static_cast<VertexId>(2 + random.below(6));
  if (random.chance(0.2)) return VertexNames::numbered(count, random.below(2));
  std::set<std::string> names;
  while (names.size() < count) names.insert(awkward_name(random));
  return names_from(names);
}

double random_weight(RandomStream& random) {
  constexpr double special[] = {0, 1, 2, -3, 1.234, 1e-300, 1.5e300, 1e15, 1.0 / 3};
  return random.chance(0.7) ? special[random.below(std::size(special))] : random.uniform();
}

class RoundTrip : public ::testing::TestWithParam<std::string> {};

TEST_P(RoundTrip, GivesTheSameGraphAndNames) {
  const std::string& extension = GetParam();
  const bool metis = extension.starts_with("graph.");
  const bool table = !metis && detail::is_edge_table(detail::format_named(extension));
  const TempDir folder;
  const std::string path = folder / ("g." + extension);
  for (std::uint64_t seed = 0; seed < 1000; ++seed) {
    RandomStream random(seed, extension);
    VertexNames names = random_names(random);
    if (metis) names = VertexNames::numbered(names.size(), 1);
    const GraphShape shape{names.size(), !metis && random.chance(0.5), random.chance(0.5)};
    std::vector<WeightedEdge> edges;
    for (VertexId source = 0; source < shape.vertices; ++source) {
      if (source > 0 && !table && random.chance(0.4))
        continue;  // Tables hold no isolated vertices.
      const auto target =
          static_cast<VertexId>((source + 1 + random.below(shape.vertices - 1)) % shape.vertices);
      edges.push_back({source, target,
                       metis ? static_cast<double>(1 + random.below(9)) : random_weight(random)});
    }
    const Graph graph(shape, edges);

    write_graph_file(path, graph, names);
    SCOPED_TRACE(read_file(path));
    const NamedGraph back = load_named_graph(
        {.spec = path,
         .direction = table && shape.directed ? Direction::directed : Direction::as_given,
         .spelling = Spelling::exact});
    ASSERT_TRUE(back.graph == graph);
    ASSERT_TRUE(back.names == names);
  }
}

INSTANTIATE_TEST_SUITE_P(Formats, RoundTrip,
                         ::testing::Values("txt", "csv", "tsv", "graphml", "gexf", "gml", "json",
                                           "dot", "graph.gz"),
                         [](const auto& format) {
                           return format.param.substr(0, format.param.find('.'));
                         });

TEST(Write, FormulasStayText) {
  const auto field = [](std::string_view text) {
    std::string out;
    append_csv_field(out, text);
    return out;
  };
  EXPECT_EQ(field("=A1"), "'=A1");
  EXPECT_EQ(field("-1+2"), "'-1+2");
  EXPECT_EQ(field("@f(1,2)"), "\"'@f(1,2)\"");
  EXPECT_EQ(field("'+x"), "''+x");
  EXPECT_EQ(field("-12"), "-12");
  EXPECT_EQ(field("O'Hare"), "O'Hare");
}

TEST(Write, SaysWhatAFormatCannotHoldAndKeepsTheOldFile) {
  const TempDir folder;
  const auto refuses = [&](std::string_view file, const Graph& graph, const VertexNames& names,
                           const char* cause) {
    const std::string path = folder.write(file, "old");
    EXPECT_THAT([&] { write_graph_file(path, graph, names); },
                ThrowsMessage<InputError>(HasSubstr(cause)));
    EXPECT_EQ(read_file(path), "old");
    std::filesystem::remove(path);
    EXPECT_TRUE(std::filesystem::is_empty(folder / ""));
  };
  const VertexNames names = VertexNames::numbered(3);
  const Graph arc({3, true, false}, {{0, 1}});
  const Graph half({3, false, true}, {{0, 1, 0.5}});
  refuses("g.graph", arc, names, "--undirected");
  refuses("g.graph", half, names, "whole weights");
  refuses("g.dot", arc, names_from({"a", "b", "c\\"}), "backslash");
  refuses("g.net", arc, names, "not written");
  EXPECT_THAT(write_graph_file(folder / "g.txt", arc, names), ElementsAre(HasSubstr("isolated")));
  for (const char* file : {"g.txt", "g.csv", "g.tsv"}) {
    write_graph_file(folder / file, arc, names);
    EXPECT_THAT([&] { load_graph({folder / file}); },
                ThrowsMessage<InputError>(HasSubstr("--directed")));
  }
  EXPECT_THAT(write_graph_file(folder / "g", Graph({3}, {}), names, "metis"),
              ElementsAre(HasSubstr("no names")));
  EXPECT_THAT([&] { write_graph_file(folder / "no/g.txt", arc, names); },
              ThrowsMessage<InputError>(HasSubstr("cannot write")));
}

TEST(Write, RefusesTheExtensionsOfOtherFormats) {
  for (const char* file : {"o.net", "o.mtx", "o.sif", "o.g6", "o.lgl", "o.xlsx", "o.cyjs", "o.kml",
                           "o.roads", "o.stp.gz"}) {
    EXPECT_THAT([&] { require_writable_format(file); },
                ThrowsMessage<InputError>(HasSubstr("not written")))
        << file;
  }
  for (const char* file : {"o.csv.bz2", "o.zip", "o.tar.gz"}) {
    EXPECT_THAT([&] { require_writable_format(file); },
                ThrowsMessage<InputError>(HasSubstr("only .gz")))
        << file;
  }
  EXPECT_NO_THROW(require_writable_format("a.b/roads"));
  EXPECT_NO_THROW(require_writable_format("o.net", "edgelist"));
}

TEST(Write, AddsToRedirectedOutput) {
  const TempDir folder;
  const std::string path = folder.write("log", "before\n");
  std::FILE* log = std::fopen(path.c_str(), "a");
  ASSERT_NE(log, nullptr);
  write_graph_file("/dev/fd/" + std::to_string(fileno(log)), Graph({2}, {{0, 1}}),
                   VertexNames::numbered(2));
  std::fclose(log);
  EXPECT_EQ(read_file(path), "before\n0 1\n");
}

TEST(Gzip, IsRefusedWhenCutShortDamagedOrOverblown) {
  const TempDir folder;
  const auto refuses = [](const std::string& path, const char* cause) {
    EXPECT_THAT([&] { load_graph({path}); }, ThrowsMessage<InputError>(HasSubstr(cause)));
  };
  const NamedGraph grid = load_named_graph({"grid:rows=30,cols=30"});
  write_graph_file(folder / "g.txt.gz", grid.graph, grid.names);
  std::string bytes = read_file(folder / "g.txt.gz");
  EXPECT_TRUE(load_graph({folder.write("renamed", bytes)}) == grid.graph);
  refuses(folder.write("short.gz", bytes.substr(0, bytes.size() - 3)), "cut short");
  bytes[bytes.size() - 6] ^= 1;
  refuses(folder.write("flipped.gz", bytes), "damaged");

  detail::OutputFile padded(folder / "padded.gz");
  padded.text() += "1 2\n";
  for (int line = 0; line < 40'000; ++line) padded.text().append(1000, '#') += '\n';
  padded.commit();
  refuses(folder / "padded.gz", "expands to more than");
}

TEST(VertexNames, FindInvertsNameAndSerializingKeepsAll) {
  for (std::uint64_t seed = 0; seed < 300; ++seed) {
    RandomStream random(seed, "names");
    const VertexNames names = random_names(random);
    for (VertexId vertex = 0; vertex < names.size(); ++vertex)
      EXPECT_EQ(names.find(names.name(vertex)), vertex);
    for (const char* absent : {"8", "08", "absent", ""})
      EXPECT_EQ(names.find(absent), std::nullopt);
    const std::string bytes = names.serialize();
    EXPECT_TRUE(VertexNames::deserialize(bytes) == names);
    EXPECT_THROW(VertexNames::deserialize(bytes.substr(0, random.below(bytes.size()))), InputError);
    EXPECT_THROW(VertexNames::deserialize(bytes + "x"), InputError);
  }
}

// Run records hold these bytes.
TEST(VertexNames, SerialFormIsStable) {
  using namespace std::string_literals;
  EXPECT_EQ(VertexNames::numbered(1'000'000, 1).serialize(), "\1\xC0\x84\x3D\1\0\0"s);
  EXPECT_EQ(names_from({"10", "3", "x"}).serialize(), "\1\2\3\1\7\1\1x");
  EXPECT_THROW(VertexNames::deserialize("\1\0\0\0\2\1y\1x"s), InputError);
}

}  // namespace
}  // namespace lockstep::testing
