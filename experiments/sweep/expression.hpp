// Arithmetic and comparisons over the columns of a sweep's table, such as "a <= 1.5 * b and c < 9".
#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "lockstep/experiments/record/summary.hpp"

namespace lockstep::experiments::detail {

class Expression {
 public:
  /// Throws InputError, saying where, if `text` is not one.
  explicit Expression(std::string text);

  const std::string& text() const { return text_; }
  /// Those that it names, in order of appearance.
  const std::vector<std::string>& columns() const { return columns_; }

  /// True is 1 and false is 0. Nothing if the row has no number in a column that is named.
  std::optional<double> value(const Json& row) const;
  bool holds(const Json& row) const { return value(row).value_or(0) != 0; }

 private:
  /// In postfix order. A step is a number, a column, or an operator on the two values before it.
  struct Step {
    double number = 0;
    std::string column{};
    std::string_view operation{};
  };

  void parse(std::string_view& rest, std::size_t level);
  void parse_operand(std::string_view& rest);
  [[noreturn]] void fail(std::string_view rest, std::string_view expected) const;

  std::string text_;
  std::vector<std::string> columns_;
  std::vector<Step> steps_;
};

/// The number that all of `text` spells.
std::optional<double> as_number(std::string_view text);

}  // namespace lockstep::experiments::detail
