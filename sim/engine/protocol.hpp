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

/// Where a node's stack of coroutines goes on, and the round before which it does not.
struct ResumePoint {
  std::coroutine_handle<> innermost;
  Round not_before = 0;
};

struct PromiseBase {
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
  Result take() { return std::move(*result); }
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
    *self.promise().resume_point = {self, not_before};
  }
  void await_resume() const {}
};

template <class Result>
class ProtocolProgram;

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
  return {.not_before = round};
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

/// Drives a protocol through the step interface, and halts the node when it returns.
template <class Result>
class ProtocolProgram {
 public:
  explicit ProtocolProgram(const ProtocolStart<Result>& start) : start_(&start) {}

  void step(Node& node) {
    if (!running_) running_ = std::make_unique<Running>(node, *start_);
    if (node.round() < running_->resume_point.not_before) {
      return node.sleep_until(running_->resume_point.not_before);
    }
    running_->node = node;
    running_->resume_point.innermost.resume();
    node = running_->node;
    if (running_->protocol.handle_.done()) {
      result = running_->protocol.await_resume();
      running_.reset();
      node.halt();
    }
  }

  Result result{};

 private:
  /// The coroutines refer to one Node all their life, which each step refreshes.
  struct Running {
    Running(const Node& first, const ProtocolStart<Result>& start)
        : node(first), protocol(start(node)), resume_point{protocol.handle_} {
      protocol.handle_.promise().resume_point = &resume_point;
    }

    Node node;
    Protocol<Result> protocol;
    ResumePoint resume_point;
  };

  const ProtocolStart<Result>* start_;
  std::unique_ptr<Running> running_;
};

}  // namespace detail
}  // namespace lockstep
