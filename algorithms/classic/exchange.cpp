#include "lockstep/algorithms/classic/exchange.hpp"

#include "lockstep/algorithms/builtin.hpp"
#include "lockstep/experiments/algorithm/experiment.hpp"

namespace lockstep::detail {
namespace {

template <bool SameToAll>
void run_with(Experiment& experiment) {
  const auto rounds = static_cast<Round>(experiment.settings().whole("rounds"));
  experiment.plan_rounds(rounds);
  const auto nodes = experiment.simulation().run(Exchange<SameToAll>{rounds});
  experiment.report_vertices("checksum", nodes, [](const auto& node) {
    return static_cast<std::int64_t>(node.checksum >> 1);
  });
}

void run_exchange(Experiment& experiment) {
  (experiment.settings().flag("broadcast") ? run_with<true> : run_with<false>)(experiment);
}

}  // namespace

Algorithm exchange_algorithm() {
  return {.name = "exchange",
          .summary = "a different 8 bytes through every port, every round",
          .settings = {SettingSpec::whole("rounds", 10, 0, 1e18, "how many"),
                       SettingSpec::flag("broadcast", false, "the same 8 bytes to all neighbours")},
          .run = run_exchange};
}

}  // namespace lockstep::detail
