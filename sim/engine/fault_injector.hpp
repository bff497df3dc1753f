// Carries out a plan of faults. An engine without one has no injector, and pays nothing.
#pragma once

#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "lockstep/sim/engine/faults.hpp"
#include "lockstep/sim/engine/observer.hpp"
#include "lockstep/sim/engine/post_office.hpp"

namespace lockstep::detail {

class FaultInjector {
 public:
  FaultInjector(const Shard& shard, faults::Plan plan, std::uint64_t seed);

  /// For a program whose time 0 is round `origin` of the run.
  void begin_program(Round origin);
  /// Takes the node's step unless it is down. A step that throws brings it down, for a program that
  /// was not written for faults may find anything in its inbox.
  void step(Node& node, const std::function<void()>& take_step);
  /// Takes the lost ones out of what the due nodes have sent for `round`.
  void drop_messages(Round round, std::span<const std::uint32_t> due, PostOffice& post,
                     SlotUse& use, Observer& observer);

  /// On this rank, in the run's time: the last step, and the program's first halt by choice.
  Round last_step() const { return last_step_; }
  Round first_halt() const { return first_halt_; }

  /// Ends the run. The nodes that have not halted never will.
  void stall(std::string why) { stall_ = std::move(why); }
  bool has_stalled() const { return stall_.has_value(); }

  bool has_crashed(LocalIndex vertex, Round rounds) const {
    return crash_rounds_[raw(vertex)] <= rounds;
  }
  bool has_finished(LocalIndex vertex, Round rounds) const;
  /// Collective, and so is `name_of`.
  faults::Toll toll(Round rounds, const std::function<std::string(VertexId)>& name_of) const;

 private:
  enum class State : std::uint8_t { running, finished, broken };
  struct Breakdown {
    Round round;
    VertexId vertex;
    std::string error;
  };

  void break_down(Node& node, std::string error);
  std::string stall_in_words(std::optional<VertexId> first_waiting,
                             const std::function<std::string(VertexId)>& name_of) const;

  const Shard& shard_;
  faults::Plan plan_;
  std::uint64_t seed_;
  /// By LocalIndex.
  std::vector<Round> crash_rounds_;
  std::vector<State> states_;
  Round origin_ = 0;
  Round last_step_ = 0;
  Round first_halt_ = halted;
  std::uint64_t lost_ = 0;
  std::uint64_t to_crashed_ = 0;
  std::optional<Breakdown> first_breakdown_;
  std::optional<std::string> stall_;
};

}  // namespace lockstep::detail
