#pragma once

namespace lockstep::detail {

/// The version, a plus sign, and a hash of the sources. cmake/write_identity.cmake defines it.
const char* build_identity();

}  // namespace lockstep::detail
