#pragma once

#include <filesystem>
#include <string>

struct gzFile_s;

namespace lockstep::detail {

/// A file that is written beside its place and moved there by `commit`, so that a failure leaves
/// the old one as it was. Gzipped if its name ends in ".gz". Failures are InputErrors.
class OutputFile {
 public:
  explicit OutputFile(const std::filesystem::path& path);
  OutputFile(const OutputFile&) = delete;
  OutputFile& operator=(const OutputFile&) = delete;
  ~OutputFile();

  /// The text to append to. Earlier text may be written out at each call.
  std::string& text();

  void commit();

 private:
  void flush();
  [[noreturn]] void fail() const;

  std::string shown_path_;
  std::filesystem::path destination_;
  std::filesystem::path draft_;  // Empty for a device or pipe, which is written directly.
  gzFile_s* file_ = nullptr;
  std::string pending_;
};

}  // namespace lockstep::detail
