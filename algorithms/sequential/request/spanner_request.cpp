#include "lockstep/algorithms/sequential/request/spanner_request.hpp"

#include <cmath>

#include "lockstep/support/error.hpp"

namespace lockstep {

void SpannerRequest::validate() const {
  if (!std::isfinite(stretch) || stretch < 1) throw InputError("stretch must be at least 1");
}

}  // namespace lockstep
