// The typed settings of a run. A spec drives validation, help and the stored config alike.
#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <variant>
#include <vector>

#include "lockstep/experiments/settings/old_rules.hpp"

namespace lockstep {

using SettingValue = std::variant<bool, std::int64_t, double, std::string>;

/// As a user would type it. A real number reads back to the same bits.
std::string to_text(const SettingValue& value);

struct SettingSpec {
  enum class Type : std::uint8_t { flag, whole, real, text };

  std::string name;
  Type type = Type::text;
  /// None where the value is derived from the graph, or is not needed.
  std::optional<SettingValue> fallback{};
  std::string help{};
  double least = 0;
  double most = 0;
  std::vector<std::string> choices{};

  static SettingSpec flag(std::string name, bool fallback, std::string help);
  static SettingSpec whole(std::string name, std::optional<std::int64_t> fallback, double least,
                           double most, std::string help);
  static SettingSpec real(std::string name, std::optional<double> fallback, double least,
                          double most, std::string help);
  static SettingSpec text(std::string name, std::optional<std::string> fallback, std::string help);
  static SettingSpec choice(std::string name, std::optional<std::string> fallback,
                            std::vector<std::string> choices, std::string help);

  /// `given` as this setting's type, parsed if it is text. Throws InputError if it does not fit.
  SettingValue convert(const SettingValue& given) const;
};

/// Asking for a setting that has no spec, or for the wrong type, is a std::logic_error.
class Settings {
 public:
  struct Entry {
    SettingSpec spec;
    std::optional<SettingValue> value;
  };

  Settings() = default;
  /// Of specs with one name, the first counts.
  explicit Settings(std::span<const SettingSpec> specs);

  /// Does nothing if a setting has that name already.
  void declare(const SettingSpec& spec);

  bool knows(std::string_view name) const;
  const std::optional<SettingValue>& value(std::string_view name) const {
    return entry(name).value;
  }
  bool has(std::string_view name) const { return value(name).has_value(); }
  void set(std::string_view name, const SettingValue& value);

  bool flag(std::string_view name) const;
  std::int64_t whole(std::string_view name) const;
  /// For a whole number whose spec keeps it within 32 bits.
  std::uint32_t count(std::string_view name) const;
  double real(std::string_view name) const;
  const std::string& text(std::string_view name) const;
  /// "" if the setting is left open.
  std::string text_or_empty(std::string_view name) const { return has(name) ? text(name) : ""; }

  /// Gives a setting that the user left open its derived value, which the run record then holds.
  void derive(std::string_view name, const SettingValue& value) {
    if (!has(name)) set(name, value);
  }

  std::span<const Entry> entries() const { return entries_; }

  /// Whether the setting has been asked for since forget_reads(), so that a run can name those
  /// that had no effect.
  bool was_read(std::string_view name) const { return read_[position(name)] != 0; }
  void forget_reads() { read_.assign(entries_.size(), 0); }

  OldRules old_rules() const { return OldRules::of(stored_format); }

  /// None for a new run.
  std::optional<int> stored_format;

 private:
  std::size_t position(std::string_view name) const;
  const Entry& entry(std::string_view name) const;
  template <class T>
  const T& get(std::string_view name) const;

  std::vector<Entry> entries_;
  mutable std::vector<std::uint8_t> read_;
};

}  // namespace lockstep
