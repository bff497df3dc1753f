#pragma once

#include <functional>
#include <memory>
#include <string>
#include <utility>
#include <vector>

#include "lockstep/experiments/algorithm/experiment.hpp"
#include "lockstep/experiments/algorithm/problem.hpp"
#include "lockstep/experiments/settings/settings.hpp"

namespace lockstep {

struct Algorithm {
  std::string name;
  std::string summary{};
  /// Its own, besides the general ones and those of its problem.
  std::vector<SettingSpec> settings{};
  std::function<void(Experiment&)> run{};
  /// What checks its output; see algorithms/classic/checkers.hpp.
  std::shared_ptr<const experiments::Problem> problem{};
  /// Other defaults for general settings, and for those of its problem.
  std::vector<std::pair<std::string, SettingValue>> defaults{};
  /// Picks the algorithms that it may run as a part, and whose settings it therefore takes too.
  std::function<bool(const Algorithm&)> may_run{};
};

}  // namespace lockstep
