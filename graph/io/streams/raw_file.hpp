#pragma once

#include <optional>
#include <string>

#include "lockstep/graph/io/streams/byte_stream.hpp"

namespace lockstep::detail {

/// The bytes of a file, a pipe, or standard input if the path is "-".
class RawFile : public ByteStream {
 public:
  explicit RawFile(const std::string& path);
  ~RawFile() override;

  /// As messages give it.
  const std::string& shown_path() const { return shown_path_; }
  [[noreturn]] void fail(std::string_view cause) const;

  /// Fails if `unpacked` bytes are too many to have come from those read so far.
  void limit_expansion(std::uint64_t unpacked) const;

  /// Goes back to the start. For this a pipe's bytes are kept, until `stop_keeping`.
  void rewind();
  void stop_keeping() { keeps_ = false; }

 private:
  std::size_t read_some(char* out, std::size_t most) override;

  std::string shown_path_;
  int descriptor_;
  std::optional<std::int64_t> start_;  // None for a pipe.
  std::uint64_t position_ = 0;
  bool keeps_ = true;
  std::string kept_;
};

}  // namespace lockstep::detail
