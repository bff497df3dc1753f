#include <fmt/format.h>

#include "tests/support/command.hpp"

namespace lockstep::testing {
namespace {

namespace fs = std::filesystem;

class Replay : public ::testing::Test {
 protected:
  /// Makes a run, and then moves it and deletes its input.
  void record(int ranks) {
    ASSERT_THAT(call("generate --graph rgg:n=70,degree=9 --out " + dir / "g.graph"), Succeeds());
    ASSERT_THAT(call(fmt::format("run --graph {} --algorithm ft2-distributed --faults 1 --set "
                                 "iterations=30 --set schedule=parallel --out {}",
                                 dir / "g.graph", dir / "made"),
                     ranks),
                Succeeds());
    fs::remove(dir / "g.graph");
    fs::rename(dir / "made", dir / "moved");
  }

  Finished replay_with(const std::string& file, const std::function<void(std::string&)>& edit) {
    const std::string path = dir / ("moved/" + file);
    const std::string original = read_file(path);
    std::string edited = original;
    edit(edited);
    edited.empty() ? void(fs::remove(path)) : write_file(path, edited);
    Finished finished = call("replay " + dir / "moved");
    write_file(path, original);
    return finished;
  }

  static std::function<void(std::string&)> replace(const std::string& from, const std::string& to) {
    return [=](std::string& text) { text.replace(text.find(from), from.size(), to); };
  }

  TempDir dir;
};

TEST_F(Replay, ARunMadeAtEightRanksReplaysOnFewer) {
  record(8);
  for (const int ranks : {1, 2, 3}) {
    EXPECT_THAT(call("replay " + dir / "moved", ranks), ExitsWith(0, "matches"));
  }
  EXPECT_THAT(call("replay --recompute " + dir / "moved"), ExitsWith(0, "matches"));
}

TEST_F(Replay, CatchesEveryEdit) {
  record(1);
  const auto drop_last_line = [](std::string& text) {
    text.resize(text.rfind('\n', text.size() - 2) + 1);
  };
  const auto flip_a_bit = [](std::string& text) { text[text.size() / 2] ^= 1; };
  const auto remove = [](std::string& text) { text.clear(); };
  EXPECT_THAT(replay_with("spanner.csv", drop_last_line), ExitsWith(1, "spanner.csv line"));
  EXPECT_THAT(replay_with("rounds.csv", replace("\n3,decompose,", "\n3,decompose,1")),
              ExitsWith(1, "round 3, phase decompose"));
  EXPECT_THAT(replay_with("rounds.csv", drop_last_line), ExitsWith(1, "phase round"));
  EXPECT_THAT(replay_with("config.toml", replace("seed = 1", "seed = 2")),
              ExitsWith(1, "round 1, phase neighbours"));
  EXPECT_THAT(replay_with("config.toml", replace("faults = 1", "faults = 2")),
              ExitsWith(1, "no result in jobs.bin"));
  EXPECT_THAT(replay_with("summary.json", replace("\"rounds\": ", "\"rounds\": 1")),
              ExitsWith(1, "at /rounds"));
  EXPECT_THAT(replay_with("jobs.bin", flip_a_bit), ExitsWith(2, "jobs.bin is damaged"));
  EXPECT_THAT(replay_with("graph.bin", flip_a_bit), ExitsWith(2, "graph.bin is damaged"));
  EXPECT_THAT(replay_with("summary.json", drop_last_line), ExitsWith(2, "summary.json is damaged"));
  const std::string nested = std::string(200'000, '[') + std::string(200'000, ']');
  EXPECT_THAT(replay_with("summary.json", replace("\"notes\": []", "\"notes\": " + nested)),
              ExitsWith(2, "nested too deeply"));
  EXPECT_THAT(replay_with("summary.json", remove), ExitsWith(2, "--resume"));
  EXPECT_THAT(replay_with("spanner.csv", remove), ExitsWith(2, "spanner.csv is missing"));
  EXPECT_THAT(replay_with("summary.json", replace("\"format_version\": ", "\"format_version\": 9")),
              ExitsWith(2, "newer"));
}

TEST_F(Replay, TakesTablesThatASpreadsheetHasSavedAgain) {
  record(1);
  for (const std::string name : {"spanner.csv", "rounds.csv", "vertices.csv", "senders.csv"}) {
    std::string saved = "\xef\xbb\xbf";
    for (const char letter : read_file(dir / ("moved/" + name)))
      saved += letter == '\n' ? "\r\n" : std::string(1, letter);
    write_file(dir / ("moved/" + name), saved);
  }
  EXPECT_THAT(call("replay " + dir / "moved"), ExitsWith(0, "matches"));
  EXPECT_THAT(call("report " + dir / "moved"), Succeeds());
  EXPECT_THAT(replay_with("spanner.csv", replace("weight", "weight\u200b")),
              ExitsWith(1, R"(recorded: "source,target,weight\u200b")"));
}

TEST_F(Replay, TracesOneVertexInWords) {
  record(1);
  const Finished traced = call("replay --vertex 70 " + dir / "moved");
  EXPECT_THAT(traced, ExitsWith(0, "round 1 (neighbours)\n  sent to "));
  for (const char* words :
       {"id=70", "received from", "copy 3: centre=", "record=<of 70 (ID ", "values=["}) {
    EXPECT_THAT(traced.out, ::testing::HasSubstr(words));
  }
  EXPECT_EQ(call("replay --vertex 70 " + dir / "moved", 3).out, traced.out);
  EXPECT_THAT(call("replay --vertex 0 " + dir / "moved"), ExitsWith(2, "no vertex named '0'"));
}

TEST(History, ShowsIdsBesideNamesWhereTheyDiffer) {
  const TempDir dir;
  const auto history = [&](const std::string& ids, const std::string& more = "") {
    EXPECT_THAT(
        call_in(dir, "run --graph path:n=9 --algorithm flood --force --out a --set ids=" + ids),
        Succeeds());
    return call_in(dir, "replay a --vertex 1" + more, 2);
  };
  for (const char* more : {"", " --cone"}) {
    const Finished reversed = history("reversed", more);
    EXPECT_THAT(reversed, ExitsWith(0, "vertex 1 (ID 7)\n"));
    EXPECT_THAT(reversed, ExitsWith(0, "received from 0 (ID 8), 1 bytes: news_from=0 (ID 8)\n"));
  }
  EXPECT_THAT(history("names").out, ::testing::Not(::testing::HasSubstr("ID")));
}

}  // namespace
}  // namespace lockstep::testing
