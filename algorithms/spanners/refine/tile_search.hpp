// A good spanner in a number of rounds that does not depend on the graph. In each of a few passes
// the graph is cut into tiles, whose centres search them. The tilings are independent, so an edge
// near a border in one is seldom so in the next.
//
// An edge is open until a centre, or the repair, has settled it. Nothing relies on an open edge,
// and one that is still open at the end is kept. A settled edge is kept, or has short paths of kept
// edges whatever fails. So the result is valid after any number of passes.
#pragma once

#include "lockstep/algorithms/spanners/problem/request.hpp"

namespace lockstep::detail {

/// Sets the experiment's spanner. With `has_start` it begins from the present one, of which both
/// ends of every edge must know.
void search_in_tiles(Experiment& experiment, bool has_start);

}  // namespace lockstep::detail
