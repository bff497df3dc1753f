// Three colours in O(log* n) rounds, where each vertex has at most one parent: on oriented cycles,
// paths and rooted trees (Cole and Vishkin 1986).
//
// A node finds the lowest bit in which its colour differs from its parent's. That bit's place and
// value are its new colour, so b bits become log b + 1, until six colours are left. Three of those
// then go one at a time. First each node takes its parent's colour, so that its children all agree,
// and it sees only two colours around it.
#include <fmt/format.h>

#include <bit>

#include "lockstep/algorithms/builtin.hpp"
#include "lockstep/algorithms/classic/checkers.hpp"
#include "lockstep/algorithms/classic/textbook.hpp"
#include "lockstep/algorithms/toolkit/shared_settings.hpp"
#include "lockstep/support/error.hpp"

namespace lockstep {
namespace {

std::uint64_t least_other_than(std::uint64_t one, std::uint64_t other) {
  return one != 0 && other != 0 ? 0 : one != 1 && other != 1 ? 1 : 2;
}

/// One round. A root makes up a colour that is not its own.
Protocol<std::uint64_t> colour_above(Node& node, std::optional<Port> parent, std::uint64_t own) {
  node.broadcast(ByteWriter().number(own));
  co_await next_round(node);
  for (const Message message : node.inbox()) {
    if (message.port() == parent) co_return message.reader().number();
  }
  co_return least_other_than(own, own);
}

}  // namespace

Protocol<textbook::Colouring> textbook::cole_vishkin(Node& node, Colouring given,
                                                     std::optional<Port> parent) {
  node.describe_messages("colour:number");
  std::uint64_t colour = given.colour;
  std::uint64_t highest = given.highest;
  for (; highest > 5; highest = 2 * std::bit_width(highest) - 1) {
    const std::uint64_t above = co_await colour_above(node, parent, colour);
    // The colours are equal only after a message was lost.
    const int place = std::countr_zero(colour ^ above) % 64;
    colour = 2 * place + (colour >> place & 1);
    node.show_state(static_cast<double>(colour));
  }
  for (; highest > 2; --highest) {
    const std::uint64_t below = colour;
    colour = co_await colour_above(node, parent, colour);
    const std::uint64_t above = co_await colour_above(node, parent, colour);
    if (colour == highest) colour = least_other_than(above, below);
    node.show_state(static_cast<double>(colour));
  }
  co_return Colouring{colour, highest};
}

namespace {

/// Whether no vertex has two arcs of this direction.
bool names_parents(const Shard& graph, Arc arc) {
  std::uint64_t most = 0;
  for (const LocalIndex vertex : graph.vertices()) {
    std::uint64_t arcs = 0;
    for (const Port port : IndexRange<Port>(graph.degree(vertex)))
      arcs += graph.has(vertex, port, arc) ? 1 : 0;
    most = std::max(most, arcs);
  }
  return graph.ranks().max(most) <= 1;
}

void run_cole_vishkin(Experiment& experiment) {
  const bool points_up = experiment.settings().text("arcs_to") == "parent";
  const Arc to_parent = points_up ? Arc::out : Arc::in;
  if (!names_parents(experiment.graph(), to_parent)) {
    throw InputError(
        "cole-vishkin needs arcs that give each vertex at most one parent; " +
        (names_parents(experiment.graph(), points_up ? Arc::in : Arc::out)
             ? fmt::format("these point the other way, so use --set arcs_to={}",
                           points_up ? "children" : "parent")
             : "give a generated cycle, path or tree oriented=true, or for any graph use "
               "--algorithm delta-colouring"));
  }
  detail::run_colouring(experiment, [=](Node& node, textbook::Colouring given) {
    std::optional<Port> parent;
    for (const Port port : node.ports()) {
      if (node.has(port, to_parent)) parent = port;
    }
    return textbook::cole_vishkin(node, given, parent);
  });
  double log_star = 0;
  for (auto left = detail::highest_identifier(experiment); left > 0;
       left = std::bit_width(left) - 1)
    ++log_star;
  experiment.report_bound({"rounds", static_cast<double>(experiment.rounds_so_far()), log_star + 6,
                           "Cole and Vishkin: log* of the identifiers' range + 6"});
}

}  // namespace

Algorithm detail::cole_vishkin_algorithm() {
  return {.name = "cole-vishkin",
          .summary = "three colours in O(log* n) rounds, on oriented cycles, paths and trees",
          .settings = {SettingSpec::choice("arcs_to", "parent", {"parent", "children"},
                                           "where a vertex's arcs point")},
          .run = run_cole_vishkin,
          .problem = problems::colouring("colour", 3)};
}

}  // namespace lockstep
