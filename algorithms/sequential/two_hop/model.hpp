// A scope whose short paths have two hops, as a covering problem. Such paths are disjoint, so under
// either kind of fault an absent edge is satisfied exactly if more than `faults` of them are kept.
// Edges that must stay, and the paths and demands that they settle, are taken out.
#pragma once

#include <cstddef>
#include <cstdint>
#include <span>
#include <vector>

#include "lockstep/algorithms/sequential/certify/scope.hpp"

namespace lockstep::detail {

class TwoHopModel {
 public:
  /// First the variables, which are free edges and also demands; then `always`, which stands for
  /// any edge that stays; then the demands that cannot be bought.
  using Item = std::uint32_t;

  /// For each item, 1 if it is kept.
  using Choice = std::vector<std::uint8_t>;

  struct Path {
    Item first = 0;
    Item second = 0;
  };

  /// A path seen from one of its edges.
  struct Use {
    Item partner = 0;
    Item demand = 0;
  };

  /// Leaves out the demands that are not free and lack enough two-hop paths in `kept`.
  TwoHopModel(const Scope& scope, const EdgeSet& kept);

  Item variable_count() const { return variable_count_; }
  Item always() const { return variable_count_; }
  Item item_count() const { return static_cast<Item>(costs_.size()); }
  std::size_t path_count() const { return paths_.size(); }

  /// Infinite for what is not a variable.
  double cost(Item item) const { return costs_[item]; }

  /// How many of its paths a demand needs when it is not kept.
  std::int32_t need(Item demand) const { return needs_[demand]; }

  std::span<const Path> paths(Item demand) const {
    return {paths_.data() + path_starts_[demand], paths_.data() + path_starts_[demand + 1]};
  }
  std::span<const Use> uses(Item variable) const {
    return {uses_.data() + use_starts_[variable], uses_.data() + use_starts_[variable + 1]};
  }

  EdgeIndex edge(Item variable) const { return edges_[variable]; }

  /// `always` unless the edge is a variable.
  Item item(EdgeIndex edge) const { return items_[edge]; }

  Choice choice_of(const EdgeSet& kept) const;
  EdgeSet edges_of(const Choice& choice) const;

 private:
  void index_uses();

  Item variable_count_ = 0;
  EdgeSet fixed_;
  std::vector<EdgeIndex> edges_;
  std::vector<Item> items_;
  std::vector<double> costs_;
  std::vector<std::int32_t> needs_;
  std::vector<std::size_t> path_starts_{0};
  std::vector<Path> paths_;
  std::vector<std::size_t> use_starts_;
  std::vector<Use> uses_;
};

}  // namespace lockstep::detail
