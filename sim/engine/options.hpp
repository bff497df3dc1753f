#pragma once

#include <cstdint>
#include <functional>
#include <optional>
#include <string>

#include "lockstep/sim/engine/cone.hpp"
#include "lockstep/sim/engine/faults.hpp"
#include "lockstep/sim/engine/knowledge.hpp"
#include "lockstep/sim/engine/node.hpp"
#include "lockstep/support/deadline.hpp"

namespace lockstep {

namespace detail {
class Audit;
struct CheckpointFile;
class JobStore;
class Progress;

inline Round default_max_rounds(const GraphShape& shape) {
  return Round{10'000'000} + shape.vertices;
}
}  // namespace detail

struct SimulationOptions {
  std::uint64_t seed = 1;
  /// A run that would go on longer fails. By default, ten million more than the vertices.
  std::optional<Round> max_rounds{};
  /// The CONGEST model: a longer message is a ModelViolation.
  std::optional<std::uint64_t> max_message_bytes{};
  /// For jobs and large rounds. 0 takes the cores that the rank has to itself.
  unsigned threads = 0;
  /// Keep all that this vertex sends and receives.
  std::optional<VertexId> watched{};
  /// Keep who sent in each round. It takes a bit for each vertex and round.
  bool record_senders = false;
  /// For error messages; called on the root only. By default a vertex's name is its ID.
  std::function<std::string(VertexId)> name_of{};
  /// The run directory's, if there is one.
  detail::JobStore* job_store = nullptr;
  detail::Progress* progress = nullptr;
  detail::Knowledge knowledge{};
  /// Keep the round in which each vertex fixed its output.
  bool record_decisions = false;
  /// For the line of progress: the rounds that the run is known to take, or 0. It may grow.
  const Round* planned_rounds = nullptr;
  /// For a shard that holds only a cone.
  std::optional<detail::Cone> cone{};
  /// With any, a run that cannot go on ends and keeps its counts; see Simulation::toll. Without
  /// `max_rounds` it is then given up after ten rounds for each vertex and 10,000 more.
  faults::Plan faults{};
  /// Checks every step.
  detail::Audit* audit = nullptr;
  /// Keep the first messages, and what nodes show.
  bool record_film = false;
  /// Collective. Called as each program is about to take its first step.
  std::function<void()> before_program{};
  /// Take Node::decide at its word, as the runs of old records did.
  bool trust_decisions = false;
  /// By when the jobs that are submitted after this round should be done.
  std::function<detail::Deadline(Round)> deadline_for_jobs{};
  /// Where finished iterations are kept.
  const detail::CheckpointFile* checkpoint_file = nullptr;
};

}  // namespace lockstep
