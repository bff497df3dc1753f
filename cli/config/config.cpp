#include "lockstep/cli/config/config.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cctype>

#include "lockstep/sim/support/error.hpp"
#include "lockstep/sim/support/suggest.hpp"

namespace lockstep::detail {
namespace {

const std::string& single_value(const GivenSetting& setting) {
  if (setting.values.size() == 1) return setting.values.front();
  throw InputError(fmt::format("{}: {} has {} values; lists are for `lockstep sweep`",
                               setting.origin, setting.name, setting.values.size()));
}

}  // namespace

void Config::set(GivenSetting setting) {
  const auto is_direction = [](const GivenSetting& given) {
    return (given.name == "directed" || given.name == "undirected") &&
           given.values == std::vector<std::string>{"true"};
  };
  std::erase_if(settings_, [&](const GivenSetting& earlier) {
    const bool is_overruled = setting.from_command_line() && !earlier.from_command_line() &&
                              is_direction(setting) && is_direction(earlier);
    return earlier.name == setting.name || is_overruled;
  });
  settings_.push_back(std::move(setting));
}

void Config::override_with(const Config& overrides) {
  for (const GivenSetting& setting : overrides.settings_) set(setting);
}

const GivenSetting* Config::find(std::string_view name) const {
  const auto found = std::ranges::find(settings_, name, &GivenSetting::name);
  return found == settings_.end() ? nullptr : &*found;
}

std::optional<std::string> Config::take(std::string_view name) {
  const GivenSetting* setting = find(name);
  if (setting == nullptr) return std::nullopt;
  std::string value = single_value(*setting);
  settings_.erase(settings_.begin() + (setting - settings_.data()));
  return value;
}

std::string setting_name(std::string_view key) {
  std::string name;
  for (const unsigned char letter : key) {
    name += letter == '-' ? '_' : static_cast<char>(std::tolower(letter));
  }
  return name;
}

void apply(const Config& config, Settings& settings) {
  for (const GivenSetting& given : config.settings()) {
    if (!settings.knows(given.name)) {
      std::vector<std::string> names;
      for (const Settings::Entry& entry : settings.entries()) names.push_back(entry.spec.name);
      throw InputError(fmt::format("{}: unknown setting '{}'{}", given.origin, given.name,
                                   did_you_mean(given.name, names)));
    }
    const std::string& value = single_value(given);
    try {
      settings.set(given.name, value);
    } catch (const InputError& error) {
      throw InputError(fmt::format("{}: {}", given.origin, error.what()));
    }
  }
}

Resolved resolve(const Config& config, const Registry& registry) {
  const GivenSetting* chosen = config.find("algorithm");
  const std::string algorithm = chosen != nullptr ? single_value(*chosen) : "auto";
  Resolved resolved;
  try {
    resolved.settings = registry.settings_for(algorithm);
  } catch (const InputError& error) {
    if (chosen == nullptr) throw;
    throw InputError(fmt::format("{}: {}", chosen->origin, error.what()));
  }
  Config applicable;
  for (const GivenSetting& given : config.settings()) {
    const auto takes_it = [&](const Algorithm& other) {
      return registry.settings_for(other.name).knows(given.name);
    };
    if (resolved.settings.knows(given.name) ||
        std::ranges::none_of(registry.algorithms(), takes_it)) {
      applicable.set(given);
    } else if (given.from_command_line()) {
      throw InputError(
          fmt::format("{}: {} has no setting '{}'; `lockstep algorithms` lists its own",
                      given.origin, algorithm, given.name));
    } else {
      resolved.ignored.push_back(given);
    }
  }
  apply(applicable, resolved.settings);
  return resolved;
}

Settings command_settings(const Config& config, const std::vector<std::string_view>& of_run,
                          std::vector<SettingSpec> own) {
  const std::vector<std::string_view> of_graph = {
      "graph", "format", "directed", "undirected", "unweighted", "weight_key", "partition"};
  for (const auto& specs : {common_settings(), spanner_settings()}) {
    std::ranges::copy_if(specs, std::back_inserter(own), [&](const SettingSpec& spec) {
      return std::ranges::count(of_graph, spec.name) + std::ranges::count(of_run, spec.name) != 0;
    });
  }
  Settings settings(own);
  apply(config, settings);
  return settings;
}

GraphSource graph_source(const Settings& settings) {
  if (!settings.has("graph"))
    throw InputError("no graph is given; use --graph FILE or a generator");
  const bool directed = settings.flag("directed");
  const bool undirected = settings.flag("undirected");
  if (directed && undirected) throw InputError("directed and undirected cannot both be set");
  return {settings.text("graph"), settings.text("format"),
          directed     ? Direction::directed
          : undirected ? Direction::undirected
                       : Direction::as_given,
          settings.flag("unweighted"), settings.text("weight_key")};
}

PartitionMethod partition_method(const Settings& settings) {
  const std::string& name = settings.text("partition");
  if (name == "metis") return PartitionMethod::metis;
  return name == "hash" ? PartitionMethod::hash : PartitionMethod::block;
}

}  // namespace lockstep::detail
