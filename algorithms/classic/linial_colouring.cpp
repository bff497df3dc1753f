// Linial's colouring (1992): O(D^2) colours in O(log* n) rounds, for the largest degree D.
//
// A colour is a polynomial of degree d modulo a prime q > d D. Two agree at no more than d points,
// so at some x a node's differs from all its neighbours'; x and the value there are its new colour,
// one of q^2. The identifiers are the first colours.

#include "lockstep/algorithms/builtin.hpp"
#include "lockstep/algorithms/classic/checkers.hpp"
#include "lockstep/experiments/algorithm/experiment.hpp"
#include "lockstep/sim/shard/collect.hpp"
#include "lockstep/support/portable_math.hpp"

namespace lockstep::detail {
namespace {

std::uint64_t next_prime(std::uint64_t least) {
  for (std::uint64_t number = std::max<std::uint64_t>(least, 2);; ++number) {
    std::uint64_t divisor = 2;
    while (divisor * divisor <= number && number % divisor != 0) ++divisor;
    if (divisor * divisor > number) return number;
  }
}

/// Whether `highest` has at most so many digits in that base.
bool fits_in_digits(std::uint64_t highest, std::uint64_t base, std::uint64_t digits) {
  for (; digits > 0 && highest != 0; --digits) highest /= base;
  return highest == 0;
}

/// The primes of the steps, while each leaves fewer colours.
std::vector<std::uint64_t> linial_primes(std::uint64_t highest_colour,
                                         std::uint64_t largest_degree) {
  std::vector<std::uint64_t> primes;
  while (true) {
    // The least base that leaves the colours few enough digits.
    std::uint64_t prime = next_prime(largest_degree + 1);
    while (!fits_in_digits(highest_colour, prime,
                           (prime - 1) / std::max<std::uint64_t>(largest_degree, 1) + 1))
      prime = next_prime(prime + 1);
    if (prime > highest_colour / prime) return primes;
    primes.push_back(prime);
    highest_colour = prime * prime - 1;
  }
}

/// The colour's digits are the coefficients.
std::uint64_t value_at(std::uint64_t colour, std::uint64_t x, std::uint64_t prime) {
  std::uint64_t value = 0;
  for (std::uint64_t power = 1; colour != 0; colour /= prime, power = power * x % prime)
    value = (value + colour % prime * power) % prime;
  return value;
}

Protocol<std::uint64_t> linial_colouring(Node& node, std::uint64_t highest_identifier) {
  const std::vector<std::uint64_t> primes = linial_primes(highest_identifier, node.max_degree());
  node.describe_messages("colour:number");
  std::uint64_t colour = node.identifier();
  for (const std::uint64_t prime : primes) {
    node.broadcast(ByteWriter().number(colour));
    co_await next_round(node);
    std::vector<std::uint64_t> others;
    for (const Message message : node.inbox()) others.push_back(message.reader().number());
    std::uint64_t x = 0;
    const auto agrees = [&](std::uint64_t other) {
      return value_at(other, x, prime) == value_at(colour, x, prime);
    };
    while (x + 1 < prime && std::ranges::any_of(others, agrees)) ++x;
    colour = x * prime + value_at(colour, x, prime);
    node.show_state(static_cast<double>(colour));
  }
  co_return colour;
}

/// One less than n^id_exponent, or a little more.
std::uint64_t highest_identifier(Experiment& experiment) {
  const VertexId vertices = std::max<VertexId>(experiment.shape().vertices, 1);
  if (!experiment.settings().has("id_exponent")) return vertices - 1;
  const double space =
      1.000001 * portable_exp(std::min(
                     50.0, experiment.settings().real("id_exponent") * portable_log(vertices)));
  return space < 0x1p64 ? static_cast<std::uint64_t>(space) : ~std::uint64_t{0};
}

void run_linial_colouring(Experiment& experiment) {
  experiment.settings().set("knows_max_degree", true);
  const std::uint64_t highest = highest_identifier(experiment);
  const std::vector<std::uint64_t> colours = experiment.simulation().run_protocol(
      [=](Node& node) { return linial_colouring(node, highest); });

  const std::vector<std::uint64_t> used = linial_primes(highest, max_degree(experiment.graph()));
  const auto largest =
      static_cast<double>(experiment.ranks().max(colours.empty() ? 0 : std::ranges::max(colours)));
  experiment.report_vertices(
      "colour", colours, [](std::uint64_t colour) { return static_cast<std::int64_t>(colour); });
  experiment.report("highest_colour", largest);
  if (!used.empty()) {
    experiment.report_bound({"highest colour", largest,
                             static_cast<double>(used.back() * used.back() - 1),
                             "Linial: q^2 - 1 = O(max degree^2)"});
  }
}

}  // namespace

Algorithm linial_colouring_algorithm() {
  return {
      .name = "linial-colouring",
      .summary = "O(max degree^2) colours in O(log* n) rounds; nodes are told the largest degree",
      .run = run_linial_colouring,
      .problem = problems::colouring()};
}

}  // namespace lockstep::detail
