// The algorithms that a program offers, as running, replaying and sweeping need to know them.
#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "lockstep/experiments/trial/hooks.hpp"
#include "lockstep/experiments/trial/problem.hpp"

namespace lockstep::experiments {

class Catalogue {
 public:
  virtual ~Catalogue() = default;

  virtual std::vector<std::string> names() const = 0;
  virtual std::string default_algorithm() const = 0;
  /// Whether all are Lockstep's own, whose results depend on nothing but code, graph and settings.
  virtual bool is_built_in() const = 0;

  /// The settings of a run of the named algorithm, at their defaults. Throws InputError,
  /// suggesting the nearest name, if there is none.
  virtual Settings settings_for(std::string_view algorithm) const = 0;
  /// Changes those defaults to what a record of an older format meant by leaving a setting out.
  virtual void restore_defaults(int format_version, Settings& settings) const = 0;
  /// How the graph of a run with these settings is to be read.
  virtual GraphSource source_for(const Settings& settings) const = 0;
  /// Settings that a sweep's table always has a column for.
  virtual std::vector<std::string> headline_settings() const = 0;

  /// Null if the algorithm names none.
  virtual const Problem* problem_of(std::string_view algorithm) const = 0;
  /// Every summary has a member for each of these, which is null unless the run solved it.
  virtual std::vector<const Problem*> standing_problems() const = 0;

  /// Collective: one whole run, checked.
  virtual Result perform(const LoadedGraph& graph, Settings settings, RunHooks hooks) const = 0;
};

}  // namespace lockstep::experiments
