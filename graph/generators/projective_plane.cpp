// The incidence graph of the projective plane over the field of q elements. Its q^2 + q + 1 points
// come first, and then as many lines. It has girth 6, so its only spanner of stretch 3 or 4 is
// itself.
#include <fmt/format.h>

#include "lockstep/graph/generators/family.hpp"

namespace lockstep::detail {
namespace {

/// An element is a polynomial modulo a prime, whose coefficients are its digits.
class FiniteField {
 public:
  /// Tries each rule for x^degree, until the powers of x are all the elements but 0.
  FiniteField(std::uint64_t prime, std::uint64_t order) : prime_(prime), logarithms_(order) {
    const std::uint64_t top = order / prime;
    for (std::uint64_t overflow = 1; powers_.size() != order - 1; ++overflow) {
      // Without a constant term, x would have no inverse and never come back to 1.
      if (overflow % prime == 0) continue;
      powers_.clear();
      for (std::uint64_t power = 1; powers_.empty() || power != 1;) {
        logarithms_[power] = powers_.size();
        powers_.push_back(power);
        power = add(power % top * prime, overflow, power / top);
      }
    }
  }

  /// `one` plus so many times `other`.
  std::uint64_t add(std::uint64_t one, std::uint64_t other, std::uint64_t times = 1) const {
    std::uint64_t sum = 0;
    for (std::uint64_t place = 1; one + other != 0; place *= prime_, one /= prime_, other /= prime_)
      sum += (one + times * other) % prime_ * place;
    return sum;
  }

  std::uint64_t multiply(std::uint64_t one, std::uint64_t other) const {
    if (one == 0 || other == 0) return 0;
    return powers_[(logarithms_[one] + logarithms_[other]) % powers_.size()];
  }

 private:
  std::uint64_t prime_;
  std::vector<std::uint64_t> powers_;
  std::vector<std::uint64_t> logarithms_;
};

/// The prime of which `number` is a power, or 0.
std::uint64_t prime_base(std::uint64_t number) {
  std::uint64_t prime = 2;
  while (number % prime != 0) ++prime;
  while (number % prime == 0) number /= prime;
  return number == 1 ? prime : 0;
}

}  // namespace

Blueprint projective_plane(const Parameters& parameters) {
  const std::uint64_t q = parameters.integer("order", 2, 1 << 14);
  if (prime_base(q) == 0) {
    std::uint64_t next = q;
    while (prime_base(next) == 0) ++next;
    parameters.fail(fmt::format("order must be a prime or a power of one, such as {}", next));
  }
  // The point (x, y) is x q + y. Parallel lines meet at q^2 + slope, and upright ones at q^2 + q.
  const std::uint64_t points = q * q + q + 1;
  const auto points_of = [=, field = FiniteField(prime_base(q), q)](std::uint64_t line,
                                                                    EdgeOutput& output) {
    const std::uint64_t slope = line / q;
    const std::uint64_t offset = line % q;
    for (std::uint64_t along = 0; along < q; ++along) {
      output(slope < q    ? along * q + field.add(field.multiply(slope, along), offset)
             : slope == q ? offset * q + along
                          : q * q + along,
             points + line);
    }
    output(q * q + std::min(slope, q), points + line);
  };
  Blueprint plane = by_vertex(points, static_cast<double>(q + 1), points_of);
  plane.vertices = 2 * points;
  return plane;
}

}  // namespace lockstep::detail
