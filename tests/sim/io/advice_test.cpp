// Does what each refusal says, by reading the flags out of its message.
#include <regex>

#include "tests/sim/io/read_fixture.hpp"

namespace lockstep::testing {
namespace {

std::vector<std::string> matches_in(const std::string& text, const std::regex& pattern) {
  std::vector<std::string> found;
  for (std::sregex_iterator match(text.begin(), text.end(), pattern), end; match != end; ++match)
    found.push_back((*match)[1]);
  return found;
}

/// The ways to read again that a message offers. NAME stands for each name that it quotes.
std::vector<GraphSource> offered_sources(const std::string& message, const GraphSource& tried) {
  std::vector<GraphSource> sources;
  const auto offer = [&](const char* pattern, const auto& apply) {
    for (const std::string& value : matches_in(message, std::regex(pattern)))
      apply(sources.emplace_back(tried), value);
  };
  using Text = const std::string&;
  offer("--(unweighted)", [](GraphSource& source, Text) { source.unweighted = true; });
  offer("--(un|)directed", [](GraphSource& source, Text prefix) {
    source.direction = prefix.empty() ? Direction::directed : Direction::undirected;
  });
  offer("--format (\\w+)", [](GraphSource& source, Text name) { source.format = name; });
  offer("--set source_key=(\\w+ --set target_key=\\w+)", [](GraphSource& source, Text keys) {
    source.source_key = keys.substr(0, keys.find(' '));
    source.target_key = keys.substr(keys.find('=') + 1);
  });
  offer("leave out (\\w+)", [](GraphSource& source, Text key) {
    if (key == "weight_key") source.weight_key.clear();
    if (key == "name_key") source.name_key.clear();
    if (key == "source_key") source.source_key = source.target_key = "";
  });
  if (message.find("weight_key=NAME") != message.npos)
    offer("'(\\w+)'", [](GraphSource& source, Text name) { source.weight_key = name; });
  offer("choose among '(\\w+)'", [](GraphSource& source, Text name) { source.name_key = name; });
  return sources;
}

class Advice : public Read {
 protected:
  /// The file is refused. Some advice leads to the first of `readings`, and all other advice to
  /// one of them or to a different refusal.
  void leads_to(std::string_view file, std::string_view content,
                const std::vector<std::string>& readings, const GraphSource& source = {}) const {
    SCOPED_TRACE(content);
    const std::string message = refusal(file, content, source);
    ASSERT_NE(message, "");
    SCOPED_TRACE(message);
    std::vector<std::string> graphs;
    for (const GraphSource& advised : offered_sources(message, source)) {
      const std::string again = refusal(file, content, advised);
      EXPECT_NE(again, message);
      if (again.empty()) graphs.push_back(describe(load(file, content, advised)));
    }
    EXPECT_THAT(graphs, ::testing::Contains(readings[0]));
    EXPECT_THAT(graphs, ::testing::Each(::testing::AnyOfArray(readings)));
  }

  /// The refusal asks for `edit`, which makes `edited` of the file. No flag that it offers gives a
  /// graph.
  void asks_for(const char* edit, std::string_view content, std::string_view edited,
                std::string_view graph) const {
    SCOPED_TRACE(content);
    const std::string message = refusal("g.txt", content, {});
    EXPECT_THAT(message, HasSubstr(edit));
    for (const GraphSource& advised : offered_sources(message, {}))
      EXPECT_NE(refusal("g.txt", content, advised), "") << message;
    EXPECT_EQ(describe(load("g.txt", edited)), graph);
  }

 private:
  /// Empty if the file is read.
  std::string refusal(std::string_view file, std::string_view content,
                      const GraphSource& source) const {
    try {
      load(file, content, source);
      return "";
    } catch (const InputError& error) {
      return error.what();
    }
  }
};

TEST_F(Advice, OnTheEnds) {
  leads_to("g.csv", "from,to,source,target\na,b,x,y\nb,c,z,x\n", {"3: a-b b-c", "3: x-y x-z"});
  leads_to("g.csv", "year,seller,buyer\n1999,a,b\n1999,b,c\n1999,c,a\n",
           {"3: a-b a-c b-c", "4: 1999-a 1999-b 1999-c"});
  leads_to("g.csv", "0,0,1\n1,0,2\n2,1,2\n3,2,3\n", {"4: 0-1 0-2 1-2 2-3", "4: 0-1=2 1-2=2 2-3=3"});
  leads_to("g.txt", "a pp b\nb pp c\n", {"3: a-b b-c", "3: a-pp b-pp"});
  leads_to("g.txt", "1 -> 2\n", {"2: 1-2"});
  leads_to("g.txt", "a x friend\nb y rival\n", {"4: a-x b-y"});
  leads_to("g.csv", "1,0,1,1\n0,1,1,1\n1,1,0,0\n", {"2: 0-1=1"});
  leads_to("g.dot", "graph { a -- b }", {"2: a-b"}, with_ends("1", "2"));
}

TEST_F(Advice, OnTheFormat) {
  leads_to("g.txt", "0 1 2\n1 0 3\n2 3 0\n", {"3: 1-2=1 1-3=2 2-3=3", "4: 0-1=2 2-3=0"});
  leads_to("g.txt", "1 2\n2 3 4\n3 4 5 6\n4 7\n", {"7: 1-2 2-3 2-4 3-4 3-5 3-6 4-7"});
  leads_to("g.txt", "a: b c\nb: d\nc: e\n", {"5: a-b a-c b-d c-e"});
  leads_to("g.sif", "a b\nb c\n", {"3: a-b b-c"});
  leads_to("g.graph", "1 2 7\n2 3 8\n", {"3: 1-2=7 2-3=8"});
  leads_to("g.stp", "SECTION Graph\nNodes 3\nE 1 2 1\nA 2 3 1\nEND\n",
           {"3: 1>2=1 2>1=1 2>3=1", "3: 1-2=1 2-3=1"});
}

TEST_F(Advice, OnWeights) {
  const std::vector<std::string> either{"2: a-b=3", "2: a-b=4", "2: a-b"};
  leads_to("g.csv", "from,to,cost,length\na,b,3,4\n", either);
  leads_to("g.dot", "graph { a -- b [cost=3, length=4] }", either);
  for (const char* content : {"a b 1\nb c\n", "a b 1\nb c nan\n", "a b 7\nb c 1,250\n",
                              "a b\nb c 2\n", "a b red\nb c blue\n", "a b {}\nb c {oops\n"}) {
    leads_to("g.txt", content, {"3: a-b b-c", "4: 2-b a-b b-c"});
  }
  leads_to("g.col", "p edge 3 2\ne 1 2\ne 2 3 5\n", {"3: 1-2 2-3"});
  leads_to("g.mtx", "%%MatrixMarket matrix coordinate complex symmetric\n2 2 1\n2 1 1 1\n",
           {"2: 1-2"});
  leads_to("g.sif", "a pp b\n", {"2: a-b"}, keyed("km"));
}

TEST_F(Advice, OnNames) {
  leads_to("g.dot", "graph { a [label=x, code=p]; b [label=x, code=q]; a -- b }",
           {"2: p-q", "2: a-b"}, {.name_key = "label"});
}

TEST_F(Advice, OnEditingTheFile) {
  asks_for("in quotes", "Bad Ems Aue 3\nAue Bad Orb 4\n", "\"Bad Ems\" Aue 3\nAue \"Bad Orb\" 4\n",
           "3: Aue-Bad Ems=3 Aue-Bad Orb=4");
  asks_for("in quotes", "Aue Ems\nEms Orb\nBad Orb Lahn\n", "Aue Ems\nEms Orb\n\"Bad Orb\" Lahn\n",
           "5: Aue-Ems Bad Orb-Lahn Ems-Orb");
  asks_for("in quotes", "from,to\na,b,c\n", "from,to\na,\"b,c\"\n", "2: a-b,c");
  asks_for("write a quote twice", "from,to\n\"a\"b\",c\n", "from,to\n\"a\"\"b\",c\n", "2: a\"b-c");
}

}  // namespace
}  // namespace lockstep::testing
