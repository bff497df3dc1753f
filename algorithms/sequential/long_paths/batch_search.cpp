#include "lockstep/algorithms/sequential/long_paths/batch_search.hpp"

#include <array>
#include <atomic>

#include "lockstep/algorithms/sequential/long_paths/stopping_rule.hpp"
#include "lockstep/algorithms/sequential/order/annealing.hpp"
#include "lockstep/algorithms/sequential/paths/backoff.hpp"
#include "lockstep/support/job_progress.hpp"
#include "lockstep/support/parallel_for.hpp"

namespace lockstep::detail {
namespace {

/// The budget at effort 1.
constexpr double steps_a_kept_edge = 100'000;
constexpr double steps_a_free_edge = 8'000;
/// Each has a replica of the spanner, and the moves are made one by one, so more would not help.
constexpr unsigned most_workers = 8;
/// A batch of certificates has this share of the edges. Any batch is within these limits.
constexpr std::size_t edges_an_attempt = 64;
constexpr std::size_t smallest_batch = 1;
constexpr std::size_t largest_batch = 1024;
constexpr std::size_t attempts_at_a_time = 4;
constexpr std::size_t fewest_attempts_a_worker = 64;
constexpr std::size_t fewest_attempts_to_share = 16;
/// Batches of moves shrink while more than this share of their steps goes on moves that clash.
constexpr double tolerated_waste = 0.1;
constexpr std::uint64_t steps_an_attempt = 40;
/// Temperatures, in edges.
constexpr double batch_hot = 0.45;
constexpr double batch_cold = 0.08;
/// A tiny graph has few spanners, and needs no more sweeps than this for each edge.
constexpr double most_sweeps_an_edge = 20;

std::size_t batch_size_for(std::uint64_t edges) {
  return std::clamp<std::size_t>(edges / edges_an_attempt, smallest_batch, largest_batch);
}

}  // namespace

double exchange_budget(const Scope& scope, const EdgeSet& kept, double effort) {
  double steps = 0;
  for (EdgeIndex edge = 0; edge < scope.graph.edge_count(); ++edge) {
    if (scope.free[edge]) steps += kept[edge] ? steps_a_kept_edge : steps_a_free_edge;
  }
  return effort * steps;
}

BatchSearch::BatchSearch(const Scope& scope, std::unique_ptr<CertifiedSpanner> start)
    : scope_(scope), claimed_in_(scope.graph.edge_count()) {
  workers_.push_back(std::make_unique<Worker>(std::move(start)));
}

BatchSearch::BatchSearch(const Scope& scope, const EdgeSet& draft, std::span<const EdgeIndex> order,
                         unsigned threads)
    : BatchSearch(scope, std::make_unique<CertifiedSpanner>(scope, draft)) {
  const std::size_t size = batch_size_for(order.size());
  use_threads(threads);
  const auto certify = [](Worker& worker, Attempt& attempt) {
    Certifier& certifier = worker.spanner->certifier();
    attempt.has_worked = certifier.certify(attempt.edge, Certifier::hasty);
    Change& change = attempt.change;
    change.dropped = no_edge;
    change.bought.assign(attempt.has_worked ? 0 : 1, attempt.edge);
    change.renewals.assign(attempt.has_worked ? 1 : 0,
                           {attempt.edge, certifier.certificate().size()});
    change.renewed_edges.assign(certifier.certificate().begin(), certifier.certificate().end());
  };
  for (std::size_t next = 0; next < order.size();) {
    ProgressSpan::report("certifying",
                         static_cast<double>(next) / static_cast<double>(order.size()));
    for (begin_batch(); next < order.size() && batch_size_ < size; ++next) {
      if (!edges()[order[next]]) add_attempt(order[next], 0);
    }
    try_batch(certify);
    // Buying breaks no certificate, but may make another purchase needless.
    bool has_bought = false;
    for (Attempt& attempt : std::span(attempts_).first(batch_size_)) {
      if (!attempt.has_worked && has_bought) certify(*workers_.front(), attempt);
      has_bought |= !attempt.has_worked;
      make(attempt);
    }
    record_batch();
  }
}

void BatchSearch::use_threads(unsigned threads) {
  const std::size_t useful = batch_size_for(edges().size()) / fewest_attempts_a_worker;
  // Fresh replicas have nothing to catch up on.
  workers_.resize(1);
  unmirrored_.clear();
  while (workers_.size() < std::min<std::size_t>({threads, most_workers, useful}))
    workers_.push_back(std::make_unique<Worker>(spanner().replica()));
}

void BatchSearch::on_each_worker(const std::function<void(std::size_t index)>& shift) const {
  parallel_for(workers_.size(), static_cast<unsigned>(workers_.size()), shift);
}

void BatchSearch::add_attempt(EdgeIndex edge, std::uint32_t allowance) {
  if (batch_size_ == attempts_.size()) attempts_.emplace_back();
  Attempt& attempt = attempts_[batch_size_++];
  attempt.edge = edge;
  attempt.allowance = allowance;
  attempt.is_made = false;
}

template <class Try>
void BatchSearch::try_batch(Try try_one) {
  std::atomic<std::size_t> next = 0;
  // A small batch is not worth sharing, but the replicas must not fall far behind.
  is_batch_shared_ = batch_size_ >= fewest_attempts_to_share || unmirrored_.size() >= largest_batch;
  const auto shift = [&](std::size_t index) {
    Worker& worker = *workers_[index];
    for (const Change& change : unmirrored_) {
      if (index == 0) break;
      worker.spanner->mirror(change);
      worker.spanner->record(std::array{&change}, CertifiedSpanner::no_share);
    }
    for (std::size_t first = next.fetch_add(attempts_at_a_time); first < batch_size_;
         first = next.fetch_add(attempts_at_a_time)) {
      for (Attempt& attempt :
           std::span(attempts_).subspan(first, std::min(attempts_at_a_time, batch_size_ - first))) {
        const std::uint64_t before = worker.steps();
        try_one(worker, attempt);
        attempt.steps = steps_an_attempt + worker.steps() - before;
      }
    }
  };
  is_batch_shared_ ? on_each_worker(shift) : shift(0);
  if (is_batch_shared_) unmirrored_.clear();
  ++batch_;
  for (const Attempt& attempt : std::span(attempts_).first(batch_size_)) steps_ += attempt.steps;
}

void BatchSearch::make(Attempt& attempt) {
  attempt.is_made = true;
  made_.push_back(&attempt.change);
  spanner().mirror(attempt.change);
  for (const EdgeIndex edge : attempt.change.renewed_edges) claimed_in_[edge] = batch_;
}

// Filing certificates takes half of the time of making a move, and no move of the batch reads them.
void BatchSearch::record_batch() {
  if (is_batch_shared_) {
    on_each_worker([&](std::size_t index) {
      CertifiedSpanner& own = *workers_[index]->spanner;
      if (index != 0) {
        for (const Change* change : made_) own.mirror(*change);
      }
      own.record(made_,
                 {static_cast<std::uint32_t>(index), static_cast<std::uint32_t>(workers_.size())});
    });
  } else {
    spanner().record(made_, CertifiedSpanner::every_edge);
    if (workers_.size() > 1) {
      for (const Change* change : made_) unmirrored_.push_back(*change);
    }
  }
  made_.clear();
}

bool BatchSearch::is_still_sound(const Change& change) const {
  return claimed_in_[change.dropped] != batch_ &&
         std::ranges::all_of(change.renewed_edges, [&](EdgeIndex edge) {
           return edges()[edge] || std::ranges::count(change.bought, edge) != 0;
         });
}

void BatchSearch::try_moves(std::uint64_t seed) {
  try_batch([&](Worker& worker, Attempt& attempt) {
    CertifiedSpanner& own = *worker.spanner;
    worker.random = FastRandom(mix(seed, attempt.edge));
    own.drop(attempt.edge);
    EdgeIndex broken = own.next_broken();
    for (; broken != no_edge && own.bought().size() < attempt.allowance;
         broken = own.next_broken()) {
      const EdgeIndex patch = worker.patches->find(broken, attempt.edge);
      if (patch == no_edge) break;
      own.buy(patch);
    }
    attempt.has_worked = broken == no_edge;
    const Change& change = own.withdraw();
    if (attempt.has_worked) attempt.change = change;
  });
  double waste = 0;
  for (Attempt& attempt : std::span(attempts_).first(batch_size_)) {
    if (attempt.has_worked && is_still_sound(attempt.change)) make(attempt);
    waste += static_cast<double>(attempt.steps) *
             ((attempt.has_worked && !attempt.is_made ? 1 : 0) - tolerated_waste);
  }
  record_batch();
  // A batch that was far from full says little about full ones.
  if (2 * batch_size_ < moves_a_batch_) return;
  moves_a_batch_ = waste > 0 ? moves_a_batch_ - moves_a_batch_ / 8 - 1
                             : moves_a_batch_ + moves_a_batch_ / 16 + 1;
  moves_a_batch_ = std::clamp(moves_a_batch_, smallest_batch, largest_batch);
}

bool BatchSearch::prune(std::span<const EdgeIndex> order, double budget) {
  const double first_step = steps();
  std::vector<EdgeIndex> left = restricted_to(edges(), {order.begin(), order.end()});
  const auto all = static_cast<double>(left.size());
  while (!left.empty() && steps() - first_step < budget) {
    if (!ProgressSpan::report("pruning", std::max(1 - static_cast<double>(left.size()) / all,
                                                  (steps() - first_step) / budget)))
      break;
    for (begin_batch(); !left.empty() && batch_size_ < moves_a_batch_; left.pop_back())
      add_attempt(left.back(), 0);
    try_moves(0);
    for (std::size_t index = batch_size_; index-- > 0;) {
      if (attempts_[index].has_worked && !attempts_[index].is_made)
        left.push_back(attempts_[index].edge);
    }
  }
  return left.empty();
}

EdgeSet BatchSearch::exchange(double budget, std::uint64_t seed, double bound) {
  whole_.emplace(scope_.graph, scope_.free);
  for (const std::unique_ptr<Worker>& worker : workers_)
    worker->patches.emplace(*whole_, *worker->spanner, worker->random);
  EdgeSet best = edges();
  std::uint64_t best_size = edge_count(best);
  Backoff backoff(spanner().subgraph());
  Thermostat thermostat(batch_hot, batch_cold);
  FastRandom random(seed);
  const double first_step = steps();
  double sweeps = 0;
  const auto share_done = [&] {
    return ProgressSpan::paced(
        std::max((steps() - first_step) / budget,
                 sweeps / (most_sweeps_an_edge * static_cast<double>(best.size()))));
  };
  StoppingRule rule(best_size);
  const auto goes_on = [&] {
    const double share = share_done();
    return rule.goes_on(share, best_size) &&
           ProgressSpan::report("exchanging edges", std::min(share, 1.0), best_size);
  };
  for (; static_cast<double>(best_size) > bound && goes_on(); ++sweeps) {
    thermostat.set_progress(std::min(share_done(), 1.0));
    const auto attempt_if_kept = [&](EdgeIndex edge) {
      if (edges()[edge])
        add_attempt(edge, 1 + static_cast<std::uint32_t>(thermostat.tolerance(random)));
    };
    // Those whose moves worked, but met an earlier one. None may outlast its sweep: two moves of
    // one edge in a batch would race for its claims.
    std::vector<EdgeIndex> again;
    std::vector<EdgeIndex> due;
    for (EdgeIndex edge = 0; edge < best.size(); ++edge) {
      if (edges()[edge] && scope_.free[edge] && backoff.is_due(edge, random)) due.push_back(edge);
    }
    // A move often frees another edge at its vertex, so a vertex's edges go into successive
    // batches.
    const std::size_t batches = due.size() / moves_a_batch_ + 1;
    for (std::size_t batch = 0; (batch < batches || !again.empty()) && goes_on(); ++batch) {
      begin_batch();
      std::ranges::for_each(std::exchange(again, {}), attempt_if_kept);
      for (std::size_t place = batch; batch < batches && place < due.size(); place += batches)
        attempt_if_kept(due[place]);
      try_moves(random.bits());
      for (const Attempt& attempt : std::span(attempts_).first(batch_size_)) {
        backoff.note(attempt.edge, attempt.has_worked);
        if (attempt.is_made) {
          for (const EdgeIndex bought : attempt.change.bought) backoff.note_bought(bought);
        } else if (attempt.has_worked) {
          again.push_back(attempt.edge);
        }
      }
    }
    steps_ += best.size();
    const std::uint64_t now = edge_count(edges());
    rule.note(share_done(), now);
    if (now <= best_size) {
      best = edges();
      best_size = now;
    }
  }
  return best;
}

}  // namespace lockstep::detail
