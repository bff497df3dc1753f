#include "lockstep/sim/io/output_file.hpp"

#include <fmt/core.h>
#include <unistd.h>
#include <zlib.h>

#include <cerrno>
#include <cstdio>
#include <cstring>
#include <utility>

#include "lockstep/sim/io/format.hpp"
#include "lockstep/sim/support/error.hpp"

namespace lockstep::detail {

OutputFile::OutputFile(const std::filesystem::path& path)
    : shown_path_(path.string()), destination_(path) {
  std::error_code ignored;
  // /dev/stdout leads to a regular file when output is redirected, which must not be replaced.
  const bool is_stream =
      shown_path_.starts_with("/dev/std") || shown_path_.starts_with("/dev/fd/") ||
      (std::filesystem::exists(path, ignored) && !std::filesystem::is_regular_file(path, ignored));
  if (!is_stream) {
    // Replace what a symbolic link points to, not the link.
    if (auto real = std::filesystem::canonical(path, ignored); !real.empty())
      destination_ = std::move(real);
    draft_ = fmt::format("{}.{}.partial", destination_.string(), getpid());
  }
  // "T" has zlib write without compressing.
  const std::string mode =
      std::string(is_stream ? "abe" : "wbe") + (has_gzip_extension(shown_path_) ? "" : "T");
  file_ = gzopen((is_stream ? destination_ : draft_).c_str(), mode.c_str());
  if (file_ == nullptr) fail();
}

OutputFile::~OutputFile() {
  if (file_ != nullptr) gzclose(file_);
  std::error_code ignored;
  if (!draft_.empty()) std::filesystem::remove(draft_, ignored);
}

std::string& OutputFile::text() {
  if (pending_.size() >= std::size_t{1} << 16) flush();
  return pending_;
}

void OutputFile::commit() {
  flush();
  if (gzclose(std::exchange(file_, nullptr)) != Z_OK) fail();
  if (!draft_.empty() && std::rename(draft_.c_str(), destination_.c_str()) != 0) fail();
  draft_.clear();
}

void OutputFile::flush() {
  if (gzfwrite(pending_.data(), 1, pending_.size(), file_) != pending_.size()) fail();
  pending_.clear();
}

void OutputFile::fail() const {
  throw InputError(fmt::format("{}: cannot write: {}", shown_path_, std::strerror(errno)));
}

}  // namespace lockstep::detail
