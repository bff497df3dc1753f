#include <gmock/gmock.h>

#include <thread>

#include "lockstep/support/machine.hpp"
#include "lockstep/support/parallel_for.hpp"
#include "tests/support/temp_dir.hpp"

namespace lockstep::testing {
namespace {

TEST(Cores, AreSharedByTheRanksThatMayUseThem) {
  using detail::share_of_cores;
  const detail::CpuSet all = {0, 1, 2, 3, 4, 5};
  EXPECT_EQ(share_of_cores(all, std::vector(3, all), {}), 2U);
  EXPECT_EQ(share_of_cores(all, std::vector(8, all), {}), 1U);
  const std::vector<detail::CpuSet> sockets = {{0, 1, 2, 3}, {0, 1, 2, 3}, {4, 5, 6, 7}};
  EXPECT_EQ(share_of_cores(sockets[0], sockets, {}), 2U);
  EXPECT_EQ(share_of_cores(sockets[2], sockets, {}), 4U);
  EXPECT_EQ(share_of_cores(all, std::vector(2, all), 4.5), 2U);
}

TEST(Cores, FollowTheTightestQuotaOfEitherKindOfControlGroup) {
  const TempDir root;
  for (const char* folder :
       {"proc/self", "sys/fs/cgroup/job/step", "sys/fs/cgroup/cpu,cpuacct/box"}) {
    std::filesystem::create_directories(root / folder);
  }
  root.write("proc/self/cgroup", "0::/job/step\n");
  root.write("sys/fs/cgroup/job/step/cpu.max", "max 100000\n");
  EXPECT_EQ(detail::cpu_quota(root / ""), std::nullopt);
  root.write("sys/fs/cgroup/job/cpu.max", "250000 100000\n");
  EXPECT_EQ(detail::cpu_quota(root / ""), 2.5);

  root.write("proc/self/cgroup", "4:cpu,cpuacct:/box\n");
  root.write("sys/fs/cgroup/cpu,cpuacct/box/cpu.cfs_quota_us", "150000\n");
  root.write("sys/fs/cgroup/cpu,cpuacct/box/cpu.cfs_period_us", "50000\n");
  EXPECT_EQ(detail::cpu_quota(root / ""), 3);
}

TEST(ParallelFor, TakesEachIndexOnceAndTheFirstOnTheCallersThread) {
  for (std::size_t turn = 0; turn < 200; ++turn) {
    std::vector<int> calls(turn % 10);
    const std::thread::id caller = std::this_thread::get_id();
    detail::parallel_for(calls.size(), 8, [&](std::size_t index) {
      ++calls[index];
      EXPECT_TRUE(index != 0 || std::this_thread::get_id() == caller);
    });
    EXPECT_EQ(calls, std::vector<int>(calls.size(), 1));
  }
}

}  // namespace
}  // namespace lockstep::testing
