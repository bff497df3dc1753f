#pragma once

#include <functional>
#include <memory>
#include <string>
#include <vector>

#include "lockstep/experiments/trial/problem.hpp"
#include "lockstep/sim/config/settings.hpp"

namespace lockstep {

class Experiment;
class SpannerProgram;

struct Algorithm {
  enum class Kind : std::uint8_t { node_program, distributed_spanner, sequential_spanner };

  std::string name;
  std::string summary{};
  Kind kind = Kind::node_program;
  std::vector<SettingSpec> settings{};
  std::function<void(Experiment&)> run{};
  /// Set for a spanner without faults that ft-conversion can take as its base.
  std::function<SpannerProgram(Experiment&)> as_base{};
  /// Whether it also takes the settings of every algorithm that has `as_base`.
  bool runs_a_base = false;
  /// Whether its result is refined even without --refine.
  bool always_refined = false;
  double default_stretch = 3;
  /// What checks a node program's output; see algorithms/problems/checkers.hpp. A spanner is always
  /// checked as one.
  std::shared_ptr<const experiments::Problem> problem{};
  /// Whether it picks among Experiment::links() itself, where there are any.
  bool chooses_links = false;

  bool builds_spanner() const { return kind != Kind::node_program; }
  void add_settings(const std::vector<SettingSpec>& more) {
    settings.insert(settings.end(), more.begin(), more.end());
  }
};

}  // namespace lockstep
