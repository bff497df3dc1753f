// Does what each refusal says, by reading the flags out of its message.
#include <map>
#include <regex>
#include <set>

#include "tests/graph/io/read_fixture.hpp"

namespace lockstep::testing {
namespace {

void apply_setting(GraphSource& source, const std::string& name, const std::string& value) {
  const std::map<std::string, std::string*> texts = {
      {"source_key", &source.source_key}, {"target_key", &source.target_key},
      {"weight_key", &source.weight_key}, {"name_key", &source.name_key},
      {"x_key", &source.x_key},           {"y_key", &source.y_key},
      {"encoding", &source.encoding}};
  if (texts.contains(name)) {
    *texts.at(name) = value;
  } else if (name == "header") {
    source.header = value == "true" ? Header::present : Header::absent;
  } else if (name == "decimal_mark") {
    source.decimal_mark = value == "point" ? '.' : ',';
  } else if (name == "spelling") {
    source.spelling = value == "exact" ? Spelling::exact : Spelling::loose;
  } else if (name == "matrix_zero") {
    source.matrix_zero = value == "length" ? MatrixZero::length : MatrixZero::no_edge;
  } else if (name == "lengths_from") {
    source.lengths_from = value == "euclidean" ? LengthsFrom::euclidean : LengthsFrom::great_circle;
  } else {
    ASSERT_EQ(name, "drop_incomplete");
    source.drop_incomplete = true;
  }
}

/// The ways to read again that a message offers.
std::vector<GraphSource> offered_sources(const std::string& message, const GraphSource& tried) {
  std::vector<GraphSource> sources;
  const auto for_each_match = [](const std::string& text, const char* pattern, const auto& visit) {
    const std::regex expression(pattern);
    for (std::sregex_iterator match(text.begin(), text.end(), expression), end; match != end;
         ++match)
      visit(*match);
  };
  const auto offer = [&](const char* pattern, const auto& apply) {
    for_each_match(message, pattern, [&](const std::smatch& match) {
      apply(sources.emplace_back(tried), match[1].str());
    });
  };
  using Text = const std::string&;
  offer("--(unweighted)", [](GraphSource& source, Text) { source.unweighted = true; });
  offer("--(un|)directed", [](GraphSource& source, Text prefix) {
    source.direction = prefix.empty() ? Direction::directed : Direction::undirected;
  });
  offer("--format (\\w+)", [](GraphSource& source, Text name) { source.format = name; });
  offer("((--set ('[^']*'|[\\w=-]+) ?)+)", [&](GraphSource& source, Text flags) {
    for_each_match(flags, "(\\w+)=([^']*(?=')|[\\w-]+)",
                   [&](const std::smatch& match) { apply_setting(source, match[1], match[2]); });
  });
  offer("leave out (\\w+_key)", [](GraphSource& source, Text key) {
    apply_setting(source, key, "");
    if (key == "source_key") source.target_key.clear();
  });
  offer("choose among '(\\w+)'", [](GraphSource& source, Text name) { source.name_key = name; });
  return sources;
}

class Advice : public Read {
 protected:
  /// The file is refused. Following the advice, through further refusals, gives each of `readings`
  /// and no other graph.
  void leads_to(std::string_view file, std::string_view content,
                const std::vector<std::string>& readings, const GraphSource& source = {}) const {
    SCOPED_TRACE(content);
    const std::string message = refusal(file, content, source);
    ASSERT_NE(message, "");
    SCOPED_TRACE(message);
    std::set<std::string> graphs;
    follow(file, content, source, graphs, 0);
    EXPECT_THAT(graphs, ::testing::UnorderedElementsAreArray(readings));
  }

  /// The refusal asks for `edit`, which makes `edited` of the file.
  void asks_for(const char* edit, std::string_view content, std::string_view edited,
                std::string_view graph) const {
    SCOPED_TRACE(content);
    EXPECT_THAT(refusal("g.txt", content, {}), HasSubstr(edit));
    EXPECT_EQ(describe(load("g.txt", edited)), graph);
  }

 private:
  void follow(std::string_view file, std::string_view content, const GraphSource& source,
              std::set<std::string>& graphs, int depth) const {
    const std::string message = refusal(file, content, source);
    if (message.empty()) graphs.insert(describe(load(file, content, source)));
    if (depth == 3) return;
    for (const GraphSource& advised : offered_sources(message, source)) {
      if (depth == 0) {
        EXPECT_NE(refusal(file, content, advised), message);
      }
      follow(file, content, advised, graphs, depth + 1);
    }
  }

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
  leads_to("g.csv", "Host A,Port A,Host B,Port B\na,p,b,q\n", {"2: a-b", "2: p-q"});
  leads_to("g.csv", "shop,seller,buyer\nx,a,b\nx,b,c\ny,c,a\n",
           {"3: a-b a-c b-c", "5: a-b a-c b-c buyer-seller"});
  leads_to("g.csv", "user,item\nann,1\nbob,1\n", {"3: 1-ann 1-bob"});
  leads_to("g.txt", "a pp b\nb pp c\n", {"3: a-b b-c"});
  leads_to("g.txt", "1 -> 2\n2 -> 3\n", {"3: 1-2 2-3", "3: 1-->=2 2-->=3"});
  leads_to("g.dat", "R7,p,10,q,11,320\nR7,q,11,r,12,320\n",
           {"3: p-q q-r", "3: p-q=11 q-r=12", "3: p-q=320 q-r=320", "3: 10-11=320 11-12=320"});
  leads_to("g.dot", "graph { a -- b }", {"2: a-b"}, with_ends("1", "2"));
  leads_to("g.json", "[[0, 3, 5], [1, 0, 4], [5, 4, 0]]", {"5: 0-1=4 0-3=5 4-5=0"});
}

TEST_F(Advice, OnTheFirstRow) {
  leads_to("g.csv", "who,whom\nann,bob\nbob,cy\n",
           {"3: ann-bob bob-cy", "5: ann-bob bob-cy who-whom"});
  leads_to("g.csv", "0,1,2\n1,2,3\n2,3,4\n", {"3: 1-2=3 2-3=4", "4: 0-1=2 1-2=3 2-3=4"});
  leads_to("g.txt", "4 2\n1 2\n2 3\n", {"3: 1-2 2-3", "4: 1-2 2-3 2-4"});
  leads_to("g.txt", "a b\nfrom to\nb c\n", {"2: b-c", "5: a-b b-c from-to"});
}

TEST_F(Advice, OnTheFormat) {
  leads_to("g.txt", "0 1 2\n1 0 3\n2 3 0\n",
           {"3: 1-2=1 1-3=2 2-3=3", "4: 0-1=2 2-3=0", "4: 0>1=2 1>0=3 2>3=0"});
  leads_to("g.txt", "1 2\n2 3 4\n3 4 5 6\n4 7\n", {"7: 1-2 2-3 2-4 3-4 3-5 3-6 4-7"});
  leads_to("g.txt", "a: b c\nb: d\nc: e\n", {"5: a-b a-c b-d c-e"});
  leads_to("g.sif", "a b\nb c\n", {"3: a-b b-c"});
  leads_to("g.graph", "1 2 7\n2 3 8\n", {"3: 1-2=7 2-3=8"});
}

TEST_F(Advice, OnMatrices) {
  leads_to("g.csv", "Aue,0,,\nBode,3,0,\nCher,4,5,0\n", {"3: Aue-Bode=3 Aue-Cher=4 Bode-Cher=5"});
  leads_to("g.txt", "4\n-1 8 -1 6\n8 -1 2 -1\n-1 2 -1 -1\n6 -1 -1 -1\n", {"4: 1-2=8 1-4=6 2-3=2"});
  leads_to("g.csv", ",a,b,c\na,0,0,5\nb,0,0,5\nc,5,5,0\n",
           {"3: a-b=0 a-c=5 b-c=5", "3: a-c=5 b-c=5"});
  leads_to("g.csv", ",a,b,c\na,0,1,0\nb,0,0,1\nc,0,0,0\n", {"3: a>b b>c", "3: a-b b-c"});
}

TEST_F(Advice, OnPoints) {
  leads_to("g.csv", "x,y\n1,2\n4,6\n", {"2: 1-2=5", "4: 1-2 4-6"});
  leads_to("g.txt", "p 0.5 0\nq 3.5 4\n", {"2: p-q=5"});
  leads_to("g.csv", "id,x,y\np,0.5,60\nq,0.5,61\n", {"2: p-q=1", "2: p-q=111.19508"});
  leads_to("g.csv", "WKT,name\nPOINT (0.5 60),p\nPOINT (0.5 61),q\n",
           {"2: p-q=1", "2: p-q=111.19508"});
  leads_to("g.csv", "id,home_lat,home_lon,work_lat,work_lon\np,0,0,0,0\nq,1,0,2,0\n",
           {"2: p-q=111.19508", "2: p-q=222.39016"});
  leads_to("g.csv", "site,x,y\np,0,0\nq,3,4\nr,,\nTotal,3,4\n", {"2: p-q=5"});
  leads_to("g.dot", "graph { a [x=0, y=0]; c [x=3, y=4]; a -- b -- c -- a }", {"2: a-c=5"},
           {.lengths_from = LengthsFrom::euclidean});
}

TEST_F(Advice, OnDirection) {
  leads_to("g.csv", "from,to,km\na,b,3\nb,a,4\n", {"2: a>b=3 b>a=4", "2: a-b=3"});
  leads_to("g.txt", "1 2 3\n2 3 1\n2 1 4\n", {"3: 1>2=3 2>1=4 2>3=1", "3: 1-2=3 2-3=1"});
  leads_to("g.json", R"([{"from": 1, "to": 2, "km": 3}, {"from": 2, "to": 1, "km": 4}])",
           {"2: 1>2=3 2>1=4", "2: 1-2=3"});
  leads_to("g.csv", "u,v,oneway\n1,2,yes\n2,3,no\n3,1,-1\n",
           {"3: 1>2 1>3 2>3 3>2", "3: 1-2 1-3 2-3"});
  leads_to("g.csv", "Source,Target,Type\n1,2,Directed\n", {"2: 1>2", "2: 1-2"});
  leads_to("out.k", "% asym unweighted\n2 1\n", {"2: 2>1", "2: 1-2"});
  leads_to("g.mtx", "2 2 1\n1 2\n", {"2: 1>2", "2: 1-2"});
  leads_to("g.stp", "SECTION Graph\nNodes 3\nE 1 2 1\nA 2 3 1\nEND\n",
           {"3: 1>2=1 2>1=1 2>3=1", "3: 1-2=1 2-3=1"});
}

TEST_F(Advice, OnWeights) {
  const std::vector<std::string> either{"2: a-b=3", "2: a-b=4", "2: a-b"};
  leads_to("g.csv", "from,to,Time (s),length\na,b,3,4\n", either);
  leads_to("g.csv", "from,to,weight,distance\na,b,3,4\n", either);
  leads_to("g.csv", "from,to,cost,Strecke\na,b,3,4\n", either);
  leads_to("g.txt", "a b 3 4\n", either);
  leads_to("g.dot", "graph { a -- b [delay=3, length=4] }", either);
  leads_to("g.dot", "graph { a -- b [label=3] }", {"2: a-b=3", "2: a-b"});
  leads_to("g.csv", "from,to,time\na,b,1712345678\n", {"2: a-b=1712345678", "2: a-b"});
  leads_to("g.txt", "1 2 1712345678\n", {"2: 1-2=1712345678", "2: 1-2"});
  leads_to("g.txt", "a b 1,250\n", {"2: a-b=1.25", "2: a-b=1250"});
  leads_to("g.csv", "a;b;1.250\n", {"2: a-b=1.25", "2: a-b=1250"});
  leads_to("g.txt", "a b {}\nb c {oops\n", {"3: a-b b-c"});
  leads_to("g.col", "p edge 3 2\ne 1 2\ne 2 3 5\n", {"3: 1-2 2-3"});
  leads_to("g.mtx", "%%MatrixMarket matrix coordinate complex symmetric\n2 2 1\n2 1 1 1\n",
           {"2: 1-2"});
  leads_to("g.sif", "a pp b\n", {"2: a-b"}, keyed("km"));
}

TEST_F(Advice, OnWhatIsMissing) {
  leads_to("g.csv", "from,to,km\na,b,1\nb,NA,2\nTotal,,3\n", {"2: a-b=1"});
  leads_to("g.txt", "a b 1\nb c\n", {"2: a-b=1", "3: a-b b-c"});
  const std::vector<std::string> either{"3: a-b=1", "3: a-b b-c"};
  leads_to("g.csv", "from,to,km,road\na,b,1,x\nb,c,,y\n", either);
  leads_to("g.txt", "a b {'weight': 1}\nb c {}\n", either);
  leads_to("g.dot", "graph { b -- c; a -- b [length=1] }", either);
  leads_to("g.json", R"([{"from": "a", "to": "b", "km": 1}, {"from": "b", "to": "c", "km": null}])",
           either);
  leads_to("g.gml",
           R"(graph [ edge [ source "a" target "b" value 1 ] edge [ source "b" target "c" ] ])",
           either);
  leads_to("g.graphml",
           "<graphml><graph><edge source='a' target='b' dist='1'/><edge source='b' "
           "target='c'/></graph></graphml>",
           either);
}

TEST_F(Advice, OnNames) {
  leads_to("g.dot", "graph { a [label=x, code=p]; b [label=x, code=q]; a -- b }",
           {"2: p-q", "2: a-b"}, {.name_key = "label"});
  leads_to("g.csv", "from,to\nZürich,a\nZÜRICH,b\n",
           {"3: Zürich-a Zürich-b", "4: ZÜRICH-b Zürich-a"});
  leads_to("g.txt", "1 7\n2 007\n", {"3: 1-7 2-7", "4: 1-7 2-007"});
}

TEST_F(Advice, OnTheEncoding) {
  using namespace std::string_literals;
  leads_to("g.txt", "Z\xFCrich \x80\n", {"2: Zürich-€"});
  leads_to("g.txt",
           "\xFF\xFE"
           "a\0 \0\xE9\0\r\0\n\0"s,
           {"2: a-é"});
}

TEST_F(Advice, OnEditingTheFile) {
  asks_for("in quotes", "Bad Ems Aue 3\nAue Bad Orb 4\n", "\"Bad Ems\" Aue 3\nAue \"Bad Orb\" 4\n",
           "3: Aue-Bad Ems=3 Aue-Bad Orb=4");
  asks_for("in quotes", "Aue Ems\nEms Orb\nBad Orb Lahn\n", "Aue Ems\nEms Orb\n\"Bad Orb\" Lahn\n",
           "5: Aue-Ems Bad Orb-Lahn Ems-Orb");
  asks_for("in quotes", "from,to\na,b,c\n", "from,to\na,\"b,c\"\n", "2: a-b,c");
  asks_for("in quotes", "from,to\nZA,NA\n", "from,to\nZA,\"NA\"\n", "2: NA-ZA");
  asks_for("in quotes", "from,to\na,b\n#tag,b\n", "from,to\na,b\n\"#tag\",b\n", "3: #tag-b a-b");
  asks_for("write a quote twice", "from,to\n\"a\"b\",c\n", "from,to\n\"a\"\"b\",c\n", "2: a\"b-c");
}

}  // namespace
}  // namespace lockstep::testing
