// A valid spanner that stays valid as it changes. Every absent demand holds a certificate, a set of
// kept edges that satisfies it, and every free edge lists the demands whose certificates use it.
// Dropping an edge then means finding new certificates for that list alone.
#pragma once

#include <cstdint>
#include <memory>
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
  /// With no certificates yet: `mirror` and `record` must give each absent demand one, or buy it.
  CertifiedSpanner(const Scope& scope, const EdgeSet& draft);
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
  std::span<const EdgeIndex> bought() const { return change_.bought; }

  /// Allowed once `next_broken` has returned no_edge.
  void commit();
  void roll_back();

  struct Renewal {
    EdgeIndex demand = 0;
    std::size_t certificate_end = 0;
  };
  /// Edges to drop and buy, and new certificates, whose edges lie one after another.
  struct Change {
    EdgeIndex dropped = no_edge;
    std::vector<EdgeIndex> bought;
    std::vector<Renewal> renewals;
    std::vector<EdgeIndex> renewed_edges;
  };

  /// The same edges and, shared with this, the same certificates. Threads may try changes that drop
  /// different edges, each on its own replica, while none is committed.
  std::unique_ptr<CertifiedSpanner> replica() const;
  /// In place of `roll_back`: leaves no trace in the subgraph. Returns what was tried.
  const Change& withdraw();
  /// Makes the edges follow a change that was tried elsewhere, and is known to be still sound.
  void mirror(const Change& change);

  /// One of `count` parts of the edges. With `index == count` it is empty.
  struct Share {
    std::uint32_t index;
    std::uint32_t count;

    /// Runs of edges stay together, so that threads seldom write to one cache line.
    bool has(EdgeIndex edge) const {
      return std::uint64_t{edge / 64 * 0x9e3779b9U} * count >> 32 == index;
    }
  };
  static constexpr Share every_edge{0, 1};
  static constexpr Share no_share{1, 1};

  /// Makes the certificates follow such changes. Every replica must record every change, in one
  /// order, and their shares must make up all edges. They may do so at the same time.
  void record(std::span<const Change* const> changes, Share share);

 private:
  /// A demand's use of an edge. It lapses when the demand's version moves on.
  struct Claim {
    EdgeIndex demand = 0;
    std::uint32_t version = 0;
  };

  using Claims = std::vector<std::vector<Claim>>;

  CertifiedSpanner(const Scope& scope, Subgraph subgraph, std::shared_ptr<Claims> claims,
                   std::vector<std::uint32_t> versions);

  bool lapsed(const Claim& claim) const { return claim.version != versions_[claim.demand]; }
  void ask_culprit_first();
  bool renew(EdgeIndex demand);
  void record(EdgeIndex demand, std::span<const EdgeIndex> certificate);
  void file(EdgeIndex edge, Claim claim);
  void list_filings(std::span<const Change* const> changes, Share share);

  const Scope& scope_;
  Subgraph subgraph_;
  Certifier certifier_;
  std::shared_ptr<Claims> shared_claims_;
  std::span<std::vector<Claim>> claims_;
  std::vector<std::uint32_t> versions_;

  // The change under way. New certificates wait here, as they may use edges that will not stay.
  Change change_;
  std::size_t next_claim_ = 0;

  /// A claim that `record` has yet to file, for the renewal with this number.
  struct Filing {
    EdgeIndex edge = 0;
    std::uint32_t renewal = 0;
  };
  std::vector<Filing> filings_;
};

}  // namespace lockstep::detail
