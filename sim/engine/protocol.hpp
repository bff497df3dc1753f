// Node programs as coroutines, so that phases compose as calls:
//
//   Protocol<int> example(Node& node) {
//     const Membership cluster = co_await decompose(node, parameters);
//     node.broadcast(cluster.centre);
//     co_await next_round(node);
//     ...
#pragma once

#include <coroutine>
#include <exception>
#include <functional>
#include <memory>
#include <optional>
#include <utility>

#include "lockstep/sim/engine/node.hpp"

namespace lockstep {

namespace detail {

/// A protocol that runs as a copy on the node's own stack, and must end in time.
struct Lap {
  std::coroutine_handle<> caller;
  Round rounds = 0;
  Round end = 0;
  const Lap* outer = nullptr;
};

/// Where a node's stack of coroutines goes on, and the round before which it does not. Times are
/// the context's.
struct ResumePoint {
  std::coroutine_handle<> innermost;
  Round not_before = 0;
  /// The innermost lap, and its end, which every step looks at.
  const Lap* lap = nullptr;
  Round lap_end = halted;
  /// Set when a step ends in a wait. It spares a look at the outermost frame, a cache miss.
  bool waits = false;

  void resume(std::coroutine_handle<> frame) {
    waits = false;
    frame.resume();
  }
  void set_lap(const Lap* current) {
    lap = current;
    lap_end = current != nullptr ? current->end : halted;
  }
};

[[noreturn]] void throw_copy_overran(Round rounds_each);
[[noreturn]] void throw_no_result();

/// Frames come and go with every phase of every node, so freed ones are kept for reuse.
void* allocate_frame(std::size_t size);
void free_frame(void* frame, std::size_t size) noexcept;

struct InFrameMemory {
  // NOLINTNEXTLINE(misc-new-delete-overloads): the sized delete is its match.
  static void* operator new(std::size_t size) { return allocate_frame(size); }
  static void operator delete(void* frame, std::size_t size) noexcept { free_frame(frame, size); }
};

struct PromiseBase : InFrameMemory {
  ResumePoint* resume_point = nullptr;
  std::coroutine_handle<> caller = std::noop_coroutine();
  std::exception_ptr error;

  struct ReturnToCaller : std::suspend_always {
    template <class Promise>
    std::coroutine_handle<> await_suspend(std::coroutine_handle<Promise> self) const noexcept {
      return self.promise().caller;
    }
  };

  std::suspend_always initial_suspend() const noexcept { return {}; }
  ReturnToCaller final_suspend() const noexcept { return {}; }
  void unhandled_exception() { error = std::current_exception(); }
};

template <class Result>
struct Promise : PromiseBase {
  std::optional<Result> result;
  void return_value(Result value) { result.emplace(std::move(value)); }
  Result take() {
    if (!result) throw_no_result();
    return std::move(*result);
  }
};

template <>
struct Promise<void> : PromiseBase {
  void return_void() const {}
  void take() const {}
};

/// Ends the node's step, unless `ready`.
struct [[nodiscard]] EndStep {
  bool ready = false;
  Round not_before = 0;

  bool await_ready() const { return ready; }
  template <class Promise>
  void await_suspend(std::coroutine_handle<Promise> self) const {
    ResumePoint& point = *self.promise().resume_point;
    point.innermost = self;
    point.not_before = not_before;
    point.waits = true;
  }
  void await_resume() const {}
};

template <class Result>
class ProtocolProgram;
template <class Result>
class RunLap;

}  // namespace detail

/// One node's part in a protocol. It starts when awaited. Arguments passed by reference must
/// outlive it, as they do when it is awaited in the statement that calls it.
template <class Result = void>
class [[nodiscard]] Protocol {
 public:
  struct promise_type : detail::Promise<Result> {
    Protocol get_return_object() { return Protocol(Handle::from_promise(*this)); }
  };

  Protocol(Protocol&& other) noexcept : handle_(std::exchange(other.handle_, nullptr)) {}
  Protocol& operator=(Protocol&&) = delete;
  ~Protocol() {
    if (handle_) handle_.destroy();
  }

  bool await_ready() const { return false; }
  template <class Promise>
  std::coroutine_handle<> await_suspend(std::coroutine_handle<Promise> caller) const {
    handle_.promise().caller = caller;
    handle_.promise().resume_point = caller.promise().resume_point;
    return handle_;
  }
  Result await_resume() const {
    if (handle_.promise().error) std::rethrow_exception(handle_.promise().error);
    return handle_.promise().take();
  }

 private:
  friend class detail::ProtocolProgram<Result>;
  friend class detail::RunLap<Result>;
  using Handle = std::coroutine_handle<promise_type>;

  explicit Protocol(Handle handle) : handle_(handle) {}

  Handle handle_;
};

/// Goes on after the next round, with its messages in the inbox.
inline detail::EndStep next_round(Node& /*node*/) { return {}; }

/// Goes on when a message comes, or when `deadline` rounds have passed.
inline detail::EndStep next_message(Node& node, Round deadline) {
  node.sleep_until(deadline);
  return {};
}

/// Goes on when `round` rounds have passed. Messages of earlier rounds are lost.
inline detail::EndStep idle_until(Node& node, Round round) {
  if (round == node.round()) return {.ready = true};
  node.sleep_until(round);
  return {.not_before = detail::NodeAccess::outcome(node).wake_at};
}

/// Runs a job, in no time as the model counts. The node must not have sent yet in this round.
inline Protocol<Bytes> compute(Node& node, const JobKind& kind, Bytes input) {
  const JobTicket ticket = node.submit(kind, std::move(input));
  co_await detail::EndStep();
  co_return copy_of(node.result(ticket));
}

template <class Result>
using ProtocolStart = std::function<Protocol<Result>(Node&)>;

namespace detail {

template <class Start>
concept StartsWithACopy = std::is_same_v < decltype(std::function(std::declval<Start>())),
        std::function < std::invoke_result_t<Start, Node&>(Node)
>> ;

/// Drives a protocol through the step interface, and halts the node when it returns.
template <class Result>
class ProtocolProgram {
 public:
  explicit ProtocolProgram(const ProtocolStart<Result>& start) : start_(&start) {}

  void step(Node& node) {
    if (!running_) running_ = std::make_unique<Running>(node, *start_);
    ResumePoint& point = running_->resume_point;
    Node& own = running_->node;
    const Round now = NodeAccess::context(node).round;
    if (now == point.lap_end) require_due_at_lap_end(node);
    if (now < point.not_before)
      return NodeAccess::wake_at(node, std::min(point.not_before, point.lap_end));
    NodeAccess::pass_step(node, own);
    point.resume(point.innermost);
    // A copy that halts has ended, and the node goes on.
    while (NodeAccess::outcome(own).wake_at == halted && point.lap != nullptr)
      point.resume(point.lap->caller);
    NodeAccess::pass_step(own, node);
    if (!point.waits && running_->protocol.handle_.done()) {
      result = running_->protocol.await_resume();
      running_.reset();
      return node.halt();
    }
    if (const Round wake_at = NodeAccess::outcome(own).wake_at;
        wake_at > point.lap_end && wake_at != after_jobs) {
      if (now == point.lap_end) throw_copy_overran(point.lap->rounds);
      NodeAccess::wake_at(node, point.lap_end);
    }
  }

  /// The engine calls these some steps ahead, in this order. A node's state is otherwise a chain of
  /// cache misses.
  void prefetch_far() const {
    for (const std::size_t offset : {0, 64, 128})
      __builtin_prefetch(reinterpret_cast<const char*>(running_.get()) + (running_ ? offset : 0));
  }
  void prefetch_near() const {
    if (!running_) return;
    const auto* frame = static_cast<const char*>(running_->resume_point.innermost.address());
    for (const std::size_t offset : {0, 64, 128, 192}) __builtin_prefetch(frame + offset);
  }

  Result result{};

 private:
  /// The coroutines refer to one Node all their life, which each step refreshes.
  struct Running : InFrameMemory {
    Running(const Node& first, const ProtocolStart<Result>& start)
        : node(NodeAccess::twin(first)), protocol(start(node)), resume_point{protocol.handle_} {
      protocol.handle_.promise().resume_point = &resume_point;
    }

    Node node;
    Protocol<Result> protocol;
    ResumePoint resume_point;
  };

  /// The node was woken for the end of the lap, which is no reason to step a copy that sleeps.
  void require_due_at_lap_end(const Node& node) const {
    const ResumePoint& point = running_->resume_point;
    const Round wanted = NodeAccess::outcome(running_->node).wake_at;
    const bool is_due = wanted == point.lap_end || wanted == after_jobs || !node.inbox().empty();
    if (!is_due || point.not_before > point.lap_end) throw_copy_overran(point.lap->rounds);
  }

  const ProtocolStart<Result>* start_;
  std::unique_ptr<Running> running_;
};

/// Awaits a protocol as a copy, with its own clock and randomness, that has so many rounds.
template <class Result>
class RunLap {
 public:
  RunLap(Node& node, const ProtocolStart<Result>& start, Round rounds, std::uint64_t stream)
      : node_(node),
        outer_role_(NodeAccess::role(node)),
        protocol_(begin(node, start, stream)),
        lap_{.caller = {}, .rounds = rounds} {}

  bool await_ready() const { return false; }
  template <class Promise>
  std::coroutine_handle<> await_suspend(std::coroutine_handle<Promise> caller) {
    point_ = caller.promise().resume_point;
    const Round now = NodeAccess::context(node_).round;
    lap_ = {caller, lap_.rounds,
            now + std::min(lap_.rounds, std::min(point_->lap_end, after_jobs - 1) - now),
            point_->lap};
    point_->set_lap(&lap_);
    return protocol_.await_suspend(caller);
  }
  Result await_resume() {
    point_->set_lap(lap_.outer);
    NodeAccess::set_role(node_, outer_role_);
    NodeAccess::wake_next_round(node_);
    const Protocol<Result> ended = std::move(protocol_);
    return ended.handle_.done() ? ended.await_resume() : Result{};
  }

 private:
  static Protocol<Result> begin(Node& node, const ProtocolStart<Result>& start,
                                std::uint64_t stream) {
    NodeAccess::set_role(node, {NodeAccess::context(node).round, stream});
    return start(node);
  }

  Node& node_;
  NodeAccess::Role outer_role_;
  Protocol<Result> protocol_;
  Lap lap_;
  ResumePoint* point_ = nullptr;
};

}  // namespace detail
}  // namespace lockstep

template <class Result, class... Arguments>
requires(std::is_same_v<std::remove_cv_t<Arguments>, lockstep::Node> ||
         ...) struct std::coroutine_traits<lockstep::Protocol<Result>, Arguments...> {
  static_assert(sizeof...(Arguments) == 0,
                "a protocol must take its node as Node&, for what a copy sends is lost");
  using promise_type = typename lockstep::Protocol<Result>::promise_type;
};
