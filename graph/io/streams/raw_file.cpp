#include "lockstep/graph/io/streams/raw_file.hpp"

#include <fcntl.h>
#include <fmt/format.h>
#include <unistd.h>

#include <cerrno>
#include <cstring>

#include "lockstep/graph/io/limits.hpp"
#include "lockstep/support/error.hpp"

namespace lockstep::detail {

RawFile::RawFile(const std::string& path)
    : shown_path_(path == "-" ? "standard input" : path),
      descriptor_(path == "-" ? fcntl(STDIN_FILENO, F_DUPFD_CLOEXEC, 0)
                              : open(path.c_str(), O_RDONLY | O_CLOEXEC)) {
  if (descriptor_ < 0) fail(fmt::format("cannot open: {}", std::strerror(errno)));
  if (const auto offset = lseek(descriptor_, 0, SEEK_CUR); offset >= 0) start_ = offset;
}

RawFile::~RawFile() { close(descriptor_); }

void RawFile::fail(std::string_view cause) const {
  throw InputError(fmt::format("{}: {}", shown_path_, cause));
}

void RawFile::limit_expansion(std::uint64_t unpacked) const {
  if (unpacked <= free_expansion_bytes || unpacked / max_expansion <= position_) return;
  fail(fmt::format(
      "expands to more than {} times its size, the limit; if that is right, unpack it first",
      max_expansion));
}

void RawFile::rewind() {
  if (start_ && lseek(descriptor_, *start_, SEEK_SET) < 0)
    fail(fmt::format("cannot read: {}", std::strerror(errno)));
  position_ = 0;
  start_anew();
}

std::size_t RawFile::read_some(char* out, std::size_t most) {
  if (position_ < kept_.size()) {
    const std::size_t count = kept_.copy(out, most, position_);
    position_ += count;
    return count;
  }
  ssize_t count = 0;
  while ((count = read(descriptor_, out, most)) < 0) {
    if (errno != EINTR) fail(fmt::format("cannot read: {}", std::strerror(errno)));
  }
  if (keeps_ && !start_) kept_.append(out, count);
  position_ += count;
  return count;
}

}  // namespace lockstep::detail
