#include "lockstep/experiments/settings/settings.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <atomic>
#include <charconv>
#include <cmath>

#include "lockstep/support/error.hpp"
#include "lockstep/support/narrow.hpp"

namespace lockstep {
namespace {

template <class Number>
std::optional<Number> parse(std::string_view text) {
  Number value{};
  const auto [end, error] = std::from_chars(text.begin(), text.end(), value);
  return error == std::errc() && end == text.end() ? std::optional(value) : std::nullopt;
}

/// Accepts 1e6 and 2.0 as well.
std::optional<std::int64_t> parse_whole(std::string_view text) {
  if (const auto exact = parse<std::int64_t>(text)) return exact;
  const auto real = parse<double>(text);
  if (!real || *real != std::floor(*real) || std::abs(*real) > 0x1p53) return std::nullopt;
  return static_cast<std::int64_t>(*real);
}

template <class T>
std::optional<SettingValue> widen(std::optional<T> value) {
  return value ? std::optional<SettingValue>(std::move(*value)) : std::nullopt;
}

}  // namespace

std::string to_text(const SettingValue& value) {
  return std::visit([](const auto& held) { return fmt::format("{}", held); }, value);
}

SettingSpec SettingSpec::flag(std::string name, bool fallback, std::string help) {
  return {std::move(name), Type::flag, fallback, std::move(help)};
}

SettingSpec SettingSpec::whole(std::string name, std::optional<std::int64_t> fallback, double least,
                               double most, std::string help) {
  return {std::move(name), Type::whole, widen(fallback), std::move(help), least, most};
}

SettingSpec SettingSpec::real(std::string name, std::optional<double> fallback, double least,
                              double most, std::string help) {
  return {std::move(name), Type::real, widen(fallback), std::move(help), least, most};
}

SettingSpec SettingSpec::text(std::string name, std::optional<std::string> fallback,
                              std::string help) {
  return choice(std::move(name), std::move(fallback), {}, std::move(help));
}

SettingSpec SettingSpec::choice(std::string name, std::optional<std::string> fallback,
                                std::vector<std::string> choices, std::string help) {
  return {std::move(name),   Type::text, widen(std::move(fallback)), std::move(help), 0, 0,
          std::move(choices)};
}

SettingValue SettingSpec::convert(const SettingValue& given) const {
  const std::string typed = to_text(given);
  const auto refusal = [&](std::string_view wanted) {
    return InputError(fmt::format("{} must be {}, not '{}'", name, wanted, typed));
  };
  const auto in_range = [&](double value) { return value >= least && value <= most; };
  if (type == Type::flag) {
    if (typed != "true" && typed != "false") throw refusal("true or false");
    return typed == "true";
  }
  if (type == Type::whole) {
    const auto value = parse_whole(typed);
    if (value && in_range(static_cast<double>(*value))) return *value;
    throw refusal(fmt::format("a whole number from {} to {}", least, most));
  }
  if (type == Type::real) {
    const auto value = parse<double>(typed);
    if (value && in_range(*value)) return *value;
    throw refusal(fmt::format("a number from {} to {}", least, most));
  }
  if (choices.empty() || std::ranges::count(choices, typed) != 0) return typed;
  throw refusal(fmt::format("one of {}", fmt::join(choices, ", ")));
}

Settings::Settings(std::span<const SettingSpec> specs) {
  for (const SettingSpec& spec : specs) declare(spec);
}

void Settings::declare(const SettingSpec& spec) {
  if (knows(spec.name)) return;
  entries_.push_back({spec, spec.fallback});
  read_.push_back(0);
}

bool Settings::knows(std::string_view name) const {
  return std::ranges::any_of(entries_, [&](const Entry& known) { return known.spec.name == name; });
}

std::size_t Settings::position(std::string_view name) const {
  for (std::size_t index = 0; index < entries_.size(); ++index) {
    if (entries_[index].spec.name == name) return index;
  }
  throw std::logic_error(fmt::format("the algorithm declares no setting '{}'", name));
}

const Settings::Entry& Settings::entry(std::string_view name) const {
  const std::size_t index = position(name);
  // Threads may read the same settings at once.
  std::atomic_ref(read_[index]).store(1, std::memory_order_relaxed);
  return entries_[index];
}

void Settings::set(std::string_view name, const SettingValue& value) {
  Entry& changed = entries_[position(name)];
  changed.value = changed.spec.convert(value);
}

template <class T>
const T& Settings::get(std::string_view name) const {
  const auto& held = value(name);
  if (held && std::holds_alternative<T>(*held)) return std::get<T>(*held);
  throw std::logic_error(fmt::format("setting '{}' has no value of the type asked for", name));
}

bool Settings::flag(std::string_view name) const { return get<bool>(name); }
std::int64_t Settings::whole(std::string_view name) const { return get<std::int64_t>(name); }
double Settings::real(std::string_view name) const { return get<double>(name); }
const std::string& Settings::text(std::string_view name) const { return get<std::string>(name); }

std::uint32_t Settings::count(std::string_view name) const {
  return narrow<std::uint32_t>(whole(name));
}

}  // namespace lockstep
