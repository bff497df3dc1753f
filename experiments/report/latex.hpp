// A table for a paper. It needs no package.
#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace lockstep::experiments::detail {

/// The first row is the heading.
class LatexTable {
 public:
  /// It stays text, whatever characters it has. An empty one is a dash.
  void add_text(std::string_view text);
  /// With "± margin" unless that is 0, and with as many digits as the margin leaves certain.
  void add_number(double value, double margin);
  void end_row();

  /// A `tabular` under a comment. The first `labels` columns are set to the left.
  std::string text(std::size_t labels, std::string_view comment) const;

 private:
  std::vector<std::string> cells_;
  std::size_t columns_ = 0;
  std::string body_;
};

}  // namespace lockstep::experiments::detail
