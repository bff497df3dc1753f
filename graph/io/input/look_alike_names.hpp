// Names are compared byte for byte, so a slip in typing one makes a vertex of its own.
#pragma once

#include <optional>
#include <string>
#include <string_view>

#include "lockstep/graph/io/vertex_names.hpp"

namespace lockstep::detail {

/// What is left of a name without its case, its kind and number of spaces, a final period, or its
/// way of spelling a whole number.
std::string folded_name(std::string_view name);

/// Where names have both, one name may be written in two ways.
bool has_separate_accent(std::string_view name);
bool has_accented_letter(std::string_view name);

/// Describes two names that may mean one vertex, such as "Bern" and "bern", with the remedies.
std::optional<std::string> find_look_alike_names(const VertexNames& names);

/// Describes a name that suggests rows of something other than edges, such as "2:", or "Total"
/// among numbers.
std::optional<std::string> find_stray_name(const VertexNames& names);

}  // namespace lockstep::detail
