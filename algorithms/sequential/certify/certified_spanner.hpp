// A valid spanner that stays valid as it changes. Every absent demand holds a certificate, a set of
// kept edges that satisfies it, and every free edge lists the demands whose certificates use it.
// Dropping an edge then means finding new certificates for that list alone.
#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "lockstep/algorithms/sequential/certify/certifier.hpp"
#include "lockstep/algorithms/sequential/certify/scope.hpp"

namespace lockstep::detail {

class CertifiedSpanner {
 public:
  /// Starts from `draft`, and takes the demands in `order`: one that is not satisfied is bought if
  /// it is free, and otherwise gets back the edges that satisfy it in `valid`.
  CertifiedSpanner(const Scope& scope, const EdgeSet& draft, const EdgeSet& valid,
                   std::span<const EdgeIndex> order);
  CertifiedSpanner(const CertifiedSpanner&) = delete;
  CertifiedSpanner& operator=(const CertifiedSpanner&) = delete;

  const Subgraph& subgraph() const { return subgraph_; }
  Certifier& certifier() { return certifier_; }

  /// Drops the free edges that can go, taking `order` from its end.
  void prune(std::span<const EdgeIndex> order);

  /// Begins a change by taking out a free, kept edge. `commit` or `roll_back` must end it.
  void drop(EdgeIndex edge);

  /// A demand that the change leaves unsatisfied, with its witness in the certifier; or no_edge.
  EdgeIndex next_broken();

  /// Puts in a free, absent edge other than the dropped one.
  void buy(EdgeIndex edge);
  std::span<const EdgeIndex> bought() const { return bought_; }

  /// Allowed once `next_broken` has returned no_edge.
  void commit();
  void roll_back();

 private:
  /// A demand's use of an edge. It lapses when the demand's version moves on.
  struct Claim {
    EdgeIndex demand = 0;
    std::uint32_t version = 0;
  };

  struct Renewal {
    EdgeIndex demand = 0;
    std::size_t certificate_end = 0;
  };

  bool lapsed(const Claim& claim) const { return claim.version != versions_[claim.demand]; }
  bool renew(EdgeIndex demand);
  void record(EdgeIndex demand, std::span<const EdgeIndex> certificate);

  const Scope& scope_;
  Subgraph subgraph_;
  Certifier certifier_;
  std::vector<std::vector<Claim>> claims_;
  std::vector<std::uint32_t> versions_;

  // The change under way. New certificates wait here, as they may use edges that will not stay.
  EdgeIndex dropped_ = no_edge;
  std::size_t next_claim_ = 0;
  std::vector<EdgeIndex> bought_;
  std::vector<Renewal> renewals_;
  std::vector<EdgeIndex> renewed_edges_;
};

}  // namespace lockstep::detail
