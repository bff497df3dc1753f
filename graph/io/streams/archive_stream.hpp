#pragma once

#include <memory>
#include <optional>
#include <string>

#include "lockstep/graph/io/streams/raw_file.hpp"

namespace lockstep::detail {

enum class Packing { bzip2, xz, zstd, zip, tar };

/// The files in an archive, one after another. Compressed data counts as an archive of one.
class ArchiveStream : public ByteStream {
 public:
  /// Moves on to the next regular file, and gives its name.
  virtual std::optional<std::string> next_member() = 0;
};

/// `packed` comes from `file`. Fails, saying so, in a build without libarchive.
std::unique_ptr<ArchiveStream> open_archive(Packing packing, ByteStream& packed,
                                            const RawFile& file);

/// Whether this build has libarchive.
bool reads_archives();

}  // namespace lockstep::detail
