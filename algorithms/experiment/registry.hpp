// The algorithms that a program offers. Help, config validation and sweeps all read from here.
#pragma once

#include <functional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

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

  bool builds_spanner() const { return kind != Kind::node_program; }
  void add_settings(const std::vector<SettingSpec>& more) {
    settings.insert(settings.end(), more.begin(), more.end());
  }
};

class Registry {
 public:
  /// Throws std::logic_error if the name is taken.
  void add(Algorithm algorithm);

  /// Throws InputError, suggesting the nearest name, if there is none.
  const Algorithm& find(std::string_view name) const;
  std::span<const Algorithm> algorithms() const { return algorithms_; }

  /// The settings of a run of the named algorithm, at their defaults.
  Settings settings_for(std::string_view name) const;

 private:
  std::vector<Algorithm> algorithms_;
};

/// Everything that Lockstep ships. A program may add its own to the result.
Registry builtin_algorithms();

/// The settings that every algorithm takes, and those that every spanner algorithm adds.
std::vector<SettingSpec> common_settings();
std::vector<SettingSpec> spanner_settings();

}  // namespace lockstep
