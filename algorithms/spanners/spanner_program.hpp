// A node program that builds a spanner without faults. One definition gives both the algorithm on
// its own and a base for the fault-tolerance conversion.
#pragma once

#include <concepts>
#include <functional>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "lockstep/algorithms/spanners/problem/request.hpp"
#include "lockstep/experiments/algorithm/registry.hpp"
#include "lockstep/sim/engine/copies.hpp"

namespace lockstep {

/// When it halts, its member `kept` holds the edges that it buys. One end buying an edge is enough.
template <class T>
concept BuildsSpanner = NodeProgram<T> && std::copyable<T> && requires(T program) {
  { program.kept } -> std::convertible_to<KeptEdges>;
};

namespace detail {

/// Runs `program` for its declared rounds, then tells each kept edge's other end.
template <BuildsSpanner Program>
struct Announced {
  Program program;
  Round rounds = 0;
  bool running = true;
  KeptEdges kept{};

  void step(Node& node);
};

void check_done_in_time(const Node& node, bool running, Round rounds);

}  // namespace detail

class SpannerProgram {
 public:
  /// Every node must halt within `rounds`, a bound that all of them know.
  template <BuildsSpanner Program>
  SpannerProgram(Program program, Round rounds)
      : rounds_(rounds),
        run_([=](Simulation& simulation) {
          return take_kept_edges(simulation.run(detail::Announced<Program>{program, rounds}));
        }),
        make_copy_([=](KeptEdges& all_kept) {
          return lockstep::make_copy(program, [&all_kept](Program& done, const Copy& copy) {
            add_kept(done.kept, copy, all_kept);
          });
        }) {}

  Round rounds() const { return rounds_; }

  /// Takes rounds() rounds, and one more to announce.
  std::vector<KeptEdges> run(Simulation& simulation) const { return run_(simulation); }

  /// For an induced CopyPlan. What the copy keeps is added to `all_kept`.
  std::unique_ptr<Copy> make_copy(KeptEdges& all_kept) const { return make_copy_(all_kept); }

  /// A theorem's limit on the edges kept, given the number of vertices, if there is one.
  struct SizeBound {
    std::function<double(double vertices)> edges;
    std::string source;
  };
  std::optional<SizeBound> size_bound;

 private:
  static void add_kept(const KeptEdges& of_copy, const Copy& copy, KeptEdges& all_kept);

  Round rounds_;
  std::function<std::vector<KeptEdges>(Simulation&)> run_;
  std::function<std::unique_ptr<Copy>(KeptEdges&)> make_copy_;
};

/// An algorithm that runs what `prepare` returns, and that ft-conversion takes as `base`.
Algorithm spanner_algorithm(std::string name, std::string summary,
                            const std::function<SpannerProgram(Experiment&)>& prepare,
                            std::vector<SettingSpec> settings = {});

template <BuildsSpanner Program>
void detail::Announced<Program>::step(Node& node) {
  if (node.round() > rounds) {
    kept.learn_from_neighbours(node);
    return node.halt();
  }
  if (running) {
    program.step(node);
    if (node.awaits_job()) return;
    running = !node.has_halted();
    if (node.round() < rounds) return node.sleep_until(std::min(node.wake_time(), rounds));
  }
  if (node.round() < rounds) return node.sleep_until(rounds);
  check_done_in_time(node, running, rounds);
  kept = std::move(program.kept);
  node.begin_phase("announce");
  kept.tell_neighbours(node);
  node.sleep_until(rounds + 1);
}

}  // namespace lockstep
