#include "lockstep/sim/engine/checkpoints.hpp"

#include <algorithm>
#include <array>
#include <exception>
#include <utility>

#include "lockstep/support/interruption.hpp"

namespace lockstep::detail {
namespace {

constexpr double longest_interval_s = 300;

}  // namespace

// A copy with slots of its own shares its rounds with other copies.
LoopEntry enter_loop(const Node& node, Loop loop) {
  const StepContext& context = NodeAccess::context(node);
  if (context.checkpoints == nullptr || !context.counted || loop.iterations < 2 ||
      loop.rounds_each == 0)
    return {};
  return context.checkpoints->enter(NodeAccess::place(node), std::move(loop));
}

void forbid_skipping(const Node& node) {
  const StepContext& context = NodeAccess::context(node);
  if (context.checkpoints != nullptr)
    context.checkpoints->forbid_skipping(context.shard->index_of(NodeAccess::id(node)));
}

Checkpoints::Checkpoints(const Shard& shard, const CheckpointFile& file, JobStore* jobs,
                         Counts counts)
    : shard_(shard), file_(file), jobs_(jobs), counts_(counts), loops_(shard.local_count()) {
  shard.ranks().on_root([&] { earlier_ = log_.emplace(file).positions(); });
  earlier_ = array_from<Position>(shard.ranks().broadcast(image_of(earlier_)));
  if (!earlier_.empty()) stored_through_ = earlier_.back().round + 1;
}

LoopEntry Checkpoints::enter(LocalIndex vertex, Loop loop) {
  std::weak_ptr<Entered>& outermost = loops_[raw(vertex)];
  if (!outermost.expired()) return {};
  const auto entered = std::make_shared<Entered>(Entered{std::move(loop), now_});
  outermost = entered;
  has_new_loop_ = true;
  if (fetched_ == 0 || earlier_[fetched_ - 1].start != now_) return {0, entered};
  entered->restore(ByteReader(results_[raw(vertex)].take()));
  return {static_cast<std::uint32_t>(earlier_[fetched_ - 1].iterations), entered};
}

void Checkpoints::forbid_skipping(LocalIndex vertex) {
  if (const auto loop = loops_[raw(vertex)].lock()) loop->can_be_skipped = false;
}

void Checkpoints::before_steps(Round round) {
  now_ = round;
  const auto is_of_this_round = [&](std::size_t checkpoint) {
    return checkpoint < earlier_.size() && earlier_[checkpoint].start == round;
  };
  for (; is_of_this_round(fetched_); ++fetched_) fetch(fetched_, !is_of_this_round(fetched_ + 1));
}

void Checkpoints::after_steps(Round round, bool any_loop_began) {
  if (any_loop_began) find_common_loop();
  if (!common_ || (round - common_->start) % common_->rounds_each != 0) return;
  const Round done = (round - common_->start) / common_->rounds_each;
  if (done >= common_->iterations) return common_.reset();
  if (fetched_ > 0 && earlier_[fetched_ - 1].round == round) {
    common_->stored = static_cast<std::uint32_t>(done);
    return restore_counts();
  }
  if (done == 0 || round < stored_through_) return;

  const double interval =
      std::max(file_.least_interval_s,
               std::min(file_.interval_share * since_start_.seconds(), longest_interval_s));
  // The results of searches that were asked to stop are not the run's.
  std::array<std::uint64_t, 2> state{since_stored_.seconds() >= interval, stop_requested()};
  shard_.ranks().max(state);
  if (const auto [is_due, is_stopped] = state; is_due != 0 && is_stopped == 0)
    store(static_cast<std::uint32_t>(done));
}

void Checkpoints::find_common_loop() {
  has_new_loop_ = false;
  // The maximum of a complement gives a minimum.
  std::array<std::uint64_t, 5> most{};
  auto& [is_missed, iterations, flipped_iterations, rounds, flipped_rounds] = most;
  for (std::size_t vertex = 0; vertex < loops_.size() && is_missed == 0; ++vertex) {
    const auto loop = loops_[vertex].lock();
    is_missed = !loop || loop->start != now_ ? 1 : 0;
    if (is_missed != 0) break;
    iterations = std::max<std::uint64_t>(iterations, loop->iterations);
    flipped_iterations = std::max(flipped_iterations, ~std::uint64_t{loop->iterations});
    rounds = std::max(rounds, loop->rounds_each);
    flipped_rounds = std::max(flipped_rounds, ~loop->rounds_each);
  }
  shard_.ranks().max(most);
  common_.reset();
  if (is_missed == 0 && iterations == ~flipped_iterations && rounds == ~flipped_rounds)
    common_ = {now_, rounds, static_cast<std::uint32_t>(iterations)};
}

std::optional<Bytes> Checkpoints::own_part(std::uint32_t iterations) const {
  ByteWriter part;
  ByteWriter piece;
  for (const LocalIndex vertex : shard_.vertices()) {
    const auto loop = loops_[raw(vertex)].lock();
    piece.clear();
    if (!loop || !loop->can_be_skipped || !loop->save(common_.value().stored, iterations, piece))
      return std::nullopt;
    part.number(shard_.id(vertex)).blob(piece);
    piece.clear();
    counts_.workload.save(vertex, piece);
    part.blob(piece);
  }
  return part.take();
}

void Checkpoints::store(std::uint32_t iterations) {
  const Communicator& ranks = shard_.ranks();
  std::optional<Bytes> part;
  ranks.agree([&] { part = own_part(iterations); });
  if (ranks.max(!part) != 0) return common_.reset();
  ByteWriter totals;
  totals.blob(counts_.ledger.excerpt(ranks, stored_through_));
  totals.raw(counts_.observer.save_senders());

  // One part at a time, so that the root need not hold them all. It takes them even if it fails.
  std::exception_ptr failure;
  for (int rank = 0; rank < ranks.size(); ++rank) {
    if (rank != 0 && rank == ranks.rank()) ranks.send(0, part.value());
    if (!ranks.is_root()) continue;
    if (rank != 0) part = ranks.receive(rank);
    try {
      if (!failure) log_.value().add_part(part.value());
    } catch (...) {
      failure = std::current_exception();
    }
  }
  ranks.on_root([&] {
    if (failure) std::rethrow_exception(failure);
    // A replay needs the jobs of the iterations that will not be run again.
    if (jobs_ != nullptr) jobs_->sync();
    log_.value().close({common_.value().start, now_, iterations}, totals);
  });
  common_.value().stored = iterations;
  stored_through_ = now_ + 1;
  since_stored_ = {};
}

void Checkpoints::fetch(std::size_t checkpoint, bool with_counts) {
  const Communicator& ranks = shard_.ranks();
  results_.resize(shard_.local_count());
  own_counts_.resize(shard_.local_count());
  const std::size_t parts = ranks.max(log_ ? log_->parts(checkpoint) : 0);
  for (std::size_t index = 0; index < parts; ++index) {
    std::vector<ByteWriter> by_rank(ranks.size());
    ranks.on_root([&] {
      const Bytes part = log_.value().part(checkpoint, index);
      for (ByteReader reader(part); !reader.done();) {
        const auto id = reader.number<VertexId>();
        ByteWriter& writer = by_rank[shard_.partition().owner(id)].number(id).blob(reader.blob());
        const ByteView counts = reader.blob();
        writer.blob(with_counts ? counts : ByteView());
      }
    });
    const Bytes own = ranks.scatter(take_all(by_rank));
    for (ByteReader reader(own); !reader.done();) {
      const auto vertex = raw(shard_.index_of(reader.number<VertexId>()));
      results_[vertex].raw(reader.blob());
      own_counts_[vertex] = copy_of(reader.blob());
    }
  }
}

void Checkpoints::restore_counts() {
  const Communicator& ranks = shard_.ranks();
  counts_.post.connect_ports();
  counts_.ledger = {};
  for (std::size_t checkpoint = 0; checkpoint < fetched_; ++checkpoint) {
    Bytes totals;
    ranks.on_root([&] { totals = log_.value().totals(checkpoint); });
    totals = ranks.broadcast(std::move(totals));
    ByteReader reader(totals);
    counts_.ledger.append(ranks, reader.blob());
    counts_.observer.restore_senders(reader.rest());
  }
  for (const LocalIndex vertex : shard_.vertices())
    counts_.workload.restore(vertex, ByteReader(own_counts_[raw(vertex)]));
  results_.clear();
  own_counts_.clear();
}

}  // namespace lockstep::detail
