#include "lockstep/sim/engine/engine.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>

#include "lockstep/sim/engine/audit.hpp"
#include "lockstep/sim/engine/checkpoints.hpp"
#include "lockstep/sim/engine/workload.hpp"
#include "lockstep/support/error.hpp"
#include "lockstep/support/interruption.hpp"
#include "lockstep/support/memory_limit.hpp"

namespace lockstep::detail {
namespace {

constexpr std::uint64_t not_uniform = 0xff;

/// Collective: the least of the values that ranks have.
std::optional<VertexId> least(const Communicator& ranks, std::optional<VertexId> own) {
  const std::uint64_t flipped = ranks.max(own ? ~std::uint64_t{*own} : 0);
  return flipped == 0 ? std::nullopt : std::optional(static_cast<VertexId>(~flipped));
}

/// Throws `error` again as its own kind, with `place` before its message.
[[noreturn]] void rethrow_at(const std::exception_ptr& error, const std::string& place) {
  try {
    std::rethrow_exception(error);
  } catch (const std::bad_alloc&) {
    throw;
  } catch (const ModelViolation& cause) {
    throw ModelViolation(place + cause.what());
  } catch (const InputError& cause) {
    throw InputError(place + cause.what());
  } catch (const std::exception& cause) {
    throw std::runtime_error(place + cause.what());
  } catch (...) {
    throw std::runtime_error(place + "an exception of unknown type");
  }
}

/// Collective.
std::string name_everywhere(const Communicator& ranks, const SimulationOptions& options,
                            VertexId vertex) {
  const bool named = ranks.is_root() && options.name_of;
  const std::string name = named ? options.name_of(vertex) : std::to_string(vertex);
  return std::string(text_of(ranks.broadcast(copy_of(bytes_of(name)))));
}

}  // namespace

Engine::Engine(const Shard& shard, SimulationOptions options)
    : shard_(shard),
      options_(std::move(options)),
      crew_(shard.ranks().threads(options_.threads)),
      lanes_(crew_.lanes()),
      progress_(options_.progress != nullptr ? *options_.progress : silence_),
      job_runner_(
          shard.ranks(), shard.ranks().threads(options_.threads),
          options_.job_store != nullptr ? *options_.job_store : own_job_store_, progress_,
          [this] { return status_line(); },
          [this] {
            return options_.deadline_for_jobs ? options_.deadline_for_jobs(rounds_) : Deadline();
          }),
      observer_(shard, options_),
      decisions_(shard, options_) {
  for (unsigned number = 0; number < lanes_.size(); ++number) {
    lanes_[number].engine = this;
    lanes_[number].number = number;
  }
  context_.shape = shard.shape();
  context_.seed = options_.seed;
  context_.port_table = &shard.port_table();
  context_.jobs = &job_queue_;
  context_.anonymous = options_.knowledge.anonymous;
  context_.knowledge = &options_.knowledge;
  context_.shard = &shard;
  context_.observer = &observer_;
  context_.decisions = &decisions_;
  if (options_.faults.any()) faults_.emplace(shard, options_.faults, options_.seed);
}

Engine::~Engine() = default;

void Engine::prepare() {
  build_slots();
  post_office_->connect_ports();
}

void Engine::build_slots() {
  if (workload_) return;
  shard_.ranks().agree([&] {
    workload_ = std::make_unique<Workload>(shard_, post_office_.emplace(shard_, crew_), crew_);
  });
  // A broadcast that is lost on one edge becomes a message for each port.
  if (faults_) post_office_->connect_ports();
  // A checkpoint has nothing of a trace or a film.
  if (options_.checkpoint_file == nullptr || is_supervised() || options_.watched ||
      options_.record_film)
    return;
  checkpoints_ = std::make_unique<Checkpoints>(
      shard_, *options_.checkpoint_file, options_.job_store,
      Checkpoints::Counts{ledger_, *workload_, observer_, *post_office_});
  context_.checkpoints = checkpoints_.get();
}

Statistics Engine::statistics() const {
  Statistics run = ledger_.merged(shard_.ranks(), rounds_);
  if (workload_) {
    run.awake = workload_->awake();
    run.load = workload_->load();
  }
  return run;
}

void Engine::run(const std::function<void(Scheduler&)>& step_due) {
  if (!halted_together_) {
    throw ModelViolation(
        "a second program cannot start: the nodes of the first halted in different rounds, so "
        "they cannot know when it ended");
  }
  if (options_.before_program) options_.before_program();
  const Communicator& ranks = shard_.ranks();
  const Round max_rounds = round_limit();
  build_slots();
  Scheduler scheduler(shard_.local_count(), crew_.lanes());
  origin_ = rounds_;

  Round last_active_round = origin_;
  for (Round time = 0;;) {
    begin_step(time);
    // Under faults a message may yet be lost.
    wakes_at_once_ = scheduler.has_sleepers() && !faults_;
    const Status status = take_step(scheduler, step_due);
    count_work(scheduler.due());
    decisions_.end_round();
    if (options_.audit != nullptr) options_.audit->end_round();
    if (status.any_sent) {
      last_active_round = rounds_ + 1;
      ledger_.close(tally_);
      observer_.note_sent(rounds_ + 1, scheduler.due(), *post_office_);
      if (faults_)
        faults_->drop_messages(rounds_ + 1, scheduler.due(), *post_office_, slot_use_, observer_);
      if (!wakes_at_once_) post_office_->wake_local_receivers(slot_use_, scheduler);
      post_office_->deliver(slot_use_, scheduler);
    } else if (status.next_wake_time == halted) {
      break;
    } else if (status.next_wake_time == on_message_only) {
      return give_up(scheduler, "the network is silent, and nodes still wait for a message",
                     last_active_round);
    }
    if (checkpoints_) checkpoints_->after_steps(rounds_, status.any_loop_began);
    time = status.any_sent ? time + 1 : status.next_wake_time;
    if (time > max_rounds - origin_) {
      return give_up(scheduler, fmt::format("the run has reached max_rounds = {}", max_rounds),
                     last_active_round);
    }
    scheduler.advance_to(time);
  }
  halted_together_ = ranks.max(faults_ ? faults_->first_halt() < rounds_
                                       : scheduler.first_halt_time() < rounds_ - origin_) == 0;
}

// Under faults many programs never end, and ten million rounds of that would look like a hang.
Round Engine::round_limit() const {
  if (options_.max_rounds) return *options_.max_rounds;
  if (!faults_) return default_max_rounds(shard_.shape());
  const Round planned = options_.planned_rounds != nullptr ? *options_.planned_rounds : 0;
  return std::max(planned, rounds_) + 10'000 + Round{10} * shard_.shape().vertices;
}

faults::Toll Engine::toll() const {
  if (!faults_) return {};
  return faults_->toll(
      rounds_, [&](VertexId vertex) { return name_everywhere(shard_.ranks(), options_, vertex); });
}

void Engine::check_decisions(
    const std::function<std::optional<bool>(LocalIndex, const Decision&)>& was_kept) {
  const Communicator& ranks = shard_.ranks();
  std::optional<VertexId> changed;
  Round decided_after = 0;
  ranks.agree([&] {
    for (const LocalIndex vertex : shard_.vertices()) {
      Decision* const decision = decisions_.to_check(vertex);
      if (decision == nullptr || !has_finished(vertex)) continue;
      const std::optional<bool> kept = was_kept(vertex, *decision);
      decision->is_confirmed = kept == true;
      if (kept != false) continue;
      changed = shard_.id(vertex);
      decided_after = decision->round;
      return;
    }
  });
  const std::optional<VertexId> first = least(ranks, changed);
  if (!first) return;
  decided_after = ranks.max(changed == first ? decided_after : 0);
  const std::string name = name_everywhere(ranks, options_, *first);
  ranks.agree([&] {
    throw ModelViolation(fmt::format(
        "vertex {}, round {}: the node called decide(), and its output changed afterwards; call it "
        "only once the output is final",
        name, decided_after + 1));
  });
}

thread_local const Engine::Lane* Engine::InLane::current = nullptr;

Engine::InLane::InLane(Engine& engine, Lane& lane)
    : arena(&engine.post_office_->arena(lane.number)),
      ledger(lane.number == 0 ? &engine.ledger_ : &lane.ledger),
      outer_(std::exchange(current, &lane)) {
  ledger->open(engine.rounds_ + 1);
  lane.has_stepped = true;
}

Engine::InLane::~InLane() { current = outer_; }

std::string Engine::step_in_progress() {
  const Lane* lane = InLane::current;
  if (lane == nullptr || lane->stepping == Lane::nobody) return {};
  const Engine* engine = lane->engine;
  const VertexId id = engine->shard_.ids()[lane->stepping];
  const bool is_named = engine->shard_.ranks().is_root() && engine->options_.name_of;
  return fmt::format("{}, round {}, phase {}",
                     is_named ? "vertex " + engine->options_.name_of(id)
                              : fmt::format("the vertex with ID {}", id),
                     engine->rounds_ + 1, engine->current_phase());
}

void Engine::begin_step(Round time) {
  rounds_ = origin_ + time;
  context_.round = time;
  post_office_->turn_over(context_);
  observer_.note_received(rounds_, context_.incoming);
  decisions_.set_time(rounds_);
  ledger_.open(rounds_ + 1);
  if (checkpoints_) checkpoints_->before_steps(rounds_);
  job_queue_.drop_results();
  tally_ = {};
  slot_use_ = {};

  if (progress_.due()) progress_.show(status_line());
}

std::string Engine::status_line() const {
  const Round planned = options_.planned_rounds != nullptr ? *options_.planned_rounds : 0;
  return planned < rounds_ || planned == 0
             ? fmt::format("round {}, {}", rounds_, current_phase())
             : fmt::format("round {} of {}, {}", rounds_, planned, current_phase());
}

Engine::Status Engine::take_step(Scheduler& scheduler,
                                 const std::function<void(Scheduler&)>& step_due) {
  while (true) {
    try {
      step_due(scheduler);
      end_pass(scheduler);
      check_memory();
      throw_if_cancelled();
    } catch (...) {
      failure_ = {std::current_exception()};
    }
    if (!failure_) check_bandwidth();
    const Status status = share_status(scheduler);
    if (!status.any_job) return status;
    run_jobs();
    scheduler.resume_job_waiters();
  }
}

void Engine::note_failure(Lane& lane) const {
  const VertexId vertex = shard_.ids()[lane.stepping];
  if (!lane.failure || vertex < lane.failure->vertex)
    lane.failure = {std::current_exception(), vertex};
}

void Engine::end_pass(Scheduler& scheduler) {
  for (Lane& lane : lanes_) {
    if (!std::exchange(lane.has_stepped, false)) continue;
    const RoundTally tally = std::exchange(lane.tally, {});
    tally_.traffic += tally.traffic;
    tally_.senders += tally.senders;
    tally_.digest += tally.digest;
    slot_use_.sends |= std::exchange(lane.use.sends, false);
    slot_use_.broadcasts |= std::exchange(lane.use.broadcasts, false);
    if (lane.failure && (!failure_ || lane.failure->vertex < failure_->vertex))
      failure_ = lane.failure;
    if (lane.number != 0) ledger_.absorb(lane.ledger);
  }
  scheduler.clear_desks();
}

void Engine::count_work(std::span<const std::uint32_t> due) {
  std::vector<std::uint32_t> alive;
  if (faults_) {
    // A crashed node is due once more, only to be halted.
    std::ranges::copy_if(due, std::back_inserter(alive), [&](std::uint32_t vertex) {
      return !faults_->has_crashed(LocalIndex{vertex}, rounds_);
    });
    due = alive;
  }
  workload_->count(rounds_, rounds_ == origin_, due, slot_use_);
}

void Engine::check_bandwidth() {
  const std::uint64_t limit = options_.max_message_bytes.value_or(halted);
  if (tally_.traffic.max_message_bytes <= limit) return;
  for (const LocalIndex vertex : shard_.vertices()) {
    for (const Port port : IndexRange<Port>(shard_.degree(vertex))) {
      const std::size_t size = post_office_->sent(vertex, port).value_or(ByteView()).size();
      if (size <= limit) continue;
      const ModelViolation error(fmt::format(
          "a message of {} bytes exceeds the CONGEST bandwidth of {} bytes", size, limit));
      failure_ = {std::make_exception_ptr(error), shard_.id(vertex),
                  shard_.neighbours(vertex)[raw(port)]};
      return;
    }
  }
}

/// The size of this rank's messages, plus 16 if they are broadcasts, where all its ports have the
/// same.
std::uint64_t Engine::uniformity_code() const {
  const auto [messages, bytes, largest] = tally_.traffic;
  const bool alike = messages == shard_.all_neighbours().size() && largest <= inline_capacity &&
                     bytes == messages * largest && slot_use_.sends != slot_use_.broadcasts;
  return alike ? largest + (slot_use_.broadcasts ? stamp_step : 0) : not_uniform;
}

// The one reduction of a round. It tells the simulator what to skip; no node hears of it.
Engine::Status Engine::share_status(const Scheduler& scheduler) {
  // The maximum of a complement gives a minimum. A rank without ports has no say in uniformity.
  const bool has_ports = !shard_.all_neighbours().empty();
  std::array<std::uint64_t, 8> maxima = {~scheduler.next_wake_time(),
                                         tally_.senders,
                                         slot_use_.sends,
                                         scheduler.has_job_waiters(),
                                         failure_.has_value(),
                                         checkpoints_ && checkpoints_->has_new_loop(),
                                         has_ports ? uniformity_code() : 0,
                                         has_ports ? ~uniformity_code() : 0};
  shard_.ranks().max(maxima);
  const auto [flipped_wake_time, senders, sends, jobs, failures, loops, highest_code,
              flipped_lowest_code] = maxima;
  if (failures != 0) raise_failure();
  if (sends != 0) post_office_->connect_ports();
  slot_use_.uniform_size.reset();
  if (highest_code == ~flipped_lowest_code && highest_code != not_uniform) {
    slot_use_.uniform_size = highest_code % stamp_step;
  }
  return {~flipped_wake_time, senders != 0, jobs != 0, loops != 0};
}

void Engine::run_jobs() {
  try {
    job_queue_.set_results(job_runner_.run(job_queue_.take_batch()));
  } catch (const UnrecordedJob&) {
    throw;
  } catch (const std::exception&) {
    rethrow_at(std::current_exception(),
               fmt::format("round {}, phase {}: ", rounds_ + 1, current_phase()));
  }
}

std::string_view Engine::current_phase() const {
  return ledger_.phases().at(rounds_ + 1, Ledger::default_phase);
}

// Every rank throws the failure of the lowest vertex, so the message is the same on any partition.
void Engine::raise_failure() {
  const Communicator& ranks = shard_.ranks();
  const auto vertex = least(ranks, failure_ ? failure_->vertex : std::nullopt);
  const bool is_mine = failure_ && failure_->vertex == vertex;
  const auto neighbour = least(ranks, is_mine ? failure_->neighbour : std::nullopt);
  std::string place;
  if (vertex && neighbour) {
    place = fmt::format("edge {} -> ", name_everywhere(ranks, options_, *vertex));
    place += name_everywhere(ranks, options_, *neighbour) + ", ";
  } else if (vertex) {
    place = fmt::format("vertex {}, ", name_everywhere(ranks, options_, *vertex));
  }
  place += fmt::format("round {}, phase {}: ", rounds_ + 1,
                       ledger_.phases().merged(ranks).at(rounds_ + 1, Ledger::default_phase));
  ranks.agree([&] {
    if (is_mine) rethrow_at(failure_->error, place);
  });
  throw std::logic_error("a rank failed, but none gave a reason");
}

void Engine::give_up(const Scheduler& scheduler, std::string why, Round last_active_round) {
  const Communicator& ranks = shard_.ranks();
  if (faults_) {
    // Not the engine's own time, which an alarm that nobody waits for any more can advance.
    rounds_ = std::max(last_active_round, ranks.max(faults_->last_step()));
    return faults_->stall(std::move(why));
  }
  std::optional<VertexId> live;
  if (scheduler.next_wake_time() != halted) live = shard_.ids()[scheduler.first_live()];
  std::string message =
      fmt::format("round {}, phase {}: {}", rounds_,
                  ledger_.phases().merged(ranks).at(rounds_ + 1, Ledger::default_phase), why);
  if (const auto vertex = least(ranks, live)) {
    message += fmt::format("; vertex {} has not halted", name_everywhere(ranks, options_, *vertex));
  }
  throw ModelViolation(message);
}

}  // namespace lockstep::detail
