#pragma once

#include <string_view>

namespace lockstep::detail {

/// Whether the text has nauty's header, or every line is a whole graph in one of its formats.
bool starts_like_graph6(std::string_view text, bool is_all);

}  // namespace lockstep::detail
