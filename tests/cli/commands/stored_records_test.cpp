// What earlier releases stored still works.
#include <fmt/format.h>

#include "tests/support/command.hpp"

namespace lockstep::testing {
namespace {

constexpr std::string_view stored_records = LOCKSTEP_SOURCE_DIR "/tests/records/";

std::vector<std::string> stored_runs() {
  std::vector<std::string> runs;
  for (const std::string format : {"format-1", "format-2"}) {
    for (const auto& entry :
         std::filesystem::directory_iterator(std::string(stored_records) + format)) {
      runs.push_back(format / entry.path().filename());
    }
  }
  std::ranges::sort(runs);
  return runs;
}

class StoredRun : public ::testing::TestWithParam<std::string> {};

TEST_P(StoredRun, ReplaysReportsAndResumes) {
  const TempDir dir;
  std::filesystem::copy(std::string(stored_records) + GetParam(), dir / "a");
  const nlohmann::json before = summary_in(dir / "a");
  EXPECT_THAT(call_in(dir, "replay a", 2), ExitsWith(0, "matches"));
  EXPECT_THAT(call_in(dir, "report a"), Succeeds());
  const int status = before.value("valid", nlohmann::json(true)) == true ? 0 : 1;
  EXPECT_THAT(call_in(dir, "run --resume --out a"), ExitsWith(status, "already finished"));

  std::filesystem::remove(dir / "a/summary.json");
  ASSERT_THAT(call_in(dir, "run --resume --out a"), ExitsWith(status, "stored in"));
  for (const char* count : {"digest", "rounds", "messages", "bytes"}) {
    EXPECT_EQ(summary_in(dir / "a")[count], before[count]) << count;
  }
  if (before.contains("scope")) {
    EXPECT_EQ(summary_in(dir / "a")["scope"], before["scope"]);
  }
  EXPECT_THAT(call_in(dir, "replay a"), ExitsWith(0, "matches"));
}

INSTANTIATE_TEST_SUITE_P(All, StoredRun, ::testing::ValuesIn(stored_runs()), [](const auto& run) {
  std::string name = run.param;
  std::ranges::replace_if(
      name, [](char letter) { return letter == '-' || letter == '/'; }, '_');
  return name;
});

class StoredSweep : public ::testing::TestWithParam<const char*> {};

TEST_P(StoredSweep, OpensAndGoesOnWithTheSameDigests) {
  const TempDir dir;
  const std::string stored = std::string(stored_records) + GetParam();
  std::filesystem::copy(stored, dir / "a");
  const auto column = [&](const char* name) {
    const auto table = nlohmann::json::parse(read_file(dir / "a/sweep.json"));
    const auto place = std::find(table["columns"].begin(), table["columns"].end(), name) -
                       table["columns"].begin();
    nlohmann::json cells;
    for (const auto& row : table["rows"]) cells.push_back(row.at(place));
    return cells;
  };
  const nlohmann::json digests = column("digest");
  EXPECT_THAT(call_in(dir, "report a"), Succeeds());
  EXPECT_TRUE(std::filesystem::exists(dir / "a/rounds.svg"));
  EXPECT_THAT(call_in(dir, "replay a --row 3"), ExitsWith(0, "matches row 3"));
  for (int start = 0; start < 2; ++start) {
    EXPECT_THAT(call_in(dir, fmt::format("sweep {}.toml --out a", stored)),
                ExitsWith(0, fmt::format("{} ok", digests.size())));
    EXPECT_EQ(column("digest"), digests);
  }
}

INSTANTIATE_TEST_SUITE_P(All, StoredSweep,
                         ::testing::Values("sweep-format-1", "sweep-format-2", "search-format-2"));

}  // namespace
}  // namespace lockstep::testing
