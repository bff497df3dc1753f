#include <fmt/core.h>
#include <toml++/toml.h>

#include <algorithm>
#include <sstream>

#include "lockstep/cli/config/config.hpp"
#include "lockstep/sim/generators/generator.hpp"
#include "lockstep/sim/io/text.hpp"
#include "lockstep/sim/support/error.hpp"

namespace lockstep::detail {
namespace {

namespace fs = std::filesystem;

std::string scalar_text(const toml::node& node, const GivenSetting& setting) {
  if (const auto* text = node.as_string()) return text->get();
  if (const auto* whole = node.as_integer()) return to_text(whole->get());
  if (const auto* real = node.as_floating_point()) return to_text(real->get());
  if (const auto* flag = node.as_boolean()) return to_text(flag->get());
  throw InputError(
      fmt::format("{}: '{}' must be a number, a string, true or false; settings stand at "
                  "the top level, with no [table] above them",
                  setting.origin, setting.name));
}

toml::table parse(const fs::path& path) {
  const std::string text = read_text_file(path);
  try {
    return toml::parse(text);
  } catch (const toml::parse_error& error) {
    throw InputError(
        fmt::format("{}:{}: {}", path.string(), error.source().begin.line, error.description()));
  }
}

std::vector<GivenSetting> read_settings(const fs::path& path) {
  const toml::table table = parse(path);
  std::vector<std::pair<const toml::key*, const toml::node*>> entries;
  for (const auto& [key, node] : table) entries.emplace_back(&key, &node);
  std::ranges::sort(entries, {},
                    [](const auto& entry) { return entry.first->source().begin.line; });

  std::vector<GivenSetting> settings;
  for (const auto& [key, node] : entries) {
    GivenSetting setting{setting_name(key->str()),
                         {},
                         fmt::format("{}:{}", path.string(), key->source().begin.line)};
    if (std::ranges::count(settings, setting.name, &GivenSetting::name) != 0) {
      throw InputError(fmt::format("{}: '{}' is set twice", setting.origin, setting.name));
    }
    if (const toml::array* list = node->as_array()) {
      for (const toml::node& item : *list) setting.values.push_back(scalar_text(item, setting));
    } else {
      setting.values.push_back(scalar_text(*node, setting));
    }
    if (setting.values.empty()) {
      throw InputError(fmt::format("{}: the list for '{}' is empty", setting.origin, setting.name));
    }
    for (std::string& value : setting.values) {
      if (setting.name != "graph" || is_generator(value)) continue;
      std::error_code unreadable;
      if (fs::exists(path.parent_path() / value, unreadable)) value = path.parent_path() / value;
    }
    settings.push_back(std::move(setting));
  }
  return settings;
}

std::string toml_value(const SettingValue& value) {
  const auto* text = std::get_if<std::string>(&value);
  if (text == nullptr) return to_text(value);
  std::ostringstream quoted;
  quoted << toml::toml_formatter(toml::value(*text), toml::format_flags::allow_unicode_strings);
  return quoted.str();
}

}  // namespace

Config read_config(const Communicator& ranks, const fs::path& path) {
  ByteWriter writer;
  ranks.on_root([&] {
    for (const GivenSetting& setting : read_settings(path)) {
      writer.text(setting.name).text(setting.origin).number(setting.values.size());
      for (const std::string& value : setting.values) writer.text(value);
    }
  });
  const Bytes shared = ranks.broadcast(writer.take());
  Config config;
  for (ByteReader reader(shared); !reader.done();) {
    GivenSetting setting{std::string(reader.text()), {}, std::string(reader.text())};
    for (std::uint64_t left = reader.number(); left > 0; --left) {
      setting.values.emplace_back(reader.text());
    }
    config.set(std::move(setting));
  }
  return config;
}

std::string to_toml(const Settings& settings) {
  std::string text;
  for (const auto& [spec, value] : settings.entries()) {
    text += value ? fmt::format("{} = {}\n", spec.name, toml_value(*value))
                  : fmt::format("# {} is not set\n", spec.name);
  }
  return text;
}

}  // namespace lockstep::detail
