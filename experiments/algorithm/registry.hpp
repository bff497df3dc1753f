// The algorithms that a program offers. Help, config validation and sweeps all read from here.
#pragma once

#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "lockstep/experiments/algorithm/algorithm.hpp"

namespace lockstep {

class Registry {
 public:
  /// Takes the place of a built-in algorithm of its name. Throws std::logic_error if the program
  /// has added one of that name already, and InputError if a setting of its own has a reserved
  /// name.
  void add(Algorithm algorithm);

  /// Throws InputError, suggesting the nearest name, if there is none.
  const Algorithm& find(std::string_view name) const;
  std::span<const Algorithm> algorithms() const { return algorithms_; }
  std::vector<std::string> names() const;
  const std::string& default_algorithm() const { return algorithms_.at(0).name; }
  /// Whether all are Lockstep's own, whose results depend on nothing but code, graph and settings.
  bool is_built_in() const { return built_in_.size() == algorithms_.size(); }

  /// The settings of a run of the named algorithm, at their defaults.
  Settings settings_for(std::string_view name) const;
  /// How the graph of a run with these settings is to be read.
  GraphSource source_for(const Settings& settings) const;

  /// Null if the algorithm names none.
  const experiments::Problem* problem_of(std::string_view name) const {
    return find(name).problem.get();
  }
  /// Every summary has a member for each of these, which is null unless the run solved it.
  std::vector<const experiments::Problem*> standing_problems() const;
  /// Settings that a sweep's table always has a column for.
  std::vector<SettingSpec> headline_settings() const;

  /// Collective: one whole run, checked.
  experiments::Result perform(const LoadedGraph& graph, Settings settings, RunHooks hooks) const;

 private:
  friend Registry builtin_algorithms();

  std::vector<Algorithm> algorithms_;
  std::vector<std::string> built_in_;
};

}  // namespace lockstep
