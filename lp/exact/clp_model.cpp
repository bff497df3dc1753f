#include <ClpSimplex.hpp>
#include <CoinPackedMatrix.hpp>

#include "lockstep/lp/exact/compact_lp.hpp"

namespace lockstep::lp::detail {

void CompactLp::load_into(ClpSimplex& model) const {
  const CoinPackedMatrix matrix(false, static_cast<int>(cost_.size()),
                                static_cast<int>(floor_.size()), first_term_.back(),
                                coefficients_.data(), columns_.data(), first_term_.data(), nullptr);
  const std::vector<double> ones(cost_.size(), 1);
  model.setLogLevel(0);
  model.loadProblem(matrix, nullptr, ones.data(), cost_.data(), floor_.data(), nullptr);
}

}  // namespace lockstep::lp::detail
