// Looks for mistakes in node programs, over two executions of one run. The rehearsal steps the
// nodes in reverse order, and every step of the second must do what it did there.
#pragma once

#include <optional>
#include <vector>

#include "lockstep/sim/engine/checked_inbox.hpp"
#include "lockstep/sim/engine/static_watch.hpp"

namespace lockstep::detail {

/// What to do about a result that differs between the two.
inline constexpr std::string_view order_advice =
    "when the nodes were stepped in another order; look for state that they share, for randomness "
    "or time from outside node.random(), and for memory that is uninitialised or kept from an "
    "earlier inbox";

class Audit {
 public:
  bool is_rehearsal() const { return is_rehearsal_; }
  void end_rehearsal();

  /// Around each node program. `code` is any address in it.
  void begin_program(const Shard& shard, const void* code);
  void end_program();

  /// Before each pass over the due nodes.
  void begin_pass() { watch_->refresh(); }
  /// Throws Mistake.
  void step(const ProgramHandle& program, Node& node, Round round);
  /// Collective.
  void end_round() { inboxes_->end_round(); }

 private:
  bool is_rehearsal_ = true;
  std::optional<StaticWatch> watch_;
  std::optional<CheckedInboxes> inboxes_;
  StepContext context_;
  /// By LocalIndex: a hash of each step of the rehearsal, and how many have been repeated.
  std::vector<std::vector<std::uint64_t>> steps_;
  std::vector<std::size_t> repeated_;
};

}  // namespace lockstep::detail
