#include "lockstep/lp/mps.hpp"

#include <array>
#include <charconv>
#include <numeric>
#include <string>

#include "lockstep/lp/core/presolve.hpp"
#include "lockstep/lp/core/two_hop_paths.hpp"
#include "lockstep/lp/exact/compact_lp.hpp"

namespace lockstep::lp {
namespace {

/// The shortest text that reads back to the same bits.
std::string mps_number(double value) {
  std::array<char, 32> text{};
  return {text.data(), std::to_chars(text.data(), text.data() + text.size(), value).ptr};
}

}  // namespace

void detail::CompactLp::write_mps(std::span<const double> costs, std::span<const std::string> names,
                                  bool is_integer,
                                  const std::function<void(std::string_view)>& sink) const {
  const auto row_name = [](std::size_t row) { return "r" + std::to_string(row); };
  const auto column_name = [&](std::size_t column) {
    return column < names.size() ? names[column] : "f" + std::to_string(column - names.size());
  };
  const auto entry = [&](const std::string& first, const std::string& second, double value) {
    sink(" " + first + " " + second + " " + mps_number(value) + "\n");
  };
  sink("NAME spanner FREE\nROWS\n N cost\n");
  for (std::size_t row = 0; row < floor_.size(); ++row) sink(" G " + row_name(row) + "\n");

  // The format lists the matrix by columns.
  std::vector<std::size_t> first(cost_.size() + 1);
  for (const int column : columns_) ++first[column];
  std::partial_sum(first.begin(), first.end(), first.begin());
  std::vector<std::pair<int, int>> rows_and_terms(columns_.size());
  for (int row = static_cast<int>(floor_.size()); row-- > 0;) {
    for (int term = first_term_[row]; term < first_term_[row + 1]; ++term) {
      rows_and_terms[--first[columns_[term]]] = {row, term};
    }
  }
  sink("COLUMNS\n");
  for (std::size_t column = 0; column < cost_.size(); ++column) {
    if (is_integer && column == 0) sink(" edges 'MARKER' 'INTORG'\n");
    const std::string name = column_name(column);
    if (column < costs.size()) entry(name, "cost", costs[column]);
    for (std::size_t place = first[column]; place < first[column + 1]; ++place) {
      entry(name, row_name(rows_and_terms[place].first),
            coefficients_[rows_and_terms[place].second]);
    }
    if (is_integer && column + 1 == costs.size()) sink(" flows 'MARKER' 'INTEND'\n");
  }
  sink("RHS\n");
  for (std::size_t row = 0; row < floor_.size(); ++row) {
    if (floor_[row] != 0) entry("floor", row_name(row), floor_[row]);
  }
  sink("BOUNDS\n");
  for (std::size_t column = 0; column < cost_.size(); ++column)
    entry("UP limit", column_name(column), 1);
  sink("ENDATA\n");
}

void write_mps(const Problem& problem, const Options& options,
               const std::function<void(std::string_view)>& sink) {
  problem.validate();
  const Relaxation relaxation = detail::relaxation_for(problem, options);
  detail::Team team(1);
  const detail::Covering whole = list_two_hop_paths(problem, team);
  std::vector<std::string> names;
  names.reserve(problem.edges.size());
  for (const Edge& edge : problem.edges) {
    names.push_back("x_" + std::to_string(edge.source) + "_" + std::to_string(edge.target));
  }
  detail::CompactLp(whole, relaxation, problem.faults)
      .write_mps(whole.cost, names, options.solver == Solver::integer, sink);
}

}  // namespace lockstep::lp
