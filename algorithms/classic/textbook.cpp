#include "lockstep/algorithms/classic/textbook.hpp"

#include <algorithm>
#include <cmath>

#include "lockstep/algorithms/toolkit/shared_settings.hpp"
#include "lockstep/support/exact_sum.hpp"

namespace lockstep::detail {

using textbook::Colouring;

std::uint64_t next_prime(std::uint64_t least) {
  for (std::uint64_t number = std::max<std::uint64_t>(least, 2);; ++number) {
    std::uint64_t divisor = 2;
    while (divisor * divisor <= number && number % divisor != 0) ++divisor;
    if (divisor * divisor > number) return number;
  }
}

double sum_over_ranks(const Experiment& experiment, std::span<const double> terms) {
  ExactSum gains;
  ExactSum losses;
  for (const double term : terms) (term < 0 ? losses : gains).add(std::abs(term));
  experiment.ranks().sum(gains.digits());
  experiment.ranks().sum(losses.digits());
  return gains.value() - losses.value();
}

double report_set(Experiment& experiment, const std::vector<bool>& in_set) {
  std::uint64_t own = 0;
  for (const LocalIndex vertex : experiment.graph().vertices())
    own += in_set[raw(vertex)] && experiment.has_finished(vertex) ? 1 : 0;
  const auto size = static_cast<double>(experiment.ranks().sum(own));
  experiment.report_vertices("in_set", in_set, [](bool member) { return member ? 1 : 0; });
  experiment.report("set_size", size);
  return size;
}

double run_colouring(Experiment& experiment,
                     const std::function<Protocol<Colouring>(Node&, Colouring)>& reduce_colours) {
  const std::uint64_t highest = highest_identifier(experiment);
  const std::vector<Colouring> nodes = experiment.simulation().run_protocol([&](Node& node) {
    return reduce_colours(node, {node.identifier(), highest});
  });
  const auto largest = static_cast<double>(experiment.ranks().max(
      nodes.empty() ? 0 : std::ranges::max(nodes, {}, &Colouring::colour).colour));
  experiment.report_vertices("colour", nodes, [](const Colouring& node) {
    return static_cast<std::int64_t>(node.colour);
  });
  experiment.report("highest_colour", largest);
  return largest;
}

}  // namespace lockstep::detail
