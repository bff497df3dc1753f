#include "lockstep/experiments/report/latex.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <cmath>
#include <map>

namespace lockstep::experiments::detail {
namespace {

std::string latex_number(double value, int decimals) {
  std::string digits = fmt::format("{:.{}f}", std::abs(value), decimals);
  for (std::size_t end = std::min(digits.find('.'), digits.size()); end > 3; end -= 3)
    digits.insert(end - 3, "{,}");
  return (value < 0 ? "-" : "") + digits;
}

/// Those that show so many digits of a number.
int decimals_for(double value, int digits) {
  return std::max(0, digits - 1 - static_cast<int>(std::floor(std::log10(std::abs(value)))));
}

}  // namespace

void LatexTable::add_text(std::string_view text) {
  // Brackets and stars would be read as part of the line break before them, and dashes be joined.
  static const std::map<char, std::string_view> escapes = {{'\\', "\\textbackslash{}"},
                                                           {'~', "\\textasciitilde{}"},
                                                           {'^', "\\textasciicircum{}"},
                                                           {'<', "\\textless{}"},
                                                           {'>', "\\textgreater{}"},
                                                           {'|', "\\textbar{}"},
                                                           {'"', "\\texttt{\"}"},
                                                           {'`', "\\`{}"},
                                                           {'{', "\\{"},
                                                           {'}', "\\}"},
                                                           {'$', "\\$"},
                                                           {'&', "\\&"},
                                                           {'#', "\\#"},
                                                           {'%', "\\%"},
                                                           {'_', "\\_"},
                                                           {'[', "{[}"},
                                                           {'*', "{*}"}};
  std::string& cell = cells_.emplace_back(text.empty() ? "--" : "");
  for (const char letter : text) {
    if (letter == '-' && cell.ends_with('-')) cell += "{}";
    if (escapes.contains(letter)) {
      cell += escapes.at(letter);
    } else {
      cell += static_cast<unsigned char>(letter) < ' ' || letter == '\x7f' ? ' ' : letter;
    }
  }
}

void LatexTable::add_number(double value, double margin) {
  if (margin == 0) {
    const int decimals = value == std::floor(value) ? 0 : decimals_for(value, 4);
    return cells_.push_back(fmt::format("${}$", latex_number(value, decimals)));
  }
  const int decimals = decimals_for(margin, 2);
  cells_.push_back(
      fmt::format("${} \\pm {}$", latex_number(value, decimals), latex_number(margin, decimals)));
}

void LatexTable::end_row() {
  body_ += fmt::format("{} \\\\\n{}", fmt::join(cells_, " & "), body_.empty() ? "\\hline\n" : "");
  columns_ = cells_.size();
  cells_.clear();
}

std::string LatexTable::text(std::size_t labels, std::string_view comment) const {
  std::string alignment(labels, 'l');
  alignment.resize(std::max<std::size_t>(columns_, 1), 'r');
  return fmt::format("% {}\n\\begin{{tabular}}{{{}}}\n\\hline\n{}\\hline\n\\end{{tabular}}\n",
                     comment, alignment, body_);
}

}  // namespace lockstep::experiments::detail
