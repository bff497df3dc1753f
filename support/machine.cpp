#include "lockstep/support/machine.hpp"

#include <sched.h>
#include <sys/resource.h>
#include <sys/sysinfo.h>

#include <algorithm>
#include <cmath>
#include <fstream>
#include <numeric>
#include <string>
#include <thread>

namespace lockstep::detail {
namespace {

namespace fs = std::filesystem;

/// This process's control groups of both versions, and all their ancestors.
std::vector<fs::path> control_groups(const fs::path& root) {
  std::vector<fs::path> groups;
  std::ifstream listing(root / "proc/self/cgroup");
  for (std::string line; std::getline(listing, line);) {
    // ID:CONTROLLERS:PATH, where version 2 names no controller.
    const std::size_t first = line.find(':') + 1;
    const std::size_t second = line.find(':', first);
    if (second == std::string::npos) continue;
    groups.push_back(root / "sys/fs/cgroup" / line.substr(first, second - first));
    for (const fs::path& part : fs::path(line.substr(second + 1)).relative_path()) {
      groups.push_back(groups.back() / part);
    }
  }
  return groups;
}

/// The leading positive numbers of a file. No limit is written as "max" or -1, and gives none.
std::vector<double> limits_in(const fs::path& file) {
  std::vector<double> numbers;
  std::ifstream in(file);
  for (double number = 0; in >> number && number > 0;) numbers.push_back(number);
  return numbers;
}

}  // namespace

CpuSet allowed_cpus() {
  CpuSet cpus;
  cpu_set_t allowed;
  if (sched_getaffinity(0, sizeof allowed, &allowed) != 0) {
    cpus.resize(std::thread::hardware_concurrency());
    std::iota(cpus.begin(), cpus.end(), 0U);
    return cpus;
  }
  for (std::uint32_t cpu = 0; cpu < CPU_SETSIZE; ++cpu) {
    if (CPU_ISSET(cpu, &allowed)) cpus.push_back(cpu);
  }
  return cpus;
}

std::optional<double> cpu_quota(const fs::path& root) {
  std::optional<double> tightest;
  for (const fs::path& group : control_groups(root)) {
    std::vector<double> time_and_period;
    for (const char* file : {"cpu.max", "cpu.cfs_quota_us", "cpu.cfs_period_us"}) {
      for (const double number : limits_in(group / file)) time_and_period.push_back(number);
    }
    if (time_and_period.size() != 2) continue;
    tightest = std::min(tightest.value_or(HUGE_VAL), time_and_period[0] / time_and_period[1]);
  }
  return tightest;
}

unsigned share_of_cores(const CpuSet& own, std::span<const CpuSet> of_host,
                        std::optional<double> quota) {
  double cores = 0;
  for (const std::uint32_t cpu : own) {
    const auto may_use = [&](const CpuSet& mask) { return std::ranges::binary_search(mask, cpu); };
    cores += 1 / static_cast<double>(std::ranges::count_if(of_host, may_use));
  }
  if (quota) cores = std::min(cores, *quota / static_cast<double>(of_host.size()));
  constexpr double rounding_slack = 1e-6;
  return std::max(static_cast<unsigned>(cores + rounding_slack), 1U);
}

std::uint64_t memory_for_process(unsigned processes_on_host) {
  struct sysinfo host {};
  double bytes = sysinfo(&host) == 0
                     ? static_cast<double>(host.totalram + host.totalswap) * host.mem_unit
                     : 0x1p62;
  bytes /= processes_on_host;
  // A group may hold this process alone, so its limit is not divided.
  for (const fs::path& group : control_groups("/")) {
    for (const char* file : {"memory.max", "memory.limit_in_bytes"}) {
      for (const double limit : limits_in(group / file)) bytes = std::min(bytes, limit);
    }
  }
  if (rlimit space{}; getrlimit(RLIMIT_AS, &space) == 0) {
    bytes = std::min(bytes, static_cast<double>(space.rlim_cur));
  }
  return static_cast<std::uint64_t>(bytes);
}

}  // namespace lockstep::detail
