#include "lockstep/experiments/sweep/expression.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cctype>
#include <charconv>
#include <cmath>

#include "lockstep/support/error.hpp"

namespace lockstep::experiments::detail {
namespace {

constexpr std::size_t longest_expression = 2000;

/// From the loosest to the tightest.
const std::vector<std::vector<std::string_view>> operators_by_level = {
    {"and"}, {"<=", ">=", "==", "!=", "<", ">", "="}, {"+", "-"}, {"*", "/"}};

bool is_name_letter(char letter) {
  return std::isalnum(static_cast<unsigned char>(letter)) != 0 || letter == '_';
}

void skip_blanks(std::string_view& rest) {
  rest.remove_prefix(std::min(rest.find_first_not_of(" \t\r\n"), rest.size()));
}

bool take_symbol(std::string_view& rest, std::string_view symbol) {
  skip_blanks(rest);
  if (!rest.starts_with(symbol)) return false;
  const std::string_view after = rest.substr(symbol.size());
  if (is_name_letter(symbol.back()) && !after.empty() && is_name_letter(after.front()))
    return false;
  rest = after;
  return true;
}

double operate(std::string_view operation, double left, double right) {
  if (operation == "+") return left + right;
  if (operation == "-") return left - right;
  if (operation == "*") return left * right;
  if (operation == "/") return left / right;
  if (operation == "and") return left != 0 && right != 0 ? 1 : 0;
  if (operation == "!=") return left != right ? 1 : 0;
  const bool holds = (left < right && operation.front() == '<') ||
                     (left > right && operation.front() == '>') ||
                     (left == right && operation.back() == '=');
  return holds ? 1 : 0;
}

std::optional<double> number_in(const Json& cell) {
  if (cell.is_number()) return cell.get<double>();
  if (cell == true || cell == "true") return 1;
  if (cell == false || cell == "false") return 0;
  return cell.is_string() ? as_number(cell.get<std::string>()) : std::nullopt;
}

}  // namespace

std::optional<double> as_number(std::string_view text) {
  double value = 0;
  const auto [end, error] = std::from_chars(text.begin(), text.end(), value);
  return error == std::errc() && end == text.end() ? std::optional(value) : std::nullopt;
}

Expression::Expression(std::string text) : text_(std::move(text)) {
  if (text_.size() > longest_expression) throw InputError("an expression is too long");
  std::string_view rest = text_;
  parse(rest, 0);
  if (!rest.empty()) fail(rest, "an operator or 'and'");
}

void Expression::fail(std::string_view rest, std::string_view expected) const {
  throw InputError(fmt::format("in \"{}\", expected {} {}", text_, expected,
                               rest.empty() ? "at the end" : fmt::format("at \"{}\"", rest)));
}

void Expression::parse(std::string_view& rest, std::size_t level) {
  if (level == operators_by_level.size()) return parse_operand(rest);
  const auto& operators = operators_by_level[level];
  parse(rest, level + 1);
  for (int count = 1;; ++count) {
    const auto found = std::ranges::find_if(
        operators, [&](std::string_view symbol) { return take_symbol(rest, symbol); });
    if (found == operators.end()) return;
    // "1 < x < 9" would compare a truth value with 9.
    if (count > 1 && operators.front() == "<=") fail(rest, "'and' between two comparisons");
    parse(rest, level + 1);
    steps_.push_back({.operation = *found});
  }
}

void Expression::parse_operand(std::string_view& rest) {
  if (take_symbol(rest, "(")) {
    parse(rest, 0);
    if (!take_symbol(rest, ")")) fail(rest, "')'");
    return;
  }
  const std::string name(rest.begin(), std::ranges::find_if_not(rest, is_name_letter));
  if (name.empty() || std::isdigit(static_cast<unsigned char>(name.front())) != 0) {
    const auto [end, error] =
        std::from_chars(rest.begin(), rest.end(), steps_.emplace_back().number);
    if (error != std::errc()) fail(rest, "a number or a column");
    rest.remove_prefix(end - rest.begin());
    return;
  }
  rest.remove_prefix(name.size());
  if (name == "true" || name == "false") return steps_.push_back({name == "true" ? 1.0 : 0.0});
  steps_.push_back({.column = name});
  if (std::ranges::count(columns_, name) == 0) columns_.push_back(name);
}

std::optional<double> Expression::value(const Json& row) const {
  std::vector<double> stack;
  for (const Step& step : steps_) {
    if (!step.operation.empty()) {
      const double right = stack.back();
      stack.pop_back();
      stack.back() = operate(step.operation, stack.back(), right);
      continue;
    }
    const auto operand =
        step.column.empty() ? step.number : number_in(row.value(step.column, Json()));
    if (!operand) return std::nullopt;
    stack.push_back(*operand);
  }
  return std::isnan(stack.back()) ? std::nullopt : std::optional(stack.back());
}

}  // namespace lockstep::experiments::detail
