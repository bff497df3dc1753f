// Annealing over valid spanners, where paths count hops. A move drops one edge and, for each demand
// that breaks, buys an edge that gives it a short path around the faults that cut it off. Most
// accepted moves trade one edge for another; their drift now and then leaves an edge unneeded.
//
// A batch of moves is tried on the spanner as it stands, each with randomness of its own; then
// those that worked are made in order, unless an earlier one got in their way. So the result is the
// same on any number of threads.
#pragma once

#include <optional>

#include "lockstep/algorithms/sequential/certify/certified_spanner.hpp"
#include "lockstep/algorithms/sequential/long_paths/hop_patch_finder.hpp"

namespace lockstep::detail {

/// The steps that `effort` allows for a search that starts from `kept`.
double exchange_budget(const Scope& scope, const EdgeSet& kept, double effort);

class BatchSearch {
 public:
  /// On one thread, from a spanner that has its certificates.
  BatchSearch(const Scope& scope, std::unique_ptr<CertifiedSpanner> start);
  /// Takes the demands in `order`, which must be free, and buys those that `draft` does not
  /// satisfy.
  BatchSearch(const Scope& scope, const EdgeSet& draft, std::span<const EdgeIndex> order,
              unsigned threads);

  /// For all that follows.
  void use_threads(unsigned threads);

  /// Drops the edges that can go, taking `order` from its end, for about `budget` steps at most.
  /// Returns whether it tried them all.
  bool prune(std::span<const EdgeIndex> order, double budget);
  /// The spanner of fewest edges that annealing meets in about `budget` steps. It stops at
  /// `bound` edges and on a plateau, and takes up to twice the steps while they pay well.
  EdgeSet exchange(double budget, std::uint64_t seed, double bound = 0);

  const EdgeSet& edges() const { return spanner().subgraph().edges(); }
  double steps() const { return static_cast<double>(steps_); }

 private:
  using Change = CertifiedSpanner::Change;

  struct Worker {
    explicit Worker(std::unique_ptr<CertifiedSpanner> own) : spanner(std::move(own)) {}
    std::uint64_t steps() const {
      return spanner->certifier().steps() + (patches ? patches->steps() : 0);
    }

    std::unique_ptr<CertifiedSpanner> spanner;
    FastRandom random{0};
    /// Only for exchanges.
    std::optional<HopPatchFinder> patches;
  };

  struct Attempt {
    EdgeIndex edge = no_edge;
    /// How many edges it may buy.
    std::uint32_t allowance = 0;
    bool has_worked = false;
    bool is_made = false;
    std::uint64_t steps = 0;
    Change change;
  };

  CertifiedSpanner& spanner() const { return *workers_.front()->spanner; }
  void begin_batch() { batch_size_ = 0; }
  void add_attempt(EdgeIndex edge, std::uint32_t allowance);
  template <class Try>
  void try_batch(Try try_one);
  void try_moves(std::uint64_t seed);
  void make(Attempt& attempt);
  void on_each_worker(const std::function<void(std::size_t index)>& shift) const;
  void record_batch();
  bool is_still_sound(const Change& change) const;

  const Scope& scope_;
  /// The free edges, for exchanges.
  std::optional<Subgraph> whole_;
  /// The first has the spanner itself, and the others replicas.
  std::vector<std::unique_ptr<Worker>> workers_;
  /// Attempts keep their memory from batch to batch.
  std::vector<Attempt> attempts_;
  std::size_t batch_size_ = 0;
  bool is_batch_shared_ = false;
  std::vector<const Change*> made_;
  std::size_t moves_a_batch_ = 1;
  /// What the first worker did in batches of its own, and the replicas have yet to follow.
  std::vector<Change> unmirrored_;
  /// By edge: the last batch that gave a demand a certificate with it.
  std::vector<std::uint32_t> claimed_in_;
  std::uint32_t batch_ = 0;
  std::uint64_t steps_ = 0;
};

}  // namespace lockstep::detail
