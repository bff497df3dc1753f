// The algorithms that a program offers. Help, config validation and sweeps all read from here.
#pragma once

#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "lockstep/algorithms/experiment/algorithm.hpp"
#include "lockstep/experiments/trial/catalogue.hpp"
#include "lockstep/sim/config/settings.hpp"

namespace lockstep {

class Registry : public experiments::Catalogue {
 public:
  /// Throws std::logic_error if the name is taken.
  void add(Algorithm algorithm);
  /// The same, but a later algorithm of that name takes its place. So a program's own names go on
  /// working when Lockstep comes to ship one like it.
  void add_replaceable(Algorithm algorithm);

  /// Throws InputError, suggesting the nearest name, if there is none.
  const Algorithm& find(std::string_view name) const;
  std::span<const Algorithm> algorithms() const { return algorithms_; }

  std::vector<std::string> names() const override;
  std::string default_algorithm() const override { return "auto"; }
  Settings settings_for(std::string_view name) const override;
  void restore_defaults(int format_version, Settings& settings) const override;
  GraphSource source_for(const Settings& settings) const override;
  std::vector<std::string> headline_settings() const override { return {"stretch", "faults"}; }
  const experiments::Problem* problem_of(std::string_view name) const override;
  std::vector<const experiments::Problem*> standing_problems() const override;
  experiments::Result perform(const LoadedGraph& graph, Settings settings,
                              RunHooks hooks) const override;
  bool is_built_in() const override { return is_built_in_; }

 private:
  friend Registry builtin_algorithms();

  std::vector<Algorithm> algorithms_;
  std::vector<std::string> replaceable_;
  bool is_built_in_ = false;
};

/// Everything that Lockstep ships. A program may add its own to the result.
Registry builtin_algorithms();

/// The settings that every algorithm takes, and those that every spanner algorithm adds.
std::vector<SettingSpec> common_settings();
std::vector<SettingSpec> spanner_settings();

}  // namespace lockstep
