#include "lockstep/lp/core/repair.hpp"

#include <algorithm>
#include <utility>

namespace lockstep::lp::detail {
namespace {

constexpr EdgeId edges_per_task = 2048;

/// Fills `largest` with the largest flows, in falling order, and returns the sum of the others.
double split_flows(std::span<const Path> paths, std::span<const double> x,
                   std::span<double> largest) {
  double rest = 0;
  for (const Path path : paths) {
    double flow = std::min(x[path.first], path.second == bought ? 1 : x[path.second]);
    if (!largest.empty() && flow > largest.back()) {
      for (double& kept : largest) {
        if (flow > kept) std::swap(flow, kept);
      }
    }
    rest += flow;
  }
  return rest;
}

}  // namespace

double tightest_cover(double rest, std::span<const double> largest) {
  double cover = rest;
  for (std::size_t restored = 1; restored <= largest.size(); ++restored) {
    rest += largest[largest.size() - restored];
    cover = std::min(cover, rest / static_cast<double>(restored + 1));
  }
  return cover;
}

std::vector<double> repaired(const Covering& covering, std::span<const double> x, Team& team,
                             Relaxation relaxation, std::uint32_t faults) {
  std::vector<double> result(x.begin(), x.end());
  team.for_each(covering.size() / edges_per_task + 1, [&](std::size_t task) {
    std::vector<double> largest;
    const std::size_t end = std::min<std::size_t>(covering.size(), (task + 1) * edges_per_task);
    for (auto edge = static_cast<EdgeId>(task * edges_per_task); edge < end; ++edge) {
      const std::uint64_t need = covering.need[edge];
      if (need == 0) continue;
      largest.assign(relaxation == Relaxation::plain ? 0 : need - 1, 0);
      const double rest = split_flows(covering.paths_of(edge), x, largest);
      double least = 1 - rest;
      if (relaxation == Relaxation::knapsack_cover) least = 1 - tightest_cover(rest, largest);
      if (relaxation == Relaxation::plain)
        least = (static_cast<double>(need) - rest) / (faults + 1.0);
      result[edge] = std::max(result[edge], least);
    }
  });
  return result;
}

}  // namespace lockstep::lp::detail
