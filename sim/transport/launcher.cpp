#include "lockstep/sim/transport/launcher.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cstdlib>

#include "lockstep/support/error.hpp"

namespace lockstep::detail {
namespace {

constexpr const char* slurm_tasks = "SLURM_STEP_NUM_TASKS";

int count_in(const char* variable) {
  const char* value = std::getenv(variable);
  return value == nullptr ? 0 : std::max(std::atoi(value), 0);
}

}  // namespace

Launch find_launch() {
  if (count_in("LOCKSTEP_ALONE") != 0) return {};
  const auto is_set = [](const char* variable) { return std::getenv(variable) != nullptr; };
  const bool rendezvous =
      is_set("OMPI_COMM_WORLD_SIZE") || is_set("PMIX_RANK") || is_set("PMI_RANK");
  // The innermost launcher first: mpirun in an allocation starts its daemons with srun. Slurm's
  // SLURM_NTASKS would not do, as a plain command inside sbatch or salloc has it too.
  for (const char* variable : {"OMPI_COMM_WORLD_SIZE", "PMI_SIZE", slurm_tasks}) {
    if (const int tasks = count_in(variable); tasks != 0) return {tasks, variable, rendezvous};
  }
  return {0, {}, rendezvous};
}

void Launch::require_all_seen(int ranks) const {
  if (tasks <= ranks) return;
  throw InputError(fmt::format(
      "the launcher started {} tasks ({}), but MPI sees {}, so each would do the whole work "
      "alone; start them with {}the mpirun of the MPI library that Lockstep was built with, or "
      "set LOCKSTEP_ALONE=1 if the tasks are meant to be independent",
      tasks, variable, ranks, variable == slurm_tasks ? "`srun --mpi=pmix` or " : ""));
}

}  // namespace lockstep::detail
