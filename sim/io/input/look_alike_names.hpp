#pragma once

#include <string>
#include <vector>

#include "lockstep/sim/io/vertex_names.hpp"

namespace lockstep::detail {

/// Names are compared byte for byte, so a slip in one makes a vertex of its own. Describes
/// one sign of each kind: "1.0" beside "1", "Bern" beside "bern", "NaN" among numbers.
std::vector<std::string> find_look_alike_names(const VertexNames& names);

}  // namespace lockstep::detail
