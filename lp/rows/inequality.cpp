#include "lockstep/lp/rows/inequality.hpp"

#include <algorithm>
#include <bit>

namespace lockstep::lp::detail {

void Inequality::normalise() {
  std::ranges::sort(terms, {}, &Term::variable);
  std::size_t kept = 0;
  for (const Term term : terms) {
    if (kept > 0 && terms[kept - 1].variable == term.variable) {
      terms[kept - 1].coefficient += term.coefficient;
    } else {
      terms[kept++] = term;
    }
  }
  terms.resize(kept);
}

std::uint64_t Inequality::hash() const {
  std::uint64_t state = std::bit_cast<std::uint32_t>(floor);
  for (const Term term : terms) {
    state = (std::rotl(state, 23) ^ std::bit_cast<std::uint64_t>(term)) * 0x9e3779b97f4a7c15;
  }
  return state;
}

}  // namespace lockstep::lp::detail
