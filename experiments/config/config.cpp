#include "lockstep/experiments/config/config.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cctype>

#include "lockstep/experiments/config/format_version.hpp"
#include "lockstep/support/error.hpp"
#include "lockstep/support/suggest.hpp"

namespace lockstep::experiments {
namespace {

const std::string& single_value(const GivenSetting& setting) {
  if (setting.values.size() == 1) return setting.values.front();
  throw InputError(fmt::format("{}: {} has {} values; lists are for `lockstep sweep`",
                               setting.origin, setting.name, setting.values.size()));
}

std::vector<std::string> names_in(const Settings& settings) {
  std::vector<std::string> names;
  for (const Settings::Entry& entry : settings.entries()) names.push_back(entry.spec.name);
  return names;
}

void apply(const Config& config, Settings& settings) {
  for (const GivenSetting& given : config.settings()) {
    if (!settings.knows(given.name)) {
      throw InputError(fmt::format("{}: unknown setting '{}'{}", given.origin, given.name,
                                   lockstep::detail::did_you_mean(given.name, names_in(settings))));
    }
    const std::string& value = single_value(given);
    try {
      settings.set(given.name, value);
    } catch (const InputError& error) {
      throw InputError(fmt::format("{}: {}", given.origin, error.what()));
    }
  }
}

}  // namespace

Config::Config(std::initializer_list<std::pair<std::string, SettingValue>> settings) {
  for (const auto& [name, value] : settings) set_list(name, {value});
}

void Config::set_list(std::string name, const std::vector<SettingValue>& values) {
  if (values.empty()) throw InputError(fmt::format("the list for '{}' is empty", name));
  GivenSetting setting{std::move(name), {}, "the config"};
  for (const SettingValue& value : values) setting.values.push_back(to_text(value));
  set(std::move(setting));
}

void Config::set(GivenSetting setting) {
  const auto is_direction = [](const GivenSetting& given) {
    return (given.name == "directed" || given.name == "undirected") &&
           given.values == std::vector<std::string>{"true"};
  };
  std::erase_if(settings_, [&](const GivenSetting& earlier) {
    const bool is_overruled =
        !setting.from_file && earlier.from_file && is_direction(setting) && is_direction(earlier);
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
  erase(name);
  return value;
}

void Config::erase(std::string_view name) {
  std::erase_if(settings_, [&](const GivenSetting& given) { return given.name == name; });
}

Settings settings_from(const Config& config, const std::vector<SettingSpec>& specs) {
  Settings settings(specs);
  apply(detail::respelt(config, names_in(settings)), settings);
  return settings;
}

std::string detail::plain_key(std::string_view key) {
  std::string name;
  for (const unsigned char letter : key) {
    name += letter == '-' ? '_' : static_cast<char>(std::tolower(letter));
  }
  return name;
}

bool detail::applies_to(const std::string& key, std::string_view algorithm) {
  const std::size_t dot = key.find('.');
  return dot == key.npos || plain_key(key.substr(0, dot)) == plain_key(algorithm);
}

bool detail::is_displaced(const std::string& key, const Config& config,
                          std::string_view algorithm) {
  return std::ranges::any_of(config.settings(), [&](const GivenSetting& given) {
    return given.name != key && own_part(given.name) == key && applies_to(given.name, algorithm);
  });
}

Config detail::respelt(const Config& config, const std::vector<std::string>& known) {
  Config result;
  result.format_version = config.format_version;
  for (GivenSetting setting : config.settings()) {
    if (std::ranges::count(known, setting.name) == 0) {
      const std::size_t own = setting.name.find('.') + 1;
      setting.name = setting.name.substr(0, own) + plain_key(setting.name.substr(own));
      const auto alike = std::ranges::find(known, setting.name, plain_key);
      if (alike != known.end() && std::ranges::count(known, setting.name) == 0)
        setting.name = *alike;
    }
    const GivenSetting* earlier = result.find(setting.name);
    if (earlier != nullptr && earlier->from_file && setting.from_file) {
      throw InputError(fmt::format("{}: '{}' is set twice", setting.origin, setting.name));
    }
    result.set(std::move(setting));
  }
  return result;
}

std::vector<std::string> detail::known_keys(const Registry& registry) {
  std::vector<std::string> keys;
  for (const std::string& algorithm : registry.names()) {
    for (std::string& name : names_in(registry.settings_for(algorithm))) {
      if (std::ranges::count(keys, name) == 0) keys.push_back(std::move(name));
    }
  }
  return keys;
}

bool detail::some_algorithm_takes(std::string_view key, const Config& config,
                                  const Registry& registry) {
  const GivenSetting* chosen = config.find("algorithm");
  if (chosen == nullptr) return registry.settings_for(registry.default_algorithm()).knows(key);
  return std::ranges::any_of(chosen->values, [&](const std::string& algorithm) {
    // resolve() refuses an unknown one.
    return std::ranges::count(registry.names(), algorithm) == 0 ||
           registry.settings_for(algorithm).knows(key);
  });
}

void detail::refuse_unused_faults(const Config& config, const Registry& registry) {
  const GivenSetting* faults = config.find("faults");
  if (faults == nullptr || faults->values.empty() ||
      faults->values == std::vector<std::string>{"0"} ||
      config.format_version.value_or(current_format) < 3 ||
      some_algorithm_takes("faults", config, registry)) {
    return;
  }
  const GivenSetting* chosen = config.find("algorithm");
  throw InputError(fmt::format(
      "{0} has no use for faults = {1}, which is what a spanner must survive; leave it out, and to "
      "make vertices fail during the run use --set crashes={1}",
      chosen != nullptr ? chosen->values.at(0) : registry.default_algorithm(),
      faults->values.back()));
}

detail::Resolved detail::resolve(const Config& config, const Registry& registry) {
  const GivenSetting* chosen = config.find("algorithm");
  const std::string algorithm =
      chosen != nullptr ? single_value(*chosen) : registry.default_algorithm();
  Resolved resolved;
  try {
    resolved.settings = registry.settings_for(algorithm);
  } catch (const InputError& error) {
    if (chosen == nullptr) throw;
    throw InputError(fmt::format("{}: {}", chosen->origin, error.what()));
  }
  if (config.format_version)
    restore_old_settings(registry, *config.format_version, resolved.settings);

  Config applicable;
  for (GivenSetting given : config.settings()) {
    if (is_displaced(given.name, config, algorithm)) continue;
    const auto is_named = [&](const std::string& name) { return applies_to(given.name, name); };
    if (given.name.find('.') != std::string::npos &&
        std::ranges::any_of(registry.names(), is_named)) {
      if (!is_named(algorithm)) continue;
      given.name = own_part(given.name);
      applicable.set(given);
    } else if (resolved.settings.knows(given.name) ||
               std::ranges::count(known_keys(registry), given.name) == 0) {
      applicable.set(given);
    } else if (given.from_file) {
      resolved.ignored.push_back(given);
    } else {
      throw InputError(
          fmt::format("{}: {} has no setting '{}'; `lockstep algorithms` lists its own",
                      given.origin, algorithm, given.name));
    }
  }
  apply(applicable, resolved.settings);
  return resolved;
}

}  // namespace lockstep::experiments
