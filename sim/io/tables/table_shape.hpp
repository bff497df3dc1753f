#pragma once

#include <optional>

#include "lockstep/sim/io/format.hpp"
#include "lockstep/sim/io/tables/table_sample.hpp"

namespace lockstep::detail {

/// Adjacency lists or an adjacency matrix, if the rows have what edges would have only by a rare
/// chance. Fails, naming the --format of each, where they may be either.
std::optional<Format> other_table_shape(TableSample& sample);

}  // namespace lockstep::detail
