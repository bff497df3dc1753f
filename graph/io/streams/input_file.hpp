#pragma once

#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "lockstep/graph/io/streams/archive_member.hpp"
#include "lockstep/graph/io/streams/raw_file.hpp"

namespace lockstep::detail {

/// The bytes of a file, a pipe, or standard input ("-"): decompressed, and taken out of
/// their archive.
class InputFile {
 public:
  explicit InputFile(const std::string& path);

  /// The first block, until it has been read.
  std::string_view start() { return innermost().peek(); }

  /// Appends the next block to `out`. Returns false at the end of the file.
  bool read_block(std::string& out);

  const std::string& path() const { return file_.shown_path(); }
  /// Set if the file is an archive.
  const std::optional<ChosenMember>& member() const { return member_; }

 private:
  ByteStream& innermost() { return layers_.empty() ? file_ : *layers_.back(); }
  void unpack();

  RawFile file_;
  std::vector<std::unique_ptr<ByteStream>> layers_;
  std::optional<ChosenMember> member_;
};

}  // namespace lockstep::detail
