// D + 1 colours for the largest degree D, without randomness, in O(D + log* n) rounds (Barenboim,
// Elkin and Goldenberg 2018).
//
// Linial's algorithm leaves at most q^2 colours, for a prime q > 2D. A colour is read as a hand on
// a clock of q places: its speed and its place. A hand that is alone in its place stops, and the
// others turn on. In q rounds a neighbour's hand is in the way at most twice, once turning and once
// stopped, so all stop within 2D + 1. The colours above D then go one at a time.
#include <algorithm>
#include <cmath>

#include "lockstep/algorithms/builtin.hpp"
#include "lockstep/algorithms/classic/checkers.hpp"
#include "lockstep/algorithms/classic/textbook.hpp"
#include "lockstep/sim/shard/collect.hpp"

namespace lockstep {
namespace {

std::uint64_t clock_size(std::uint64_t largest_degree, std::uint64_t highest_colour) {
  const auto root = static_cast<std::uint64_t>(std::sqrt(static_cast<double>(highest_colour)));
  return detail::next_prime(std::max(2 * largest_degree, root) + 1);
}

/// A node tells only changes, so each keeps its neighbours' last colours, by port.
Protocol<> tell_and_listen(Node& node, std::uint64_t colour, Round until,
                           std::vector<std::uint64_t>& others) {
  if (node.round() < until) node.broadcast(ByteWriter().number(colour));
  while (node.round() < until) {
    co_await next_message(node, until);
    for (const Message message : node.inbox())
      others[raw(message.port())] = message.reader().number();
  }
}

std::uint64_t least_not_among(const std::vector<std::uint64_t>& others) {
  std::vector<bool> taken(others.size() + 1);
  for (const std::uint64_t other : others) {
    if (other < taken.size()) taken[other] = true;
  }
  return std::find(taken.begin(), taken.end(), false) - taken.begin();
}

}  // namespace

Protocol<textbook::Colouring> textbook::delta_colouring(Node& node, Colouring given) {
  const Colouring first = co_await linial_colouring(node, given);
  const std::uint64_t degree = node.max_degree();
  const std::uint64_t q = clock_size(degree, first.highest);
  const Round all_stopped = node.round() + 2 * degree + 2;
  const Round end = all_stopped + q - degree - 2;
  std::vector<std::uint64_t> others(node.degree());

  std::uint64_t colour = first.colour;
  while (colour >= q && node.round() + 1 < all_stopped) {
    co_await tell_and_listen(node, colour, node.round() + 1, others);
    const std::uint64_t speed = colour / q;
    const std::uint64_t place = colour % q;
    const bool is_alone =
        std::ranges::none_of(others, [&](auto other) { return other % q == place; });
    colour = is_alone ? place : speed * q + (place + speed) % q;
    node.show_state(static_cast<double>(colour));
  }
  // A hand is still turning only if messages were lost.
  colour %= q;

  const bool must_change = colour > degree;
  co_await tell_and_listen(node, colour, must_change ? all_stopped + q - 1 - colour : end, others);
  if (must_change) colour = least_not_among(others);
  node.show_state(static_cast<double>(colour));
  co_await tell_and_listen(node, colour, end, others);
  co_return Colouring{colour, degree};
}

namespace {

void run_delta_colouring(Experiment& experiment) {
  experiment.settings().set("knows_max_degree", true);
  const double highest = detail::run_colouring(experiment, textbook::delta_colouring);
  experiment.report_bound({"highest colour", highest,
                           static_cast<double>(max_degree(experiment.graph())),
                           "Barenboim, Elkin and Goldenberg: the largest degree"});
}

}  // namespace

Algorithm detail::delta_colouring_algorithm() {
  return {.name = "delta-colouring",
          .summary = "max degree + 1 colours without randomness, in O(max degree + log* n) rounds",
          .run = run_delta_colouring,
          .problem = problems::colouring("colour", problems::Palette::max_degree)};
}

}  // namespace lockstep
