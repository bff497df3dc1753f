// Settings as a user gave them, before they are checked against an algorithm.
#pragma once

#include <filesystem>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "lockstep/algorithms/experiment/registry.hpp"
#include "lockstep/sim/io/source.hpp"
#include "lockstep/sim/shard/partition.hpp"
#include "lockstep/sim/transport/communicator.hpp"

namespace lockstep::detail {

struct GivenSetting {
  std::string name;
  /// More than one only in a sweep.
  std::vector<std::string> values;
  /// For messages: a file and line, or a flag.
  std::string origin;

  bool from_command_line() const { return origin.starts_with("--"); }
};

class Config {
 public:
  /// Replaces an earlier setting of the name. `directed` and `undirected` replace each other.
  void set(GivenSetting setting);
  void override_with(const Config& overrides);

  const GivenSetting* find(std::string_view name) const;
  /// Removes a setting that must have one value, and returns that.
  std::optional<std::string> take(std::string_view name);
  const std::vector<GivenSetting>& settings() const { return settings_; }

 private:
  std::vector<GivenSetting> settings_;
};

/// A key in lower case, with '_' for '-'.
std::string setting_name(std::string_view key);

/// Collective; only the root reads the TOML file. A graph file named in it is looked for beside it
/// first, and then in the working directory.
Config read_config(const Communicator& ranks, const std::filesystem::path& path);

/// TOML with every setting that has a value.
std::string to_toml(const Settings& settings);

/// Sets every given value, which must be single and have a spec. Throws InputError with its origin.
void apply(const Config& config, Settings& settings);

struct Resolved {
  Settings settings;
  /// Those in a file that belong to other algorithms. On the command line they are an error.
  std::vector<GivenSetting> ignored;
};

/// The settings of the run that `config` describes.
Resolved resolve(const Config& config, const Registry& registry);

/// For the commands other than `run`: the graph's settings, the named ones of `run`, and `own`.
Settings command_settings(const Config& config, const std::vector<std::string_view>& of_run,
                          std::vector<SettingSpec> own = {});

/// Throws InputError if no graph is given.
GraphSource graph_source(const Settings& settings);
PartitionMethod partition_method(const Settings& settings);

}  // namespace lockstep::detail
