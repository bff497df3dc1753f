#include "lockstep/graph/generators/parameters.hpp"

#include <fmt/format.h>

#include <cmath>
#include <limits>

#include "lockstep/graph/io/limits.hpp"
#include "lockstep/graph/io/tokens.hpp"
#include "lockstep/support/error.hpp"

namespace lockstep::detail {

Parameters::Parameters(std::string spec, std::string example, std::string_view keys)
    : spec_(std::move(spec)), example_(std::move(example)) {
  const std::string known = fmt::format(" {} seed weights directed ", keys);
  for (std::size_t mark = spec_.find(':'); mark != std::string::npos;) {
    const std::size_t begin = mark + 1;
    mark = spec_.find(',', begin);
    const std::string_view pair = trim(std::string_view(spec_).substr(begin, mark - begin));
    if (pair.empty()) continue;
    const std::size_t equals = pair.find('=');
    if (equals == pair.npos)
      fail(fmt::format("expected key=value, found {}; try {}", excerpt(pair), example_));
    const std::string key = lower_case(trim(pair.substr(0, equals)));
    if (contains(key, ' ') || known.find(" " + key + " ") == std::string::npos) {
      fail(fmt::format("unknown parameter {}; the parameters are: {}", excerpt(key), trim(known)));
    }
    if (has(key)) fail(fmt::format("{} is given twice", key));
    values_.emplace_back(key, trim(pair.substr(equals + 1)));
  }
}

std::optional<std::string_view> Parameters::find(std::string_view key) const {
  for (const auto& [name, value] : values_) {
    if (name == key) return value;
  }
  return std::nullopt;
}

std::string_view Parameters::required(std::string_view key) const {
  if (const auto text = find(key)) return *text;
  fail(fmt::format("{} is missing; try {}", key, example_));
}

std::uint64_t Parameters::integer(std::string_view key, std::uint64_t least, std::uint64_t most,
                                  std::optional<std::uint64_t> fallback) const {
  if (fallback && !has(key)) return *fallback;
  const std::string_view text = required(key);
  std::optional<std::uint64_t> value = parse_unsigned(text);
  if (const double real = parse_real(text).value_or(-1);  // As in n=1e6.
      !value && real >= 0 && real <= 0x1p53 && real == std::floor(real)) {
    value = static_cast<std::uint64_t>(real);
  }
  if (!value || *value < least || *value > most) {
    fail(fmt::format("{} must be a whole number from {} to {}, not {}", key, least, most,
                     excerpt(text)));
  }
  return *value;
}

double Parameters::real(std::string_view key, double least, double most,
                        std::optional<double> fallback) const {
  if (fallback && !has(key)) return *fallback;
  const std::string_view text = required(key);
  const std::optional<double> value = parse_real(text);
  if (!value || !(*value >= least && *value <= most)) {
    fail(fmt::format("{} must be a number from {} to {}, not {}", key, least, most, excerpt(text)));
  }
  return *value;
}

bool Parameters::flag(std::string_view key) const {
  const std::string text = lower_case(find(key).value_or("false"));
  if (is_one_of(text, {"true", "yes", "1"})) return true;
  if (is_one_of(text, {"false", "no", "0"})) return false;
  fail(fmt::format("{} must be true or false, not {}", key, excerpt(text)));
}

std::uint64_t Parameters::vertices(std::uint64_t least) const {
  return integer("n", least, max_vertices);
}

std::uint64_t Parameters::seed() const {
  return integer("seed", 0, std::numeric_limits<std::uint64_t>::max(), 1);
}

void Parameters::fail(std::string_view cause) const {
  throw InputError(fmt::format("{}: {}", spec_, cause));
}

}  // namespace lockstep::detail
