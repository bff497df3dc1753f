#pragma once

#include <string>

#include "lockstep/sim/engine/observer.hpp"
#include "lockstep/sim/io/vertex_names.hpp"

namespace lockstep::detail {

/// A message in words, by its layout. Without one that fits, a short message is shown as a number
/// and a long one in hexadecimal.
std::string describe(const TracedMessage& message, const VertexNames& names);

}  // namespace lockstep::detail
