#include "lockstep/algorithms/classic/luby_mis.hpp"

#include <algorithm>

#include "lockstep/algorithms/builtin.hpp"
#include "lockstep/algorithms/classic/checkers.hpp"
#include "lockstep/experiments/algorithm/experiment.hpp"

namespace lockstep::detail {
namespace {

void run_luby_mis(Experiment& experiment) {
  const std::vector<bool> in_set = experiment.simulation().run_protocol(luby_mis);
  std::uint64_t size = 0;
  for (const LocalIndex vertex : experiment.graph().vertices())
    size += in_set[raw(vertex)] && experiment.has_finished(vertex) ? 1 : 0;
  experiment.report_vertices("in_set", in_set, [](bool member) { return member ? 1 : 0; });
  experiment.report("set_size", static_cast<double>(experiment.ranks().sum(size)));
}

}  // namespace

Algorithm luby_mis_algorithm() {
  return {.name = "luby-mis",
          .summary = "a maximal independent set",
          .run = run_luby_mis,
          .problem = problems::independent_set()};
}

}  // namespace lockstep::detail
