#include <gtest/gtest.h>

#include <stdexcept>
#include <thread>

#include "lockstep/support/job_progress.hpp"
#include "lockstep/support/side_task.hpp"

namespace lockstep::testing {
namespace {

using detail::ProgressSpan;
using detail::SideTask;

TEST(SideTask, IsShownAsTheJobThatWaitsForIt) {
  detail::JobProgress waiting;
  const ProgressSpan job(waiting, {});
  SideTask task(2, {}, [&] {
    while (waiting.share == 0) ProgressSpan::report("aside", 0.25);
  });
  task.finish();
  EXPECT_STREQ(waiting.phase, "aside");
  EXPECT_EQ(waiting.share, 0.25);
}

TEST(SideTask, HandsOnWhatItThrows) {
  SideTask task(2, {}, [] { throw std::range_error("aside"); });
  EXPECT_THROW(task.finish(), std::range_error);
}

TEST(SideTask, MustEndWhenItIsDropped) {
  bool has_ended = false;
  {
    const SideTask task(2, {}, [&] {
      while (!ProgressSpan::must_end()) std::this_thread::yield();
      has_ended = true;
    });
    EXPECT_FALSE(ProgressSpan::must_end());
  }
  EXPECT_TRUE(has_ended);
}

}  // namespace
}  // namespace lockstep::testing
