// What the system lets this process use, which under a scheduler or in a container is less than the
// machine has.
#pragma once

#include <cstdint>
#include <filesystem>
#include <optional>
#include <span>
#include <vector>

namespace lockstep::detail {

/// The numbers of some processors, in increasing order.
using CpuSet = std::vector<std::uint32_t>;

CpuSet allowed_cpus();

/// The tightest CPU quota, in cores, of this process's control groups and their ancestors. Tests
/// give another `root` than "/".
std::optional<double> cpu_quota(const std::filesystem::path& root = "/");

/// The cores for a rank with the mask `own`, where each processor is shared evenly by the ranks of
/// its host that may use it, and so is the quota. At least 1.
unsigned share_of_cores(const CpuSet& own, std::span<const CpuSet> of_host,
                        std::optional<double> quota);

/// The bytes that each of so many like processes on this host can have at most.
std::uint64_t memory_for_process(unsigned processes_on_host);

}  // namespace lockstep::detail
