#pragma once

namespace lockstep::detail {

/// From now on, a crash inside a node program says its vertex and round on standard error before it
/// ends the process as it would have. Only a whole program may ask for this.
void name_crashing_nodes();

}  // namespace lockstep::detail
