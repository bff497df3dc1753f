#include <fmt/format.h>

#include "tests/support/command.hpp"

namespace lockstep::testing {
namespace {

Finished info_under(const std::string& environment) {
  return Process(fmt::format("export {}; {}", environment, command_line("info --graph path:n=3")))
      .wait();
}

TEST(Launchers, TasksThatCannotFindEachOtherAreRefused) {
  EXPECT_THAT(info_under("SLURM_STEP_NUM_TASKS=2 SLURM_PROCID=0"), ExitsWith(2, "srun --mpi=pmix"));
  // What MPICH's mpiexec sets.
  EXPECT_THAT(info_under("PMI_SIZE=2 PMI_RANK=0"), ExitsWith(2, "started 2 tasks"));
  EXPECT_THAT(info_under("SLURM_STEP_NUM_TASKS=2 LOCKSTEP_ALONE=1"), Succeeds());
  EXPECT_THAT(info_under("SLURM_JOB_ID=7 SLURM_NTASKS=64"), Succeeds());
}

TEST(Launchers, AOneTaskShellRunsSeveralCommands) {
  const Finished shell = Process(LOCKSTEP_MPIRUN " -n 1 sh -c '" LOCKSTEP_BINARY
                                                 " info --graph path:n=3 && " LOCKSTEP_BINARY
                                                 " info --graph path:n=47'")
                             .wait();
  EXPECT_THAT(shell, ExitsWith(0, "vertices    47"));
}

TEST(Launchers, SessionsMayFollowEachOther) {
  EXPECT_THAT(Process(command_line("", 2, LOCKSTEP_SESSIONS_BINARY)).wait(),
              ExitsWith(0, "2 ranks, 4 threads\n2 ranks, 4 threads\n"));
}

TEST(Launchers, NoThreadsAreStartedWhereMpiAllowsNone) {
  EXPECT_THAT(Process(command_line("single", 2, LOCKSTEP_SESSIONS_BINARY)).wait(),
              ExitsWith(0, "2 ranks, 1 threads\n2 ranks, 1 threads\n"));
}

}  // namespace
}  // namespace lockstep::testing
