#pragma once

#include <ClpEventHandler.hpp>

#include "lockstep/support/deadline.hpp"

namespace lockstep::lp::detail {

/// Stops Clp inside an LP once the deadline has passed.
class PivotWatch : public ClpEventHandler {
 public:
  explicit PivotWatch(const lockstep::detail::Deadline& deadline) : deadline_(deadline) {}

  int event(Event kind) override {
    constexpr int stop = 0;
    constexpr int carry_on = -1;
    return kind == endOfIteration && deadline_.passed() ? stop : carry_on;
  }
  ClpEventHandler* clone() const override { return new PivotWatch(*this); }

 private:
  lockstep::detail::Deadline deadline_;
};

}  // namespace lockstep::lp::detail
