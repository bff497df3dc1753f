#pragma once

#include <memory>

#include "lockstep/sim/engine/protocol.hpp"

namespace lockstep {

/// A protocol as a step program, which halts with its `result`. It may be copied until its first
/// step.
template <class Result>
class ProtocolSteps {
 public:
  explicit ProtocolSteps(ProtocolStart<Result> start)
      : start_(std::make_shared<const ProtocolStart<Result>>(std::move(start))) {}

  void step(Node& node) {
    if (!running_) running_ = std::make_shared<detail::ProtocolProgram<Result>>(*start_);
    running_->step(node);
    if (node.has_halted()) result = std::move(std::exchange(running_, nullptr)->result);
  }

  Result result{};

 private:
  std::shared_ptr<const ProtocolStart<Result>> start_;
  std::shared_ptr<detail::ProtocolProgram<Result>> running_;
};

}  // namespace lockstep
