#pragma once

#include <functional>
#include <optional>
#include <string>

#include "lockstep/sim/engine/observer.hpp"

namespace lockstep::detail {

/// Nothing for a number that is no vertex's ID.
using NameOfId = std::function<std::optional<std::string>(std::uint64_t id)>;

/// A message in words, by its layout. Without one that fits, a short message is shown as a number
/// and a long one in hexadecimal.
std::string describe(const TracedMessage& message, const NameOfId& name_of);

}  // namespace lockstep::detail
