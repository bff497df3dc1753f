#include "lockstep/sim/engine/decision_log.hpp"

namespace lockstep::detail {

DecisionLog::DecisionLog(const Shard& shard, const SimulationOptions& options)
    : trusts_(options.trust_decisions),
      halts_(options.record_decisions ? shard.local_count() : 0) {}

void DecisionLog::begin_program(StateCopier copy_state) {
  if (trusts_) return;
  decisions_.clear();
  of_this_round_.clear();
  copy_state_ = std::move(copy_state);
}

void DecisionLog::note_decided(LocalIndex vertex, OutputTest is_output) {
  const std::scoped_lock lock(mutex_);
  if (halts_.empty() || decisions_.contains(vertex)) return;
  decisions_[vertex] = {now_, std::move(is_output), nullptr, trusts_};
  if (copy_state_) of_this_round_.push_back(vertex);
}

void DecisionLog::end_round() {
  for (const LocalIndex vertex : of_this_round_) decisions_.at(vertex).state = copy_state_(vertex);
  of_this_round_.clear();
}

Decision* DecisionLog::to_check(LocalIndex vertex) {
  const auto found = decisions_.find(vertex);
  return trusts_ || found == decisions_.end() ? nullptr : &found->second;
}

Round DecisionLog::round_of(LocalIndex vertex) const {
  const auto found = decisions_.find(vertex);
  return found != decisions_.end() && found->second.is_confirmed ? found->second.round
                                                                 : halts_[raw(vertex)];
}

bool DecisionLog::doubts(LocalIndex vertex) const {
  const auto found = decisions_.find(vertex);
  return found != decisions_.end() && found->second.round < round_of(vertex);
}

}  // namespace lockstep::detail
