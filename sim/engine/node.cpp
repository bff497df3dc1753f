#include "lockstep/sim/engine/node.hpp"

#include <fmt/format.h>

#include <charconv>

#include "lockstep/sim/engine/decision_log.hpp"
#include "lockstep/sim/engine/knowledge.hpp"
#include "lockstep/sim/engine/ledger.hpp"
#include "lockstep/sim/engine/observer.hpp"
#include "lockstep/sim/engine/resumable.hpp"
#include "lockstep/sim/jobs/job_queue.hpp"
#include "lockstep/support/error.hpp"

namespace lockstep {

std::uint64_t Node::identifier() const {
  const auto& identifiers = context_->knowledge->identifiers;
  const VertexId own = id();
  return identifiers.empty() ? own : identifiers[raw(context_->shard->index_of(own))];
}

std::uint32_t Node::max_degree() const {
  if (const auto told = context_->knowledge->max_degree) return *told;
  throw ModelViolation("nodes are not told the largest degree; use --set knows_max_degree=true");
}

std::string_view Node::input(std::string_view name, std::optional<Port> port) const {
  return context_->knowledge->input(name, port.has_value())
      .values[port ? position(*port) : raw(context_->shard->index_of(id_))];
}

std::vector<std::string_view> Node::input_names() const {
  std::vector<std::string_view> names;
  for (const detail::Knowledge::Input& declared : context_->knowledge->inputs) {
    if (!declared.is_of_edges) names.emplace_back(declared.name);
  }
  return names;
}

std::optional<double> Node::input_number(std::string_view name, std::optional<Port> port) const {
  const std::string_view text = input(name, port);
  if (text.empty()) return std::nullopt;
  double value = 0;
  const auto [end, error] = std::from_chars(text.begin(), text.end(), value);
  if (error == std::errc() && end == text.end()) return value;
  throw InputError(fmt::format("input '{}' is '{}', which is not a number", name, text));
}

void Node::decide_on(detail::OutputTest is_output) const {
  detail::forbid_skipping(*this);
  context_->decisions->note_decided(context_->shard->index_of(id_), std::move(is_output));
}

JobTicket Node::submit(const JobKind& kind, Bytes input) {
  set_wake_time(detail::after_jobs);
  return context_->jobs->submit(kind, std::move(input), id_);
}

ByteView Node::result(JobTicket ticket) const { return context_->jobs->result(ticket, id_); }

void Node::begin_phase(std::string_view name) const {
  if (!context_->names_phases) return;
  context_->ledger->mark_phase(name);
  if (auto* film = detail::film_of(*this)) film->note_cut(id_);
}

void Node::show_state(std::string_view state) const {
  if (auto* film = detail::film_of(*this)) film->note_state(id_, state);
}

void Node::show_state(double state) const {
  if (detail::film_of(*this) != nullptr) show_state(fmt::format("{}", state));
}

void Node::show_centre(std::optional<VertexId> centre) const {
  if (auto* film = detail::film_of(*this)) film->note_centre(id_, centre);
}

void Node::show_edge(Port port, double value, std::string_view name, Arc arc) const {
  check(port);
  if (auto* film = detail::film_of(*this))
    film->note_edge(id_, position(port), directed() ? arc : Arc::out, name, value);
}

void Node::hide_edges() const {
  if (auto* film = detail::film_of(*this)) film->note_no_edges(id_);
}

void Node::show_iteration(std::uint64_t number, std::string_view word) const {
  if (auto* film = detail::film_of(*this); film != nullptr && context_->names_phases)
    film->note_iteration(id_, number == 0 ? "" : fmt::format("{} {}", word, number));
}

void Node::describe_messages(std::string_view layout) const {
  if (detail::FilmRecorder* film = context_->observer->film())
    film->note_layout(id_, layout, context_->framing_depth);
  if (context_->observer->talks_with_watched(id_))
    context_->ledger->mark_layout(layout, context_->framing_depth);
}

namespace detail {

Stored store(const StepContext& context, ByteView bytes, std::uint32_t edges) {
  if (bytes.size() <= inline_capacity) {
    const Slot slot = context.arena->slot_for(bytes);
    return {slot, slot.word};
  }
  const Slot slot = context.arena->slot_for(context.arena->copy(bytes));
  if (!context.counted) return {slot, 0};
  context.ledger->count_long_message(bytes.size(), edges);
  return {slot, hash64(bytes)};
}

void throw_wrong_message_size(std::size_t actual, std::size_t expected) {
  throw ModelViolation(fmt::format("a message of {} bytes was read as {} bytes", actual, expected));
}

void throw_no_such_port(std::uint32_t port, std::uint32_t degree) {
  throw ModelViolation(fmt::format("there is no port {} on a node of degree {}", port, degree));
}

void throw_wrong_message_type(std::size_t size) {
  throw ModelViolation(
      fmt::format("a message of {} bytes was read as another type than it was sent as", size));
}

void throw_copied_node() {
  throw ModelViolation("this Node is a copy, and what it does would be lost; take it as Node&");
}

void throw_cannot_send(bool is_copy) {
  if (is_copy) throw_copied_node();
  throw ModelViolation("two messages were sent through one port in one round; join them into one");
}

void throw_sleep_into_past(Round until, Round now) {
  throw ModelViolation(fmt::format("cannot sleep until round {} after round {}", until, now));
}

void throw_anonymous() {
  throw ModelViolation("the program asks for an ID, and with ids = none nodes have none");
}

void throw_sent_before_job() {
  throw ModelViolation("a node that waits for a job may send only once it has the result");
}

}  // namespace detail
}  // namespace lockstep
