#pragma once

#include <memory>

#include "lockstep/sim/io/streams/raw_file.hpp"

namespace lockstep::detail {

/// `xml` as UTF-8, if it starts by declaring another encoding of single bytes or of runs of them.
/// Null otherwise: UTF-16 and UTF-32 are told from the bytes themselves.
std::unique_ptr<ByteStream> open_declared_encoding(ByteStream& xml, const RawFile& file);

}  // namespace lockstep::detail
