// When each vertex fixed its output. That is when it halted, unless it called Node::decide earlier
// and the observer has since seen that the output did stay as it was.
#pragma once

#include <cstdint>
#include <functional>
#include <map>
#include <memory>
#include <mutex>
#include <vector>

#include "lockstep/sim/engine/options.hpp"

namespace lockstep::detail {

/// A node's first call of decide() in the latest program.
struct Decision {
  Round round = 0;
  /// Empty unless the node named its output.
  OutputTest is_output{};
  /// The node's program after that round, if the log was given a way to copy it.
  std::shared_ptr<const void> state{};
  bool is_confirmed = false;
};

using StateCopier = std::function<std::shared_ptr<const void>(LocalIndex)>;

class DecisionLog {
 public:
  DecisionLog(const Shard& shard, const SimulationOptions& options);

  /// A vertex's output is that of its last program, so earlier decisions are forgotten.
  void begin_program(StateCopier copy_state);
  void set_time(Round round) { now_ = round; }
  void note_halted(std::uint32_t vertex) {
    if (!halts_.empty()) halts_[vertex] = now_;
  }
  void note_decided(LocalIndex vertex, OutputTest is_output);
  /// After all steps of a round.
  void end_round();

  /// Null if the vertex has made none that needs a check.
  Decision* to_check(LocalIndex vertex);

  /// The rounds that had passed when the vertex fixed its output.
  Round round_of(LocalIndex vertex) const;
  /// Whether that is later than the node said.
  bool doubts(LocalIndex vertex) const;

 private:
  bool trusts_;
  Round now_ = 0;
  /// By LocalIndex. Empty if nothing is recorded.
  std::vector<Round> halts_;
  std::map<LocalIndex, Decision> decisions_;
  std::vector<LocalIndex> of_this_round_;
  StateCopier copy_state_;
  /// Nodes decide on several threads.
  std::mutex mutex_;
};

}  // namespace lockstep::detail
