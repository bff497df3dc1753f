#include <fmt/format.h>
#include <toml++/toml.h>

#include <algorithm>
#include <array>
#include <boost/algorithm/string.hpp>
#include <boost/locale/utf.hpp>
#include <sstream>

#include "lockstep/experiments/algorithm/fault_plan.hpp"
#include "lockstep/experiments/config/config.hpp"
#include "lockstep/experiments/config/format_version.hpp"
#include "lockstep/experiments/config/lists.hpp"
#include "lockstep/graph/generators/generator.hpp"
#include "lockstep/graph/io/text.hpp"
#include "lockstep/support/error.hpp"

namespace lockstep::experiments::detail {
namespace {

namespace fs = std::filesystem;

/// TOML is UTF-8, and a file's name need not be. Any other byte is stored as the character this
/// far into Unicode's last private area.
constexpr char32_t stray_byte_base = 0x10fe00;

std::string stand_in_for(unsigned char byte) {
  const char32_t code = stray_byte_base + byte;
  const auto tail = [&](int shift) { return static_cast<char>(0x80 | (code >> shift & 0x3f)); };
  return {'\xf4', tail(12), tail(6), tail(0)};
}

std::string as_utf8(std::string_view bytes) {
  using Utf8 = boost::locale::utf::utf_traits<char>;
  std::string text;
  for (auto next = bytes.begin(); next != bytes.end();) {
    const auto start = next;
    if (boost::locale::utf::is_valid_codepoint(Utf8::decode(next, bytes.end()))) {
      text.append(start, next);
    } else {
      text += stand_in_for(*start);
      next = start + 1;
    }
  }
  return text;
}

std::string from_utf8(std::string text) {
  for (unsigned byte = 0x80; byte <= 0xff; ++byte) {
    const std::string stand_in = stand_in_for(static_cast<unsigned char>(byte));
    for (auto at = text.find(stand_in); at != std::string::npos; at = text.find(stand_in, at)) {
      text.replace(at, stand_in.size(), 1, static_cast<char>(byte));
    }
  }
  return text;
}

bool names_a_file(const std::string& key, const std::string& value) {
  const std::string name = plain_key(key);
  constexpr std::array<std::string_view, 7> of_files = {
      "input_table", "vertex_table", "crash_file", "keep", "demands", "reliable", "risk_groups"};
  return (name == "graph" && !is_generator(value)) ||
         (std::ranges::count(of_files, name) != 0 && !value.empty());
}

std::string scalar_text(const toml::node& node, const GivenSetting& setting) {
  if (const auto* text = node.as_string()) return from_utf8(text->get());
  if (const auto* whole = node.as_integer()) return to_text(whole->get());
  if (const auto* real = node.as_floating_point()) return to_text(real->get());
  if (const auto* flag = node.as_boolean()) return to_text(flag->get());
  throw InputError(
      fmt::format("{}: '{}' must be a number, a string, true or false; settings stand at "
                  "the top level, or under an algorithm's name such as [auto]",
                  setting.origin, setting.name));
}

/// The length of the comment or string that `text` starts with, or else 1.
std::size_t token_length(std::string_view text) {
  if (text[0] == '#') return std::min(text.find('\n'), text.size());
  if (text[0] != '"' && text[0] != '\'') return 1;
  const std::string quote(text.starts_with(std::string(3, text[0])) ? 3 : 1, text[0]);
  std::size_t end = quote.size();
  while (end < text.size() && !text.substr(end).starts_with(quote))
    end += text[0] == '"' && text[end] == '\\' ? 2 : 1;
  // A long string may have quotes just before those that close it.
  return std::min(quote.size() == 1 ? end + 1 : text.find_first_not_of(text[0], end), text.size());
}

/// toml++ limits how deeply values are nested, but takes a stack frame for each part of a key.
void refuse_long_keys(const fs::path& path, std::string_view text) {
  constexpr int most_dots = 8;
  int dots = 0;
  for (std::size_t at = 0; at < text.size(); at += token_length(text.substr(at))) {
    if (text[at] == '\n' || text[at] == ',' || text[at] == '=') dots = 0;
    if (text[at] != '.' || ++dots <= most_dots) continue;
    throw InputError(fmt::format(
        "{}:{}: too many dots outside quotes; a setting's name has none, and text stands in quotes",
        path.string(), 1 + std::ranges::count(text.substr(0, at), '\n')));
  }
}

toml::table parse(const fs::path& path) {
  const std::string text = read_text_file(path);
  refuse_long_keys(path, text);
  try {
    return toml::parse(text);
  } catch (const toml::parse_error& error) {
    throw InputError(
        fmt::format("{}:{}: {}", path.string(), error.source().begin.line, error.description()));
  }
}

std::vector<GivenSetting> read_settings(const fs::path& path, const Registry& registry) {
  constexpr std::size_t most_settings = 1000;
  const toml::table table = parse(path);
  struct Entry {
    std::uint32_t line;
    std::string name;
    const toml::node* node;
  };
  std::vector<Entry> entries;
  const std::vector<std::string> algorithms = registry.names();
  for (const auto& [key, node] : table) {
    if (!node.is_table() || std::ranges::count(algorithms, plain_key(key.str()), plain_key) == 0) {
      entries.push_back({key.source().begin.line, std::string(key.str()), &node});
      continue;
    }
    for (const auto& [inner, value] : *node.as_table())
      entries.push_back(
          {inner.source().begin.line, fmt::format("{}.{}", key.str(), inner.str()), &value});
  }
  if (entries.size() > most_settings) {
    throw InputError(fmt::format("{} has {} keys, and a config takes at most {}", path.string(),
                                 entries.size(), most_settings));
  }
  std::ranges::sort(entries, {}, &Entry::line);

  std::vector<GivenSetting> settings;
  for (const auto& [line, name, node] : entries) {
    GivenSetting setting{name, {}, fmt::format("{}:{}", path.string(), line)};
    if (const toml::array* list = node->as_array()) {
      for (const toml::node& item : *list) setting.values.push_back(scalar_text(item, setting));
    } else {
      setting.values.push_back(scalar_text(*node, setting));
    }
    if (setting.values.empty()) {
      throw InputError(fmt::format("{}: the list for '{}' is empty", setting.origin, setting.name));
    }
    for (std::string& value : setting.values) {
      if (!names_a_file(own_part(setting.name), value)) continue;
      std::error_code unreadable;
      if (fs::exists(path.parent_path() / value, unreadable)) value = path.parent_path() / value;
    }
    settings.push_back(std::move(setting));
  }
  return settings;
}

/// The algorithms' settings, and the variables that stand in braces in `graph`.
std::vector<std::string> spelt_keys(const Config& config, const Registry& registry) {
  std::vector<std::string> keys = known_keys(registry);
  const GivenSetting* graph = config.find("graph");
  for (const GivenSetting& given : config.settings()) {
    const auto uses_it = [&](const std::string& spec) {
      return spec.find('{' + given.name + '}') != std::string::npos;
    };
    if (graph != nullptr && std::ranges::any_of(graph->values, uses_it)) keys.push_back(given.name);
  }
  return keys;
}

std::string toml_key(const std::string& name) {
  const auto is_bare = [](unsigned char c) { return std::isalnum(c) != 0 || c == '_' || c == '-'; };
  return std::ranges::all_of(name, is_bare) ? name : '"' + name + '"';
}

std::string toml_value(const SettingValue& value) {
  const auto* text = std::get_if<std::string>(&value);
  if (text == nullptr) return to_text(value);
  std::ostringstream quoted;
  quoted << toml::toml_formatter(toml::value(as_utf8(*text)),
                                 toml::format_flags::allow_unicode_strings);
  return quoted.str();
}

/// Whether a comma can be no part of a value. None if no algorithm has such a setting.
std::optional<bool> takes_words_or_numbers(const std::string& name, const Registry& registry) {
  if (name == "algorithm") return true;
  for (const std::string& algorithm : registry.names()) {
    const Settings settings = registry.settings_for(algorithm);
    for (const auto& [spec, value] : settings.entries()) {
      if (plain_key(spec.name) == name)
        return spec.type != SettingSpec::Type::text || !spec.choices.empty();
    }
  }
  if (name == "y" || name == "series" || name == "success") return true;
  return std::nullopt;
}

}  // namespace

GivenSetting split_list(GivenSetting given, const Registry& registry) {
  std::string text = boost::trim_copy(given.values.at(0));
  const bool has_brackets = text.starts_with('[') && text.ends_with(']');
  if (has_brackets) {
    refuse_long_keys(given.origin, text);
    try {
      const toml::table table = toml::parse("list = " + as_utf8(text));
      given.values.clear();
      for (const toml::node& item : *table["list"].as_array())
        given.values.push_back(scalar_text(item, given));
      if (!given.values.empty()) return given;
      throw InputError(fmt::format("{}: the list for '{}' is empty", given.origin, given.name));
    } catch (const toml::parse_error&) {
      // A shell takes the quotes away, and words need none.
      text = text.substr(1, text.size() - 2);
    }
  }
  std::vector<std::string> parts;
  boost::split(parts, text, boost::is_any_of(","));
  for (std::string& part : parts) boost::trim(part);
  const auto is_number = [](const std::string& part) {
    return part.find_first_not_of("0123456789.e+-") == std::string::npos;
  };
  const bool is_plain = takes_words_or_numbers(plain_key(own_part(given.name)), registry)
                            .value_or(std::ranges::all_of(parts, is_number));
  if (!has_brackets && (!is_plain || parts.size() == 1)) return given;
  const auto is_doubtful = [&](const std::string& part) {
    const bool continues_number =
        part.size() == 3 && part[0] == '0' && part[1] != '.' && is_number(part);
    return part.empty() || continues_number ||
           part.find_first_of(is_plain ? "'\"" : "'\"=") != std::string::npos;
  };
  if (std::ranges::any_of(parts, is_doubtful)) {
    throw InputError(
        fmt::format("{0}: cannot tell the values of {1} in {2}; write them as in a config, such as "
                    "--set '{1}=[1000, 2000]' or --set '{1}=[\"a,b\", \"c\"]'",
                    given.origin, given.name, given.values.at(0)));
  }
  given.values = std::move(parts);
  return given;
}

// The file's content becomes the setting, so a record and a sweep's ranks need no file.
void inline_crash_file(const Communicator& ranks, const Registry& registry, Config& config,
                       const std::string& if_gone) {
  const GivenSetting* given = config.find("crash_file");
  if (given == nullptr || std::ranges::count(known_keys(registry), given->name) != 0) return;
  GivenSetting vertices = *given;
  vertices.name = "crash_vertices";
  const GivenSetting* other = config.find(vertices.name);
  if (other != nullptr && other->from_file == given->from_file) {
    throw InputError(fmt::format("{}: give crash_file or crash_vertices, not both", given->origin));
  }
  const bool is_overruled = other != nullptr && given->from_file;
  config.erase("crash_file");
  if (is_overruled) return;
  for (std::string& value : vertices.values) {
    ranks.on_root([&] {
      if (value.empty()) return;
      value = !if_gone.empty() && !fs::exists(value) ? if_gone : read_crash_file(value);
    });
    value = ranks.broadcast_text(value);
  }
  config.set(std::move(vertices));
}

Config read_given_config(const Communicator& ranks, const Registry& registry, const fs::path& file,
                         const Config& overrides) {
  ByteWriter writer;
  ranks.on_root([&] {
    if (file.empty()) return;
    for (const GivenSetting& setting : read_settings(file, registry)) {
      writer.text(setting.name).text(setting.origin).number(setting.values.size());
      for (const std::string& value : setting.values) writer.text(value);
    }
  });
  const Bytes shared = ranks.broadcast(writer.take());
  Config config;
  for (ByteReader reader(shared); !reader.done();) {
    GivenSetting setting{std::string(reader.text()), {}, std::string(reader.text()), true};
    for (std::uint64_t left = reader.number(); left > 0; --left) {
      setting.values.emplace_back(reader.text());
    }
    config.set(std::move(setting));
  }
  if (const auto version = config.take("format_version")) {
    config.format_version = checked_format(*version, file);
  }
  if (overrides.format_version) config.format_version = overrides.format_version;
  config.override_with(overrides);
  return respelt(config, spelt_keys(config, registry));
}

Config read_config(const Communicator& ranks, const Registry& registry, const fs::path& file,
                   const Config& overrides) {
  Config config = read_given_config(ranks, registry, file, overrides);
  inline_crash_file(ranks, registry, config);
  return config;
}

std::string to_toml(const Settings& settings) {
  std::string text;
  for (const auto& [spec, value] : settings.entries()) {
    text += value ? fmt::format("{} = {}\n", toml_key(spec.name), toml_value(*value))
                  : fmt::format("# {} is not set\n", spec.name);
  }
  return text;
}

}  // namespace lockstep::experiments::detail
