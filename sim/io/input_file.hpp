#pragma once

#include <cstdint>
#include <memory>
#include <string>

struct gzFile_s;

namespace lockstep::detail {

/// The bytes of a file or pipe, decompressed if they are gzip.
class InputFile {
 public:
  explicit InputFile(std::string path);

  /// Appends the next block to `out`. Returns false at the end of the file.
  bool read_block(std::string& out);

  const std::string& path() const { return path_; }

 private:
  std::string path_;
  std::unique_ptr<gzFile_s, int (*)(gzFile_s*)> file_;
  std::uint64_t delivered_ = 0;
};

}  // namespace lockstep::detail
