#pragma once

#include <string>

#include "lockstep/graph/io/streams/archive_stream.hpp"

namespace lockstep::detail {

struct ChosenMember {
  std::size_t index = 0;  ///< Among the regular files.
  std::string name;
  std::string warning;  ///< Names the files passed over that may be data. Empty if there are none.
};

/// Reads an archive to its end to find the one graph in it. Fails if there is none, or several.
ChosenMember choose_member(ArchiveStream& archive, const RawFile& file);

}  // namespace lockstep::detail
