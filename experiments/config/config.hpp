// Settings as a user gave them, before they are checked against an algorithm.
#pragma once

#include <filesystem>
#include <initializer_list>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "lockstep/experiments/algorithm/registry.hpp"
#include "lockstep/sim/transport/communicator.hpp"

namespace lockstep::experiments {

struct GivenSetting {
  std::string name;
  /// More than one only in a sweep.
  std::vector<std::string> values;
  /// For messages: a file and line, or a flag.
  std::string origin;
  bool from_file = false;
};

class Config {
 public:
  Config() = default;
  Config(std::initializer_list<std::pair<std::string, SettingValue>> settings);

  /// Replaces an earlier setting of the name. `directed` and `undirected` replace each other.
  void set(GivenSetting setting);
  /// A list, for a sweep.
  void set_list(std::string name, const std::vector<SettingValue>& values);
  void override_with(const Config& overrides);

  const GivenSetting* find(std::string_view name) const;
  /// Removes a setting that must have one value, and returns that.
  std::optional<std::string> take(std::string_view name);
  void erase(std::string_view name);
  const std::vector<GivenSetting>& settings() const { return settings_; }

  /// Set in the config of a run directory.
  std::optional<int> format_version;

 private:
  std::vector<GivenSetting> settings_;
};

/// The given values over the defaults of `specs`. Throws InputError, with its origin, on one that
/// has no spec or does not fit it.
Settings settings_from(const Config& config, const std::vector<SettingSpec>& specs);

namespace detail {

/// Collective; only the root reads the TOML file. A file named in it is looked for beside it first,
/// and then in the working directory. Without a `file` this is `overrides` alone. Keys come back as
/// the registry spells them.
Config read_config(const Communicator& ranks, const Registry& registry,
                   const std::filesystem::path& file, const Config& overrides = {});

/// The two halves of that. The second replaces `crash_file` by the `crash_vertices` in it, or by
/// `if_gone` where that is not empty and there is no such file.
Config read_given_config(const Communicator& ranks, const Registry& registry,
                         const std::filesystem::path& file, const Config& overrides);
void inline_crash_file(const Communicator& ranks, const Registry& registry, Config& config,
                       const std::string& if_gone = {});

/// TOML with every setting that has a value.
std::string to_toml(const Settings& settings);

/// A key in lower case, with '_' for '-'.
std::string plain_key(std::string_view key);

/// "effort" of "auto.effort", which is for that algorithm alone. A general key is returned whole.
inline std::string own_part(const std::string& key) { return key.substr(key.find('.') + 1); }
/// Whether the key is for the algorithm, or for every one.
bool applies_to(const std::string& key, std::string_view algorithm);
/// Whether the config gives the algorithm a value of its own for this general key.
bool is_displaced(const std::string& key, const Config& config, std::string_view algorithm);
/// Each key as it is in `known`: exactly, or else but for case and dashes. Others become plain.
Config respelt(const Config& config, const std::vector<std::string>& known);
/// The names of all algorithms' settings.
std::vector<std::string> known_keys(const Registry& registry);

/// Of the algorithms that the config names.
bool some_algorithm_takes(std::string_view key, const Config& config, const Registry& registry);

/// Throws InputError if none of them takes `faults`, and some are asked for. The verdict "valid"
/// would read as "valid with so many faults", when nothing has failed.
void refuse_unused_faults(const Config& config, const Registry& registry);

struct Resolved {
  Settings settings;
  /// Those in a file that belong to other algorithms. Given any other way, they are an error.
  std::vector<GivenSetting> ignored;
};

/// The settings of the run that `config` describes.
Resolved resolve(const Config& config, const Registry& registry);

}  // namespace detail

}  // namespace lockstep::experiments
