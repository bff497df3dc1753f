// The engine's slow path, for runs with faults or checks. It knows no program's type.
#include "lockstep/sim/engine/audit.hpp"
#include "lockstep/sim/engine/engine.hpp"

namespace lockstep::detail {
namespace {

struct Supervised {
  const std::function<void(Node&)>* take_step;

  void step(Node& node) const { (*take_step)(node); }
};

}  // namespace

void Engine::run_supervised(std::span<const ProgramHandle> programs) {
  if (faults_) {
    if (!halted_together_ && !faults_->has_stalled()) {
      faults_->stall(
          "the nodes of one program halted in different rounds, so the next cannot start");
    }
    faults_->begin_program(rounds_);
    if (faults_->has_stalled()) return;
  }
  Audit* const audit = options_.audit;
  const std::function<void(Node&)> take_step = [&](Node& node) {
    const auto unharmed = [&] {
      const ProgramHandle& program = programs[raw(NodeAccess::place(node))];
      audit != nullptr ? audit->step(program, node, rounds_) : program.step(program.program, node);
    };
    faults_ ? faults_->step(node, std::cref(unharmed)) : unharmed();
  };
  std::vector<Supervised> nodes(programs.size(), {&take_step});

  const std::unique_ptr<Audit, decltype(std::mem_fn(&Audit::end_program))> ending(
      audit, std::mem_fn(&Audit::end_program));
  if (audit != nullptr)
    audit->begin_program(
        shard_, programs.empty() ? nullptr : reinterpret_cast<const void*>(programs[0].step));
  run([&](Scheduler& due) {
    if (audit != nullptr) audit->begin_pass();
    std::vector<std::uint32_t> reversed;
    if (audit != nullptr && audit->is_rehearsal())
      reversed.assign(due.to_step().rbegin(), due.to_step().rend());
    step_each<false, false>(
        {lanes_.front(), due.desk(0), reversed.empty() ? due.to_step() : reversed}, nodes.data());
  });
}

}  // namespace lockstep::detail
