#include "lockstep/sim/engine/cone.hpp"

#include "lockstep/sim/engine/engine.hpp"

namespace lockstep::detail {
namespace {

/// Steps a program as the engine would, and halts it after its last round.
struct Expiring {
  /// The program may be an interpreter's.
  static constexpr bool stays_on_one_thread = true;

  ProgramHandle handle;
  /// On the program's clock.
  Round last_round = 0;
  Round wake_at = 0;
  bool has_halted = false;

  void step(Node& node) {
    if (handle.program == nullptr) return node.halt();
    if (wake_at == node.round() || wake_at == after_jobs || !node.inbox().empty()) {
      handle.step(handle.program, node);
      wake_at = NodeAccess::outcome(node).wake_at;
    }
    has_halted = wake_at == halted;
    if (has_halted || wake_at == after_jobs) return;
    NodeAccess::wake_at(node, node.round() == last_round ? halted : std::min(wake_at, last_round));
  }
};

}  // namespace

ConeRunner::ConeRunner(Cone cone) : cone_(std::move(cone)) {
  for (const LocalIndex vertex :
       IndexRange<LocalIndex>(static_cast<std::uint32_t>(cone_.last_rounds.size())))
    remaining_.push_back(vertex);
}

std::vector<LocalIndex> ConeRunner::run(Engine& engine, std::span<const ProgramHandle> programs) {
  std::vector<Expiring> nodes(cone_.last_rounds.size());
  for (std::size_t place = 0; place < remaining_.size(); ++place) {
    const Round last_round = cone_.last_rounds[raw(remaining_[place])];
    if (last_round >= engine.rounds())
      nodes[raw(remaining_[place])] = {programs[place], last_round - engine.rounds()};
  }
  engine.run([&](Scheduler& due) { engine.step_nodes(due, nodes.data()); });
  engine.allow_next_program();

  const auto has_halted = [&](LocalIndex vertex) { return nodes[raw(vertex)].has_halted; };
  std::vector<LocalIndex> places;
  for (std::uint32_t place = 0; place < remaining_.size(); ++place) {
    if (has_halted(remaining_[place])) places.push_back(LocalIndex{place});
  }
  std::erase_if(remaining_, std::not_fn(has_halted));
  cone_.on_shrink(places);
  return places;
}

}  // namespace lockstep::detail
