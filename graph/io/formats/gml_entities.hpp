#pragma once

#include <string>
#include <string_view>

namespace lockstep::detail {

/// Replaces &amp;, &#233;, &#xE9; and the names of Latin-1, such as &eacute;. Any other & stays.
std::string without_entities(std::string_view text);

}  // namespace lockstep::detail
