#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace lockstep::detail {

/// The key=value pairs of a generator's specification. Every fault is an InputError.
class Parameters {
 public:
  /// `keys` lists, between blanks, those that the family takes.
  Parameters(std::string spec, std::string example, std::string_view keys);

  std::optional<std::string_view> find(std::string_view key) const;
  bool has(std::string_view key) const { return find(key).has_value(); }

  // Without a fallback the parameter is required.
  std::uint64_t integer(std::string_view key, std::uint64_t least, std::uint64_t most,
                        std::optional<std::uint64_t> fallback = std::nullopt) const;
  double real(std::string_view key, double least, double most,
              std::optional<double> fallback = std::nullopt) const;
  bool flag(std::string_view key) const;

  /// The parameter n.
  std::uint64_t vertices(std::uint64_t least = 1) const;
  std::uint64_t seed() const;

  [[noreturn]] void fail(std::string_view cause) const;

 private:
  std::string_view required(std::string_view key) const;

  std::string spec_;
  std::string example_;
  std::vector<std::pair<std::string, std::string>> values_;
};

}  // namespace lockstep::detail
