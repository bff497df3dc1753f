// Linial's colouring (1992): O(D^2) colours in O(log* n) rounds, for the largest degree D.
//
// A colour is a polynomial of degree d modulo a prime q > d D. Two agree at no more than d points,
// so at some x a node's differs from all its neighbours'; x and the value there are its new colour,
// one of q^2. The identifiers are the first colours.

#include "lockstep/algorithms/builtin.hpp"
#include "lockstep/algorithms/classic/checkers.hpp"
#include "lockstep/algorithms/classic/textbook.hpp"
#include "lockstep/algorithms/toolkit/shared_settings.hpp"
#include "lockstep/sim/shard/collect.hpp"

namespace lockstep {
namespace {

using detail::next_prime;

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

void run_linial_colouring(Experiment& experiment) {
  experiment.settings().set("knows_max_degree", true);
  const double largest = detail::run_colouring(experiment, textbook::linial_colouring);
  const std::vector<std::uint64_t> used =
      linial_primes(detail::highest_identifier(experiment), max_degree(experiment.graph()));
  if (!used.empty()) {
    experiment.report_bound({"highest colour", largest,
                             static_cast<double>(used.back() * used.back() - 1),
                             "Linial: q^2 - 1 = O(max degree^2)"});
  }
}

}  // namespace

Protocol<textbook::Colouring> textbook::linial_colouring(Node& node, Colouring given) {
  const std::vector<std::uint64_t> primes = linial_primes(given.highest, node.max_degree());
  node.describe_messages("colour:number");
  std::uint64_t colour = given.colour;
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
  co_return Colouring{colour, primes.empty() ? given.highest : primes.back() * primes.back() - 1};
}

Algorithm detail::linial_colouring_algorithm() {
  return {
      .name = "linial-colouring",
      .summary = "O(max degree^2) colours in O(log* n) rounds; nodes are told the largest degree",
      .run = run_linial_colouring,
      .problem = problems::colouring()};
}

}  // namespace lockstep
