// What every spanner algorithm has around its own work: edges to keep, links, and refinement.
#pragma once

#include <functional>
#include <string>
#include <vector>

#include "lockstep/algorithms/spanners/problem/request.hpp"
#include "lockstep/experiments/algorithm/algorithm.hpp"

namespace lockstep {

class SpannerProgram;

struct SpannerAlgorithm {
  std::string name;
  std::string summary{};
  /// Whether it works outside the model.
  bool is_sequential = false;
  std::vector<SettingSpec> settings{};
  /// It gives the experiment a subgraph, or chooses among its links.
  std::function<void(Experiment&)> run{};
  /// Set for a spanner without faults that ft-conversion can take as its base.
  std::function<SpannerProgram(Experiment&)> as_base{};
  /// Whether it also takes the settings of every algorithm that has `as_base`.
  bool runs_a_base = false;
  /// Whether its result is refined even without --refine.
  bool always_refined = false;
  double default_stretch = 3;
  /// Whether it picks among Experiment::links() itself, where there are any.
  bool chooses_links = false;

  void add_settings(const std::vector<SettingSpec>& more) {
    settings.insert(settings.end(), more.begin(), more.end());
  }
};

Algorithm as_algorithm(const SpannerAlgorithm& spanner);

}  // namespace lockstep
