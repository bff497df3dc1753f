// Prints the LP rows of the speed table. Usage: bench_lp GRAPH_FOLDER
#include <fmt/format.h>
#include <hwy/targets.h>
#include <sys/resource.h>

#include <ClpSimplex.hpp>
#include <algorithm>
#include <chrono>
#include <filesystem>
#include <limits>
#include <stdexcept>

#include "lockstep/graph/load/load_graph.hpp"
#include "lockstep/lp/core/presolve.hpp"
#include "lockstep/lp/core/two_hop_paths.hpp"
#include "lockstep/lp/exact/compact_lp.hpp"
#include "lockstep/lp/first_order/step.hpp"
#include "lockstep/lp/first_order/weights.hpp"
#include "lockstep/lp/solve.hpp"

namespace lockstep::lp::detail {
namespace {

constexpr int repeats = 5;

/// Clp is stopped when it has taken this many times as long as the first-order solver.
constexpr double clp_patience = 1000;

template <class Work>
double seconds_of(Work work) {
  const auto start = std::chrono::steady_clock::now();
  work();
  return std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count();
}

/// Noise only ever adds time, so the fastest run is kept.
struct Fastest {
  double seconds = std::numeric_limits<double>::infinity();

  template <class Work>
  void time(Work work) {
    seconds = std::min(seconds, seconds_of(work));
  }
};

Problem with_one_fault(const std::filesystem::path& file) {
  const Graph graph = load_graph({.spec = file.string()});
  Problem problem{graph.vertex_count(), graph.directed(), 1, {}};
  for (const WeightedEdge& edge : graph.edges()) {
    problem.edges.push_back({edge.source, edge.target, edge.weight});
  }
  return problem;
}

Covering largest_part(const Problem& problem) {
  Team alone(1);
  auto parts = presolve(list_two_hop_paths(problem, alone), Relaxation::knapsack_cover).parts;
  if (parts.empty()) throw std::runtime_error("presolve left nothing to measure");
  return std::move(parts.back().covering);
}

Solution solve_to_the_gap(const Problem& problem, const Options& options) {
  Solution solution = solve(problem, options);
  if (!solution.converged) throw std::runtime_error("the LP did not reach its gap");
  return solution;
}

/// Clp gets our presolve for nothing, and only the largest part to solve.
void beside_clp(const Problem& jazz) {
  Fastest ours;
  for (int run = 0; run < repeats; ++run) ours.time([&] { solve_to_the_gap(jazz, {.gap = 1e-3}); });

  ClpSimplex model;
  CompactLp(largest_part(jazz), Relaxation::knapsack_cover, jazz.faults).load_into(model);
  model.setMaximumWallSeconds(clp_patience * ours.seconds);
  const double peer = seconds_of([&] { model.dual(); });
  const bool done = model.isProvenOptimal();
  fmt::print(
      "| LP on jazz, r = 1, to a proved 0.1%, 1 thread | Clp's dual simplex on the compact LP "
      "| {:.3f} s | {}{:.1f} s | {}{:.0f} times faster |\n",
      ours.seconds, done ? "" : "stopped after ", peer, done ? "" : "over ", peer / ours.seconds);
}

double nanoseconds_per_path_and_step(const Covering& covering) {
  constexpr int steps = 100;
  Team alone(1);
  const Layout layout(covering, alone);
  Iterate iterate(covering, layout, alone);
  const Weights weights(layout, alone, iterate);
  const double seconds = seconds_of([&] {
    for (int step = 1; step <= steps; ++step) take_step(layout, step, iterate, alone);
  });
  return 1e9 * seconds / steps / static_cast<double>(covering.paths.size());
}

void beside_scalar_path(const Problem& jazz) {
  const Covering covering = largest_part(jazz);
  const std::int64_t best_target = hwy::SupportedAndGeneratedTargets().front();
  double vector = std::numeric_limits<double>::infinity();
  double scalar = vector;
  for (int run = 0; run < repeats; ++run) {
    vector = std::min(vector, nanoseconds_per_path_and_step(covering));
    hwy::SetSupportedTargetsForTest(HWY_SCALAR | HWY_EMU128);
    scalar = std::min(scalar, nanoseconds_per_path_and_step(covering));
    hwy::SetSupportedTargetsForTest(0);
  }
  fmt::print(
      "| LP kernel on jazz, r = 1 ({}) | its own scalar path | {:.1f} ns a path a step | {:.1f} ns "
      "| {:.1f} times faster |\n",
      hwy::TargetName(best_target), vector, scalar, scalar / vector);
}

void beside_one_thread(const Problem& facebook) {
  Fastest one;
  Fastest two;
  Solution by_one;
  Solution by_two;
  for (int run = 0; run < repeats; ++run) {
    one.time([&] { by_one = solve_to_the_gap(facebook, {.threads = 1}); });
    two.time([&] { by_two = solve_to_the_gap(facebook, {.threads = 2}); });
    if (by_one.x != by_two.x || by_one.lower_bound != by_two.lower_bound) {
      throw std::runtime_error("the LP's result depends on the number of threads");
    }
  }
  rusage usage{};
  getrusage(RUSAGE_SELF, &usage);
  fmt::print(
      "| LP on facebook_combined, r = 1, to 1%, 2 threads | 1 thread | {:.2f} s, {} MiB at most "
      "| {:.2f} s | {:.2f} times faster, same bits |\n",
      two.seconds, usage.ru_maxrss / 1024, one.seconds, one.seconds / two.seconds);
}

void run(const std::filesystem::path& folder) {
  const Problem jazz = with_one_fault(folder / "jazz.graph");
  const Problem facebook = with_one_fault(folder / "facebook_combined.txt");
  beside_clp(jazz);
  beside_scalar_path(jazz);
  beside_one_thread(facebook);
}

}  // namespace
}  // namespace lockstep::lp::detail

int main(int argc, char** argv) {
  if (argc != 2) {
    std::fputs("usage: bench_lp FOLDER, which holds jazz.graph and facebook_combined.txt\n",
               stderr);
    return 2;
  }
  try {
    lockstep::lp::detail::run(argv[1]);
  } catch (const std::exception& error) {
    std::fprintf(stderr, "bench_lp: %s\n", error.what());
    return 3;
  }
}
