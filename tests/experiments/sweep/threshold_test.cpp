#include <gmock/gmock.h>

#include <functional>

#include "lockstep/experiments/sweep/threshold.hpp"

namespace lockstep::experiments::detail {
namespace {

ThresholdSearch searched(std::size_t candidates, const std::function<bool(std::size_t)>& succeeds) {
  ThresholdSearch search(candidates, 0.9);
  for (auto wanted = search.wanted(); !wanted.empty(); wanted = search.wanted()) {
    for (const std::size_t candidate : wanted)
      search.record(candidate, {succeeds(candidate) ? 9U : 8U, 10});
  }
  return search;
}

TEST(ThresholdSearch, FindsEveryThresholdInFewSteps) {
  for (std::size_t least = 0; least < 64; ++least) {
    const ThresholdSearch search =
        searched(64, [&](std::size_t candidate) { return candidate >= least; });
    EXPECT_EQ(search.least(), least);
    EXPECT_EQ(search.relapse(), std::nullopt);
    EXPECT_LE(search.tried().size(), 14U);
  }
}

TEST(ThresholdSearch, NoticesSuccessThatNeverComesOrDoesNotLast) {
  EXPECT_EQ(searched(20, [](std::size_t) { return false; }).least(), std::nullopt);
  const ThresholdSearch search = searched(20, [](std::size_t at) { return at >= 3 && at < 12; });
  EXPECT_EQ(search.least(), 3U);
  EXPECT_EQ(search.relapse(), 19U);
}

TEST(Tally, HasWilsonsInterval) {
  const auto near = [](double value) { return ::testing::DoubleNear(value, 1e-4); };
  EXPECT_THAT((Tally{18, 20}.interval()), ::testing::Pair(near(0.6990), near(0.9721)));
  EXPECT_THAT((Tally{0, 10}.interval()), ::testing::Pair(near(0), near(0.2775)));
}

}  // namespace
}  // namespace lockstep::experiments::detail
