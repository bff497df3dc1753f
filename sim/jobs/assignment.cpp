#include "lockstep/sim/jobs/assignment.hpp"

#include <algorithm>
#include <map>
#include <queue>

namespace lockstep::detail {
namespace {

/// Jobs of one size are dealt in about this many handfuls for each rank, at most.
constexpr std::uint64_t handfuls_a_rank = 4;

/// The leading four bits.
std::uint64_t rough_size(std::uint64_t size) {
  const int dropped = std::max(0, static_cast<int>(std::bit_width(size)) - 4);
  return std::max<std::uint64_t>(1, size >> dropped << dropped);
}

struct SizeGroup {
  std::vector<std::size_t> own;
  std::uint64_t on_lower_ranks = 0;
  std::uint64_t total = 0;
};

}  // namespace

std::vector<int> assign_jobs(const Communicator& ranks, std::span<const std::uint64_t> sizes) {
  std::vector<int> solvers(sizes.size());
  if (ranks.size() == 1) return solvers;
  std::map<std::uint64_t, SizeGroup, std::greater<>> groups;
  for (std::size_t job = 0; job < sizes.size(); ++job)
    groups[rough_size(sizes[job])].own.push_back(job);
  ByteWriter counts;
  for (const auto& [size, group] : groups) counts.number(size).number(group.own.size());
  const std::vector<Bytes> by_rank =
      ranks.all_to_all(std::vector<Bytes>(ranks.size(), counts.take()));
  for (int rank = 0; rank < ranks.size(); ++rank) {
    for (ByteReader reader(by_rank[rank]); !reader.done();) {
      SizeGroup& group = groups[reader.number()];
      group.total += reader.number();
      if (rank < ranks.rank()) group.on_lower_ranks = group.total;
    }
  }

  // Every rank deals all jobs alike, and notes where its own go.
  using Load = std::pair<std::uint64_t, int>;
  std::priority_queue<Load, std::vector<Load>, std::greater<>> lightest;
  for (int rank = 0; rank < ranks.size(); ++rank) lightest.emplace(0, rank);
  for (const auto& [size, group] : groups) {
    const std::uint64_t handful = group.total / (handfuls_a_rank * ranks.size()) + 1;
    for (std::uint64_t first = 0; first < group.total; first += handful) {
      const std::uint64_t end = std::min(first + handful, group.total);
      const auto [load, solver] = lightest.top();
      lightest.pop();
      lightest.emplace(load + (end - first) * size, solver);
      const std::uint64_t own_end = std::min(end, group.on_lower_ranks + group.own.size());
      for (std::uint64_t place = std::max(first, group.on_lower_ranks); place < own_end; ++place) {
        solvers[group.own[place - group.on_lower_ranks]] = solver;
      }
    }
  }
  return solvers;
}

}  // namespace lockstep::detail
