#include "lockstep/algorithms/classic/luby_mis.hpp"

#include "lockstep/algorithms/builtin.hpp"
#include "lockstep/algorithms/classic/checkers.hpp"
#include "lockstep/algorithms/classic/textbook.hpp"

namespace lockstep::detail {
namespace {

void run_luby_mis(Experiment& experiment) {
  report_set(experiment, experiment.simulation().run_protocol(luby_mis));
}

}  // namespace

Algorithm luby_mis_algorithm() {
  return {.name = "luby-mis",
          .summary = "a maximal independent set",
          .run = run_luby_mis,
          .problem = problems::independent_set()};
}

}  // namespace lockstep::detail
