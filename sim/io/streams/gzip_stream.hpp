#pragma once

#include <memory>

#include "lockstep/sim/io/streams/raw_file.hpp"

namespace lockstep::detail {

/// All the gzip members of `packed`, which comes from `file`. Other bytes after them are refused.
std::unique_ptr<ByteStream> open_gzip(ByteStream& packed, const RawFile& file);

}  // namespace lockstep::detail
