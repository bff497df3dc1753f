// The best valid choice so far, improved piece by piece. Where another valid choice differs from
// it, the differing edges fall into groups that no demand links; each group can be taken from
// either side. So luck in one part of a graph is kept, whatever happened meanwhile in the others.
#pragma once

#include <cstdint>
#include <vector>

#include "lockstep/algorithms/sequential/two_hop/model.hpp"

namespace lockstep::detail {

class TwoHopIncumbent {
 public:
  using Item = TwoHopModel::Item;
  using Choice = TwoHopModel::Choice;

  TwoHopIncumbent(const TwoHopModel& model, Choice valid);

  const Choice& choice() const { return best_; }

  /// Takes over each group in which `valid` costs no more.
  void absorb(const Choice& valid);

 private:
  void link_through(Item demand, const Choice& other);
  Item group_of(Item variable);

  const TwoHopModel& model_;
  Choice best_;
  std::vector<Item> parents_;  // A union-find forest.
};

}  // namespace lockstep::detail
