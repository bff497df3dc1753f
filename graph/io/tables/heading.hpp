#pragma once

#include "lockstep/graph/io/tables/table.hpp"

namespace lockstep::detail {

/// Gives a table that has only its lines the separator, the header and the rows.
void find_heading(Table& table, const GraphSource& source);

}  // namespace lockstep::detail
