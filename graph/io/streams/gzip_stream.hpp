#pragma once

#include <memory>

#include "lockstep/graph/io/streams/raw_file.hpp"

namespace lockstep::detail {

/// All the gzip members of `packed`, which comes from `file`. Zeros may follow them, but nothing
/// else.
std::unique_ptr<ByteStream> open_gzip(ByteStream& packed, const RawFile& file);

}  // namespace lockstep::detail
