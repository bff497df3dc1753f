// All that a node program can see and do.
#pragma once

#include <algorithm>
#include <concepts>
#include <cstdint>
#include <functional>
#include <limits>
#include <optional>
#include <string_view>
#include <typeinfo>

#include "lockstep/sim/engine/inbox.hpp"
#include "lockstep/sim/jobs/job.hpp"
#include "lockstep/support/hash.hpp"
#include "lockstep/support/random.hpp"

namespace lockstep {

/// A number of rounds, or the moment at which that many have passed.
using Round = std::uint64_t;

namespace detail {

class Checkpoints;
class DecisionLog;
class Ledger;
class JobQueue;
class Observer;
struct Knowledge;

/// Values of a node's wake-up time that are not times.
inline constexpr Round halted = std::numeric_limits<Round>::max();
inline constexpr Round on_message_only = halted - 1;
inline constexpr Round after_jobs = halted - 2;

/// What all the nodes of one step share: the engine's, or that of one copy of a protocol.
struct StepContext {
  Incoming incoming;
  Slots port_slots;
  Slots broadcast_slots;
  Stamp stamp = 0;
  Round round = 0;
  GraphShape shape;
  std::uint64_t seed = 0;
  /// Gives each copy of a protocol its own randomness.
  std::uint64_t copy = 0;
  /// How many multiplexers will wrap a message before it reaches an edge.
  std::uint32_t framing_depth = 0;
  /// False inside a copy, whose messages are counted as the outer node passes them on.
  bool counted = true;
  /// False inside a copy whose rounds the outer protocol names.
  bool names_phases = true;
  /// Of copies that run at once, a report shows only the first.
  bool is_shown = true;
  bool anonymous = false;
  /// Whether an Audit wants to know the types of what is sent.
  bool audited = false;
  const Knowledge* knowledge = nullptr;
  const Shard* shard = nullptr;
  const PortTable* port_table = nullptr;
  /// A copy's positions in the port table. Null for the engine's nodes, whose ports are a range.
  const std::uint32_t* port_positions = nullptr;
  Arena* arena = nullptr;
  Ledger* ledger = nullptr;
  JobQueue* jobs = nullptr;
  Observer* observer = nullptr;
  DecisionLog* decisions = nullptr;
  /// Null unless the run can be resumed after finished iterations.
  Checkpoints* checkpoints = nullptr;
};

/// What a node did in one step.
struct StepOutcome {
  Round wake_at = 0;
  std::uint64_t bytes = 0;
  std::uint64_t largest = 0;
  std::uint64_t digest = 0;
  std::uint32_t sends = 0;
  bool broadcast = false;
};

struct Stored {
  Slot slot;
  std::uint64_t fingerprint;
};

/// Keeps a message that crosses `edges` edges until the next step.
Stored store(const StepContext& context, ByteView bytes, std::uint32_t edges);

[[noreturn]] void throw_no_such_port(std::uint32_t port, std::uint32_t degree);
[[noreturn]] void throw_cannot_send(bool is_copy);
[[noreturn]] void throw_copied_node();
[[gnu::cold]] void note_sent_parts(RealParts parts, std::uint32_t edges);
[[noreturn]] void throw_anonymous();
[[noreturn]] void throw_sleep_into_past(Round until, Round now);

/// Whether the Comparable at this address is the output that a node decided on. Nothing if it has
/// another type.
using OutputTest = std::function<std::optional<bool>(const std::type_info&, const void*)>;
/// Numbers of all types are compared by their values.
template <class T>
using Comparable = std::conditional_t<std::is_arithmetic_v<T>, long double, T>;

struct NodeAccess;

}  // namespace detail

/// A vertex during one step. Step 0 comes before the first round, and step t after round t: it
/// reads that round's messages and sends those of round t + 1. Unless the program says otherwise,
/// its next step follows the next round.
class Node {
 public:
  /// A copy can be read until the step ends. To send, sleep or halt with it is a ModelViolation.
  Node(const Node& other)
      : Node(*other.context_, other.id_, other.local_index_, other.first_port_, other.degree_) {
    origin_ = other.origin_;
    stream_ = other.stream_;
    // The second makes every send look further, which costs the node itself nothing.
    is_copy_ = outcome_.broadcast = true;
  }
  Node& operator=(const Node&) = default;

  /// From 0 to n - 1. A ModelViolation where nodes are anonymous, as is identifier().
  VertexId id() const {
    if (context_->anonymous) [[unlikely]] {
      detail::throw_anonymous();
    }
    return id_;
  }
  /// Unique, below n^id_exponent, and in the order of the IDs.
  std::uint64_t identifier() const;
  /// A ModelViolation unless the run declares it.
  std::uint32_t max_degree() const;
  /// A declared input of this vertex, or of a port's edge; empty, or nothing, where it has no
  /// value.
  std::string_view input(std::string_view name, std::optional<Port> port = {}) const;
  std::optional<double> input_number(std::string_view name, std::optional<Port> port = {}) const;
  /// Of the inputs of vertices. They are the same at all nodes.
  std::vector<std::string_view> input_names() const;
  /// The n that all nodes are told.
  VertexId vertex_count() const { return context_->shape.vertices; }
  bool directed() const { return context_->shape.directed; }
  bool weighted() const { return context_->shape.weighted; }
  Round round() const { return context_->round - origin_; }

  std::uint32_t degree() const { return degree_; }
  IndexRange<Port> ports() const { return IndexRange<Port>(degree_); }
  bool has(Port port, Arc arc) const { return context_->port_table->has(position(port), arc); }
  /// 1 in an unweighted graph.
  double weight(Port port, Arc arc = Arc::out) const {
    return context_->port_table->weight(position(port), arc);
  }

  /// This node's own stream for (purpose, index), from its start: asking twice repeats the draws.
  RandomStream random(std::string_view purpose, std::uint64_t index = 0) const {
    return {context_->seed, purpose, id_, index, stream_};
  }

  Inbox inbox() const {
    const bool is_fresh_copy = origin_ != 0 && round() == 0;
    return {context_->incoming, first_port_, is_fresh_copy ? 0 : degree_};
  }

  /// At most one message crosses a port in a round; a second is a ModelViolation.
  template <Plain T>
  void send(Port port, const T& value) {
    put(port, encode(value, 1), sizeof(T));
  }
  void send(Port port, ByteView bytes) { send_encoded(port, bytes, detail::RealParts::unknown); }
  /// Strings, pairs, tuples, containers, optionals and plain structs go as their parts.
  template <detail::Composite T>
  void send(Port port, const T& value) {
    send_encoded(port, encoded(value), real_parts_if_audited<T>());
  }
  /// The same message through every port. It counts once for each, and is stored once.
  template <Plain T>
  void broadcast(const T& value) {
    if (degree_ != 0) put_everywhere(encode(value, degree_), sizeof(T));
  }
  void broadcast(ByteView bytes) { broadcast_encoded(bytes, detail::RealParts::unknown); }
  template <detail::Composite T>
  void broadcast(const T& value) {
    broadcast_encoded(encoded(value), real_parts_if_audited<T>());
  }

  /// No further step until a message comes or `deadline` rounds have passed.
  void sleep_until(Round deadline) {
    if (deadline <= round()) detail::throw_sleep_into_past(deadline, round());
    set_wake_time(origin_ + std::min(deadline, detail::after_jobs - 1 - origin_));
  }
  /// No further step until a message comes. If none ever does, the run fails.
  void sleep() { set_wake_time(detail::on_message_only); }
  /// No further step. What this one sent is still delivered.
  void halt() { set_wake_time(detail::halted); }

  /// What this step has done so far, for a program that steps another inside it.
  bool has_sent() const { return outcome_.broadcast || outcome_.sends != 0; }
  bool has_halted() const { return outcome_.wake_at == detail::halted; }
  bool awaits_job() const { return outcome_.wake_at == detail::after_jobs; }
  /// The round after which it steps again unless a message comes. Beyond all rounds if there is
  /// none.
  Round wake_time() const {
    return outcome_.wake_at < detail::after_jobs - 1 ? outcome_.wake_at - origin_
                                                     : outcome_.wake_at;
  }

  /// Tells the observer that this node's output is now fixed, though the node goes on. Only the
  /// first call counts, and an output that changes afterwards is a ModelViolation. A step program's
  /// outputs are compared with those of its state after this round. Where nothing can be compared,
  /// the node has fixed its output when it halts.
  void decide() const { decide_on({}); }
  /// The same in a protocol, whose state nobody can see: `output` is what it is going to return.
  template <std::equality_comparable T>
  void decide(T output) const {
    using Held = detail::Comparable<T>;
    decide_on([held = Held(std::move(output))](const std::type_info& type,
                                               const void* other) -> std::optional<bool> {
      if (type != typeid(Held)) return std::nullopt;
      return held == *static_cast<const Held*>(other);
    });
  }

  /// Hands a heavy local computation to the engine. The node is then stepped again in the same
  /// round, with the same inbox and the result at hand. It must not have sent yet in this round.
  JobTicket submit(const JobKind& kind, Bytes input);
  /// Readable until the end of the step that follows submit().
  ByteView result(JobTicket ticket) const;

  /// Names the phase under which rounds are counted from the next one on. For the observer only.
  void begin_phase(std::string_view name) const;
  /// Says how to print messages from the next round on, as docs/node-programs.md explains.
  void describe_messages(std::string_view layout) const;

  // The calls below tell the report what to draw from now on. They change nothing in the run.

  /// What this vertex is coloured by.
  void show_state(std::string_view state) const;
  void show_state(double state) const;
  /// The ID of the centre of this vertex's cluster, or nothing if it is in none.
  void show_centre(std::optional<VertexId> centre) const;
  /// A value, drawn as the edge's width. A new `name` hides all that this node showed under the
  /// last one. `arc` matters only in a directed graph.
  void show_edge(Port port, double value, std::string_view name = "value",
                 Arc arc = Arc::out) const;
  void hide_edges() const;
  /// Begins a part of the timeline, such as "iteration 3". The number 0 ends the last one.
  void show_iteration(std::uint64_t number, std::string_view word = "iteration") const;

 private:
  friend struct detail::NodeAccess;

  static constexpr std::uint32_t every_port = std::numeric_limits<std::uint32_t>::max();

  Node(const detail::StepContext& context, VertexId id, std::uint32_t local_index,
       std::uint32_t first_port, std::uint32_t degree)
      : context_(&context),
        id_(id),
        local_index_(local_index),
        first_port_(first_port),
        degree_(degree),
        stream_(context.copy),
        outcome_{.wake_at = context.round + 1} {}

  struct Twin {};
  Node(const Node& other, Twin /*tag*/) : Node(other) { *this = other; }

  void decide_on(detail::OutputTest is_output) const;

  void set_wake_time(Round wake_at) {
    if (is_copy_) [[unlikely]] {
      detail::throw_copied_node();
    }
    outcome_.wake_at = wake_at;
  }

  template <class T>
  static ByteWriter encoded(const T& value) {
    ByteWriter writer;
    detail::encode_value(value, writer);
    return writer;
  }
  template <class T>
  detail::RealParts real_parts_if_audited() const {
    return context_->audited ? detail::real_parts_of<T>() : detail::RealParts::unknown;
  }
  void send_encoded(Port port, ByteView bytes, detail::RealParts parts) {
    if (context_->audited) detail::note_sent_parts(parts, 1);
    put(port, detail::store(*context_, bytes, 1), bytes.size());
  }
  void broadcast_encoded(ByteView bytes, detail::RealParts parts) {
    if (degree_ == 0) return;
    if (context_->audited) detail::note_sent_parts(parts, degree_);
    put_everywhere(detail::store(*context_, bytes, degree_), bytes.size());
  }

  void check(Port port) const {
    if (raw(port) >= degree_) [[unlikely]] {
      detail::throw_no_such_port(raw(port), degree_);
    }
  }

  std::uint32_t position(Port port) const {
    check(port);
    const std::uint32_t* positions = context_->port_positions;
    return positions == nullptr ? first_port_ + raw(port) : positions[raw(port)];
  }

  template <Plain T>
  detail::Stored encode(const T& value, std::uint32_t edges) const {
    if (std::is_floating_point_v<T> && context_->audited)
      detail::note_sent_parts(detail::RealParts::all, edges);
    if constexpr (sizeof(T) <= detail::inline_capacity) {
      std::uint64_t word = 0;
      std::memcpy(&word, &value, sizeof(T));
      return {{word, sizeof(T)}, word};
    } else {
      return detail::store(*context_, std::as_bytes(std::span(&value, 1)), edges);
    }
  }

  void count(std::uint32_t port, std::uint64_t fingerprint, std::uint64_t size,
             std::uint32_t edges) {
    outcome_.bytes += size * edges;
    outcome_.largest = std::max(outcome_.largest, size);
    // An odd factor and the shift lose nothing, so a change to any one fingerprint always shows.
    const std::uint64_t edge_key =
        id_ * 0x3c6ef372fe94f82aU + port * 0xa54ff53a5f1d36f2U + 0xd1b54a32d192ed03U;
    const std::uint64_t product = (fingerprint + (size + 1) * 0x2545f4914f6cdd1d) * edge_key;
    outcome_.digest += product ^ product >> 32;
  }

  void put(Port port, const detail::Stored& message, std::uint64_t size) {
    check(port);
    const std::size_t place = std::size_t{first_port_} + raw(port);
    // Sends mostly go in port order, and then the slot need not be looked at.
    const bool may_be_taken = raw(port) < ports_passed_;
    if (outcome_.broadcast || (may_be_taken && context_->port_slots.holds(place, context_->stamp)))
        [[unlikely]] {
      detail::throw_cannot_send(is_copy_);
    }
    context_->port_slots.write(place, message.slot, context_->stamp);
    if (!may_be_taken) ports_passed_ = raw(port) + 1;
    ++outcome_.sends;
    count(raw(port), message.fingerprint, size, 1);
  }

  void put_everywhere(const detail::Stored& message, std::uint64_t size) {
    if (outcome_.broadcast || outcome_.sends != 0) [[unlikely]] {
      detail::throw_cannot_send(is_copy_);
    }
    context_->broadcast_slots.write(local_index_, message.slot, context_->stamp);
    outcome_.broadcast = true;
    count(every_port, message.fingerprint, size, degree_);
  }

  const detail::StepContext* context_;
  VertexId id_;
  std::uint32_t local_index_;
  std::uint32_t first_port_;
  std::uint32_t degree_;
  /// No port from this one on has been sent through in this step.
  std::uint32_t ports_passed_ = 0;
  bool is_copy_ = false;
  /// Those of a copy of a protocol that uses the node's own slots: the context's round in which it
  /// began, and its randomness.
  Round origin_ = 0;
  std::uint64_t stream_;
  /// Its time is the context's.
  detail::StepOutcome outcome_;
};

/// Each vertex has its own object of this type, which holds its state.
template <class T>
concept NodeProgram = requires(T program, Node& node) {
  program.step(node);
};

namespace detail {

/// The engine's side of a Node.
struct NodeAccess {
  static Node make(const StepContext& context, VertexId id, std::uint32_t local_index,
                   std::uint32_t first_port, std::uint32_t degree) {
    return {context, id, local_index, first_port, degree};
  }
  /// A second Node that may act, once pass_step has given it the step.
  static Node twin(const Node& node) { return {node, Node::Twin()}; }
  static LocalIndex place(const Node& node) { return LocalIndex{node.local_index_}; }
  static const StepContext& context(const Node& node) { return *node.context_; }
  static VertexId id(const Node& node) { return node.id_; }
  static const StepOutcome& outcome(const Node& node) { return node.outcome_; }
  static std::uint32_t position(const Node& node, Port port) { return node.position(port); }
  static void set_context(Node& node, const StepContext& context) { node.context_ = &context; }
  /// In the context's time.
  static void wake_at(Node& node, Round round) { node.outcome_.wake_at = round; }
  static void wake_next_round(Node& node) { node.outcome_.wake_at = node.context_->round + 1; }

  /// Which copy of a protocol the node is at work on.
  struct Role {
    Round origin;
    std::uint64_t stream;
  };
  static Role role(const Node& node) { return {node.origin_, node.stream_}; }
  static void set_role(Node& node, Role role) {
    node.origin_ = role.origin;
    node.stream_ = role.stream;
  }
  /// Between two Nodes of one vertex: all that changes from step to step.
  static void pass_step(const Node& from, Node& to) {
    to.context_ = from.context_;
    to.ports_passed_ = from.ports_passed_;
    to.outcome_ = from.outcome_;
  }
};

[[noreturn]] void throw_sent_before_job();

/// Any node program, by its address.
struct ProgramHandle {
  void* program = nullptr;
  void (*step)(void* program, Node& node) = nullptr;
};

template <class Program>
concept StepsACopy = requires {
  static_cast<void (Program::*)(Node)>(&Program::step);
}
|| requires { static_cast<void (Program::*)(Node) const>(&Program::step); };

}  // namespace detail
}  // namespace lockstep
