#pragma once

#include <algorithm>
#include <cmath>
#include <ctime>
#include <functional>

#include "lockstep/experiments/input/load_shard.hpp"
#include "lockstep/sim/engine/simulation.hpp"

namespace lockstep::bench {

inline double cpu_seconds(const std::function<void()>& work) {
  const std::clock_t start = std::clock();
  work();
  return static_cast<double>(std::clock() - start) / CLOCKS_PER_SEC;
}

/// From when all ranks are ready until the last is done.
inline double wall_seconds(const Communicator& ranks, const std::function<void()>& work) {
  ranks.max(0);
  const detail::Stopwatch clock;
  work();
  ranks.max(0);
  return clock.seconds();
}

inline double best_of(int tries, const std::function<double()>& measure) {
  double best = HUGE_VAL;
  for (; tries > 0; --tries) best = std::min(best, measure());
  return best;
}

/// Wall seconds for a program, with its counts merged. Wiring the ports is left out, as building a
/// peer's graph is.
template <NodeProgram Program>
double simulate(const Shard& shard, const Program& program, std::vector<Program>& results) {
  Simulation simulation(shard);
  simulation.engine().prepare();
  return wall_seconds(shard.ranks(), [&] {
    results = simulation.run(program);
    simulation.statistics();
  });
}

}  // namespace lockstep::bench
