#!/usr/bin/env bash
# Usage: sbatch [SLURM FLAGS] configs/slurm.sbatch CONFIG.toml [FLAGS]
# Submit from a directory that any node which may get rank 0 can see.
#SBATCH --job-name=lockstep
#SBATCH --nodes=4
#SBATCH --ntasks-per-node=16
#SBATCH --time=04:00:00
#SBATCH --requeue
#SBATCH --open-mode=append
set -euo pipefail

# A requeued job keeps its ID, so it finds its directory again. At the first start there is nothing
# to resume, and --resume begins the run. An --out of yours, or one in the config, comes first.
command=(lockstep run "$@" --default-out "${OUT:-runs/job-$SLURM_JOB_ID}" --resume)

# mpirun takes the hosts and ranks from the allocation. Left alone it would bind each rank to one
# core; unbound, the ranks of a host share out the job's cores for their threads.
exec mpirun --bind-to none "${command[@]}"
