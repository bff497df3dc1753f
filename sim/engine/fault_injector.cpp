#include "lockstep/sim/engine/fault_injector.hpp"

#include <fmt/format.h>

#include <array>
#include <tuple>

#include "lockstep/support/error.hpp"
#include "lockstep/support/interruption.hpp"

namespace lockstep::detail {

FaultInjector::FaultInjector(const Shard& shard, faults::Plan plan, std::uint64_t seed)
    : shard_(shard),
      plan_(std::move(plan)),
      seed_(seed),
      states_(shard.local_count(), State::finished) {
  std::ranges::sort(plan_.crashes);
  for (const VertexId id : shard.ids())
    crash_rounds_.push_back(crash_round(plan_.crashes, id).value_or(halted));
}

void FaultInjector::begin_program(Round origin) {
  origin_ = origin;
  first_halt_ = halted;
  std::ranges::replace(states_, State::finished, State::running);
}

void FaultInjector::step(Node& node, const std::function<void()>& take_step) {
  const std::uint32_t place = raw(NodeAccess::place(node));
  const Round crash = crash_rounds_[place];
  last_step_ = origin_ + node.round();
  if (last_step_ >= crash || states_[place] == State::broken) return node.halt();
  try {
    take_step();
  } catch (const InputError&) {
    throw;
  } catch (const Mistake&) {
    throw;
  } catch (const std::bad_alloc&) {
    throw;
  } catch (const std::exception& error) {
    throw_if_cancelled();
    return break_down(node, error.what());
  }
  const Round wake_at = NodeAccess::outcome(node).wake_at;
  if (wake_at == halted) {
    states_[place] = State::finished;
    first_halt_ = std::min(first_halt_, last_step_);
  } else if (wake_at != after_jobs && crash != halted) {
    NodeAccess::wake_at(node, std::min(wake_at, crash - origin_));
  }
}

void FaultInjector::break_down(Node& node, std::string error) {
  const VertexId vertex = NodeAccess::id(node);
  if (!first_breakdown_ ||
      (first_breakdown_->round == last_step_ && vertex < first_breakdown_->vertex)) {
    first_breakdown_ = {last_step_, vertex, std::move(error)};
  }
  states_[raw(NodeAccess::place(node))] = State::broken;
  node.halt();
}

void FaultInjector::drop_messages(Round round, std::span<const std::uint32_t> due, PostOffice& post,
                                  SlotUse& use, Observer& observer) {
  for (const std::uint32_t index : due) {
    const LocalIndex sender{index};
    if (!post.has_sent(sender)) continue;
    // Every port has its draw, so a message's fate does not depend on what else was sent.
    RandomStream random(seed_, "loss", shard_.id(sender), round);
    for (const Port port : IndexRange<Port>(shard_.degree(sender))) {
      const bool is_lost = plan_.loss > 0 && random.chance(plan_.loss);
      if (!post.sent(sender, port)) continue;
      if (is_lost) {
        ++lost_;
        post.drop(sender, port, use);
        observer.note_lost(round, sender, port);
      } else if (crash_round(plan_.crashes, shard_.neighbours(sender)[raw(port)])
                     .value_or(halted) <= round) {
        ++to_crashed_;
      }
    }
  }
  if (plan_.loss > 0) use.uniform_size.reset();
}

bool FaultInjector::has_finished(LocalIndex vertex, Round rounds) const {
  return states_[raw(vertex)] == State::finished && !has_crashed(vertex, rounds);
}

faults::Toll FaultInjector::toll(Round rounds,
                                 const std::function<std::string(VertexId)>& name_of) const {
  const Communicator& ranks = shard_.ranks();
  faults::Toll toll{plan_.crashes, ranks.sum(lost_), ranks.sum(to_crashed_)};
  std::erase_if(toll.crashed, [&](const faults::Crash& crash) { return crash.round > rounds; });
  std::optional<VertexId> first_waiting;
  for (const LocalIndex vertex : shard_.vertices()) {
    if (states_[raw(vertex)] == State::finished || has_crashed(vertex, rounds)) continue;
    ++toll.stalled_vertices;
    if (!first_waiting) first_waiting = shard_.id(vertex);
  }
  toll.stalled_vertices = ranks.sum(toll.stalled_vertices);
  if (toll.stalled_vertices != 0) toll.stall = stall_in_words(first_waiting, name_of);
  return toll;
}

// A breakdown comes first, as it may be why others wait.
std::string FaultInjector::stall_in_words(
    std::optional<VertexId> first_waiting,
    const std::function<std::string(VertexId)>& name_of) const {
  const Communicator& ranks = shard_.ranks();
  const Round round = ~ranks.max(first_breakdown_ ? ~first_breakdown_->round : 0);
  if (round == halted) {
    const auto vertex =
        static_cast<VertexId>(~ranks.max(first_waiting ? ~std::uint64_t{*first_waiting} : 0));
    return fmt::format("{}; vertex {} has not halted", stall_.value_or(""), name_of(vertex));
  }
  const bool is_early = first_breakdown_ && first_breakdown_->round == round;
  const auto vertex =
      static_cast<VertexId>(~ranks.max(is_early ? ~std::uint64_t{first_breakdown_->vertex} : 0));
  const Bytes error = ranks.broadcast(copy_of(bytes_of(is_early ? first_breakdown_->error : "")),
                                      shard_.partition().owner(vertex));
  return fmt::format("the program of vertex {} gave up in round {}: {}", name_of(vertex), round + 1,
                     text_of(error));
}

}  // namespace lockstep::detail
