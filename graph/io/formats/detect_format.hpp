// How one format is told from another.
#pragma once

#include <optional>
#include <string_view>

#include "lockstep/graph/io/format.hpp"

namespace lockstep::detail {

/// A format's signature in `sample`, the start of the text, outranks the extension of `name`.
/// Whatever else has rows is taken for a table of edges.
Format detect_format(std::string_view name, std::string_view sample, bool sample_is_all);

/// The name of the format, if the text starts like one that is not read but could pass for a table.
std::optional<std::string_view> unread_format(std::string_view sample, bool sample_is_all);

}  // namespace lockstep::detail
