#include "lockstep/algorithms/steps/steps.hpp"

#include <fmt/format.h>

#include <bit>
#include <cmath>

#include "lockstep/algorithms/classic/bfs.hpp"
#include "lockstep/algorithms/classic/luby_mis.hpp"
#include "lockstep/algorithms/classic/textbook.hpp"
#include "lockstep/algorithms/spanners/rivals/baswana_sen.hpp"
#include "lockstep/algorithms/spanners/rivals/derbel.hpp"
#include "lockstep/algorithms/spanners/rivals/elkin_neiman.hpp"
#include "lockstep/algorithms/toolkit/value_bytes.hpp"
#include "lockstep/sim/engine/within.hpp"
#include "lockstep/support/error.hpp"
#include "lockstep/support/portable_math.hpp"

namespace lockstep::toolkit::steps {
namespace {

/// Runs a step program until it halts, and gives one of its members.
template <class Program, class Member>
Protocol<Member> member_after(Node& node, Program program, Member Program::*member) {
  for (program.step(node); !node.has_halted(); program.step(node)) co_await next_round(node);
  co_return std::move(program.*member);
}

template <class Program>
Protocol<std::set<Port>> spanner_step(Node& node, std::uint32_t stretch,
                                      Program (*make)(std::uint32_t levels)) {
  if (node.directed() || stretch % 2 == 0) {
    throw InputError(fmt::format("this spanner needs an undirected graph and an odd stretch{}",
                                 stretch % 2 == 0 ? fmt::format(", not {}", stretch) : ""));
  }
  const std::uint32_t levels = stretch / 2 + 1;
  const auto build = [&](Node& own) { return member_after(own, make(levels), &Program::kept); };
  KeptEdges kept = co_await within(node, levels, build);
  co_await announce(node, kept);
  std::set<Port> ports;
  for (const Port port : node.ports()) {
    if (kept.arcs(port) != 0) ports.insert(port);
  }
  co_return ports;
}

Protocol<std::uint64_t> colour_from(Protocol<textbook::Colouring> colouring) {
  return detail::converted(std::move(colouring),
                           [](textbook::Colouring own) { return own.colour; });
}

textbook::Colouring ids_as_colours(const Node& node) {
  return {node.id(), node.vertex_count() - std::uint64_t{1}};
}

Round bits_of_n(const Node& node) { return std::bit_width(node.vertex_count()); }

/// No constant is proved for these. It is several times what any graph has been seen to need.
Round ample_rounds(const Node& node) { return 12 * (bits_of_n(node) + 10); }

}  // namespace

Protocol<std::optional<std::uint32_t>> bfs(Node& node, VertexId source) {
  return within(node, node.vertex_count(),
                [=](Node& own) { return member_after(own, Bfs{source}, &Bfs::distance); });
}

// Two rounds halve the edges in expectation, so this fails less than once in a million times.
Protocol<bool> luby_mis(Node& node, std::optional<Round> rounds) {
  return within(node, rounds.value_or(2 * (2 * bits_of_n(node) + 20)), lockstep::luby_mis);
}

Protocol<bool> ghaffari_mis(Node& node, std::optional<Round> rounds) {
  return within(node, rounds.value_or(ample_rounds(node)), textbook::ghaffari_mis);
}

Protocol<std::optional<Port>> maximal_matching(Node& node, std::optional<Round> rounds) {
  return within(node, rounds.value_or(ample_rounds(node)), textbook::maximal_matching);
}

Protocol<std::uint64_t> linial_colouring(Node& node) {
  return colour_from(textbook::linial_colouring(node, ids_as_colours(node)));
}

Protocol<std::uint64_t> delta_colouring(Node& node) {
  return colour_from(textbook::delta_colouring(node, ids_as_colours(node)));
}

Protocol<std::uint64_t> cole_vishkin(Node& node, std::optional<Port> parent) {
  if (parent && raw(*parent) >= node.degree())
    throw ModelViolation(fmt::format("the parent must be a port, and {} is none", raw(*parent)));
  return colour_from(textbook::cole_vishkin(node, ids_as_colours(node), parent));
}

Protocol<bool> dominating_set(Node& node, std::optional<std::uint32_t> iterations) {
  const double needed = std::ceil(8 * portable_log(100.0 * std::max(node.vertex_count(), 2U)));
  const textbook::DominationPlan plan{Clustering(node.vertex_count()),
                                      iterations.value_or(static_cast<std::uint32_t>(needed)),
                                      Schedule::parallel};
  const auto dominate = [&](Node& own) { return textbook::dominating_set(own, plan); };
  const textbook::Domination found = co_await within(node, plan.rounds(), dominate);
  co_return found.in_set;
}

Protocol<std::set<Port>> mst(Node& node) { return textbook::minimum_spanning_forest(node); }

Protocol<std::set<Port>> baswana_sen(Node& node, std::uint32_t stretch) {
  return spanner_step<BaswanaSen>(node, stretch, [](std::uint32_t k) { return BaswanaSen(k); });
}

Protocol<std::set<Port>> derbel(Node& node, std::uint32_t stretch) {
  return spanner_step<Derbel>(node, stretch, [](std::uint32_t k) { return Derbel(k); });
}

Protocol<std::set<Port>> elkin_neiman(Node& node, std::uint32_t stretch) {
  using spanners::ElkinNeiman;
  return spanner_step<ElkinNeiman>(node, stretch,
                                   [](std::uint32_t k) { return ElkinNeiman(k, 4); });
}

}  // namespace lockstep::toolkit::steps
