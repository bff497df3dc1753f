#include <fmt/format.h>

#include <sstream>

#include "tests/support/command.hpp"
#include "tests/support/test_data.hpp"

namespace lockstep::testing {
namespace {

using OnRealGraphs = RealData;

std::string real_graph(const std::string& name) { return test_data_dir() / "graphs" / name; }

TEST_F(OnRealGraphs, TheLpBracketsEveryKnownOptimum) {
  std::istringstream table(read_file(test_data_dir() / "lp_values.tsv"));
  int rows = 0;
  for (std::string line; std::getline(table, line);) {
    std::string file;
    int faults = 0;
    double optimum = 0;
    std::istringstream row(line);
    if (!(row >> file >> faults >> optimum)) continue;
    ++rows;
    const auto solve = [&](const std::string& how) {
      return call(fmt::format("lp --json --graph {} --faults {} {}", real_graph(file), faults, how))
          .json();
    };
    const nlohmann::json near = solve("--gap 0.001");
    EXPECT_LE(near["lower_bound"], optimum + 1e-6) << line;
    EXPECT_GE(near["value"], optimum - 1e-6) << line;
    EXPECT_LE(near["value"], 1.001 * near["lower_bound"].get<double>()) << line;
    if (near["paths"] < 2500) {
      EXPECT_NEAR(solve("--solver simplex")["value"], optimum, 1e-6) << line;
    }
    if (double best = 0; row >> best) {
      EXPECT_EQ(solve("--solver integer")["value"], best) << line;
      const TempDir dir;
      call(fmt::format("run --stretch 2 --graph {} --faults {} --out {}", real_graph(file), faults,
                       dir / "a"));
      EXPECT_EQ(summary_in(dir / "a")["spanner"]["edges"], best) << line;
    }
  }
  EXPECT_GT(rows, 0);
}

TEST_F(OnRealGraphs, TheConstructionsAreValid) {
  const TempDir dir;
  for (const auto& [file, arguments] : std::vector<std::pair<std::string, std::string>>{
           {"jazz.graph", "--algorithm ft2-distributed --faults 1"},
           {"celegansneural.gml", "--algorithm ft2-distributed --faults 2"},
           {"facebook_combined.txt", "--algorithm derbel --stretch 5"},
           {"jazz.graph", "--algorithm ft-conversion --faults 2"},
           {"lesmis.graph", "--algorithm ft-conversion --faults 1 --set base=baswana-sen"},
           {"rome99.gr", "--algorithm ft-local-greedy --faults 1"}}) {
    EXPECT_THAT(call(fmt::format("run --force --graph {} {} --out {}", real_graph(file), arguments,
                                 dir / "a"),
                     2),
                ExitsWith(0, "check     valid"));
  }
}

}  // namespace
}  // namespace lockstep::testing
