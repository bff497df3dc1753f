// Runs only what can influence one vertex by round T: a node at distance d, until round T - d.
#pragma once

#include <functional>
#include <span>
#include <vector>

#include "lockstep/sim/engine/node.hpp"

namespace lockstep::detail {

class Engine;

struct Cone {
  /// By LocalIndex: the last round after which a node steps.
  std::vector<Round> last_rounds;
  /// Called after each program with those of its vertices that halted before their last round. Only
  /// they have results, and only they are in the next program's graph.
  std::function<void(std::span<const LocalIndex>)> on_shrink;
};

class ConeRunner {
 public:
  explicit ConeRunner(Cone cone);

  /// The engine's indices of the vertices that are left.
  const std::vector<LocalIndex>& remaining() const { return remaining_; }
  /// Takes a program for each of those, and returns the places of the ones that remain.
  std::vector<LocalIndex> run(Engine& engine, std::span<const ProgramHandle> programs);

 private:
  Cone cone_;
  std::vector<LocalIndex> remaining_;
};

}  // namespace lockstep::detail
