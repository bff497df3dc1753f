#include "lockstep/algorithms/experiment/registry.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "lockstep/sim/support/error.hpp"
#include "lockstep/sim/support/suggest.hpp"

namespace lockstep {

std::vector<SettingSpec> common_settings() {
  using Spec = SettingSpec;
  return {
      Spec::text("graph", std::nullopt, "a file, or a generator such as grid:rows=9,cols=9"),
      Spec::text("format", "auto", "the file's format, if its name and content do not tell"),
      Spec::flag("directed", false, "take the edges as arcs"),
      Spec::flag("undirected", false, "ignore directions"),
      Spec::flag("unweighted", false, "ignore weights"),
      Spec::text("weight_key", "", "the attribute or column that holds the weights"),
      Spec::text("algorithm", "auto", "what to run"),
      Spec::real("stretch", std::nullopt, 1, 1e6, "how much longer a distance may become"),
      Spec::whole("faults", 0, 0, 1e9, "how many failures the spanner must survive"),
      Spec::whole("seed", 1, 0, 0x1p63, "fixes every random draw"),
      Spec::choice("model", "local", {"local", "congest"},
                   "congest stops at the first message longer than bandwidth"),
      Spec::whole("bandwidth", std::nullopt, 1, 1e18,
                  "bytes an edge carries in a CONGEST round; by default four IDs, and at least 8"),
      Spec::whole("max_rounds", std::nullopt, 0, 1e18,
                  "fail rather than run longer; by default ten million more than the vertices"),
      Spec::choice("partition", "block", {"block", "hash", "metis"},
                   "how vertices are shared between ranks"),
      Spec::whole("threads", 0, 0, 4096, "for each rank; 0 takes the cores that it has to itself"),
      Spec::whole("memory_limit", 0, 0, 1e12, "MiB for each rank; 0 is no limit"),
  };
}

std::vector<SettingSpec> spanner_settings() {
  using Spec = SettingSpec;
  return {
      Spec::choice("fault_kind", "vertex", {"vertex", "edge"}, "what fails"),
      Spec::flag("refine", false, "repair, prune and search afterwards"),
      Spec::real("effort", 1, 0, 1e6, "refinement's search steps, as a multiple of the usual"),
      Spec::whole("passes", 3, 1, 1000, "decompositions in which refinement searches"),
      Spec::whole("verify_budget", 1'000'000, 1, 1e18,
                  "path searches for one edge before the check gives up on it"),
  };
}

void Registry::add(Algorithm algorithm) {
  if (std::ranges::count(algorithms_, algorithm.name, &Algorithm::name) != 0) {
    throw std::logic_error("two algorithms are named " + algorithm.name);
  }
  algorithms_.push_back(std::move(algorithm));
}

const Algorithm& Registry::find(std::string_view name) const {
  std::vector<std::string> names;
  for (const Algorithm& algorithm : algorithms_) {
    if (algorithm.name == name) return algorithm;
    names.push_back(algorithm.name);
  }
  throw InputError(fmt::format("there is no algorithm '{}'{}; `lockstep algorithms` lists them",
                               name, detail::did_you_mean(name, names)));
}

Settings Registry::settings_for(std::string_view name) const {
  const Algorithm& algorithm = find(name);
  std::vector<SettingSpec> specs = common_settings();
  const auto append = [&](const std::vector<SettingSpec>& more) {
    specs.insert(specs.end(), more.begin(), more.end());
  };
  if (algorithm.builds_spanner()) append(spanner_settings());
  append(algorithm.settings);
  for (const Algorithm& base : algorithms_) {
    if (algorithm.runs_a_base && base.as_base) append(base.settings);
  }
  Settings settings(specs);
  settings.set("algorithm", algorithm.name);
  if (algorithm.builds_spanner()) settings.set("stretch", algorithm.default_stretch);
  return settings;
}

}  // namespace lockstep
