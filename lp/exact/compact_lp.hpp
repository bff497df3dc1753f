// The relaxations as explicit matrices, with a flow variable for each path.
#pragma once

#include <cstdint>
#include <functional>
#include <initializer_list>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "lockstep/lp/core/covering.hpp"
#include "lockstep/lp/core/options.hpp"
#include "lockstep/lp/triangle/triangles.hpp"

class ClpSimplex;

namespace lockstep::lp::detail {

/// Minimise cost * v subject to rows * v >= floor and 0 <= v <= 1. The edges are the first columns.
class CompactLp {
 public:
  /// Throws std::length_error if the matrix is too large for Clp's indices.
  CompactLp(const Covering& covering, Relaxation relaxation, std::uint32_t faults);

  /// The cost that an objective value of 1 stands for.
  double cost_unit() const { return cost_unit_; }

  /// Gives `sink` the program in free MPS format, with these costs and names for the edges.
  void write_mps(std::span<const double> costs, std::span<const std::string> names, bool is_integer,
                 const std::function<void(std::string_view)>& sink) const;

  /// Of the triangle LP: its triangles, and each corner's flow in a solution.
  const Triangles& triangles() const { return triangles_.value(); }
  std::vector<double> flows_in(const double* columns) const;

  /// Also silences the model. Only in a build with Clp.
  void load_into(ClpSimplex& model) const;

  /// The Lagrangian bound, which holds for any row duals, however inexact.
  double proved_bound(const double* row_duals) const;

 private:
  struct Term {
    int column;
    double coefficient;
  };

  int add_column();
  void add_row(std::span<const Term> terms, double floor);
  void add_row(std::initializer_list<Term> terms, double floor);
  void add_demand(const Covering& covering, EdgeId edge, Relaxation relaxation,
                  std::uint32_t faults);

  void add_triangles(const Covering& covering);

  double cost_unit_;
  std::optional<Triangles> triangles_;
  /// By corner; -1 where there is no flow.
  std::vector<int> flow_columns_;
  std::vector<double> cost_;
  std::vector<double> floor_;
  std::vector<int> first_term_ = {0};
  std::vector<int> columns_;
  std::vector<double> coefficients_;
};

}  // namespace lockstep::lp::detail
