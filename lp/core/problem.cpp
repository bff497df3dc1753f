#include "lockstep/lp/core/problem.hpp"

#include <cmath>
#include <stdexcept>

namespace lockstep::lp {

void Problem::validate() const {
  for (const Edge& edge : edges) {
    if (edge.source >= vertices || edge.target >= vertices || edge.source == edge.target) {
      throw std::invalid_argument("an LP edge must join two different vertices of the problem");
    }
    if (!std::isfinite(edge.cost) || edge.cost < 0) {
      throw std::invalid_argument("an LP cost must be finite and not negative");
    }
  }
}

}  // namespace lockstep::lp
