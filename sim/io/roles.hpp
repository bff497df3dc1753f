// What a column or an attribute holds, as far as its name tells.
#pragma once

#include <string_view>

namespace lockstep::detail {

/// Whether the name says that its values are lengths: of a way, or of time.
bool names_a_length(std::string_view name);

}  // namespace lockstep::detail
