#include "lockstep/sim/support/file.hpp"

#include <fcntl.h>
#include <fmt/core.h>
#include <sys/stat.h>
#include <unistd.h>

#include <cerrno>
#include <system_error>

namespace lockstep::detail {
namespace {

constexpr std::size_t flush_threshold = std::size_t{1} << 20;

int open_flags(File::Mode mode) {
  if (mode == File::Mode::read) return O_RDONLY | O_CLOEXEC;
  return O_RDWR | O_CREAT | O_CLOEXEC | (mode == File::Mode::replace ? O_TRUNC : 0);
}

}  // namespace

File::File(std::filesystem::path path, Mode mode)
    : path_(std::move(path)), descriptor_(open(path_.c_str(), open_flags(mode), 0666)) {
  struct stat status {};
  if (descriptor_ < 0 || fstat(descriptor_, &status) != 0) fail("open");
  size_ = status.st_size;
}

File::~File() { close(descriptor_); }

Bytes File::read(std::uint64_t offset, std::uint64_t length) const {
  if (offset > size_ || length > size_ - offset) throw DecodeError();
  Bytes bytes(length);
  for (std::uint64_t done = 0; done < length;) {
    const ssize_t got =
        pread(descriptor_, &bytes[done], length - done, static_cast<off_t>(offset + done));
    if (got == 0) throw DecodeError();
    if (got < 0 && errno != EINTR) fail("read");
    if (got > 0) done += got;
  }
  return bytes;
}

void File::append(ByteView bytes) {
  while (!bytes.empty()) {
    const ssize_t put = pwrite(descriptor_, bytes.data(), bytes.size(), static_cast<off_t>(size_));
    if (put < 0 && errno == EINTR) continue;
    if (put < 0) fail("write");
    size_ += put;
    bytes = bytes.subspan(put);
  }
}

void File::truncate(std::uint64_t length) {
  if (ftruncate(descriptor_, static_cast<off_t>(length)) != 0) fail("shorten");
  size_ = length;
}

void File::sync() {
  if (fdatasync(descriptor_) != 0 && errno != EINVAL) fail("write");
}

void File::fail(std::string_view action) const {
  const int cause = errno;
  throw std::system_error(cause, std::generic_category(),
                          fmt::format("cannot {} {}", action, path_.string()));
}

AtomicFile::AtomicFile(std::filesystem::path path)
    : path_(std::move(path)),
      draft_path_(path_.string().append(draft_suffix)),
      draft_(draft_path_, File::Mode::replace) {}

AtomicFile::~AtomicFile() { unlink(draft_path_.c_str()); }

void AtomicFile::write(std::string_view text) {
  buffer_ += text;
  if (buffer_.size() < flush_threshold) return;
  draft_.append(bytes_of(buffer_));
  buffer_.clear();
}

void AtomicFile::commit() {
  draft_.append(bytes_of(buffer_));
  draft_.sync();
  std::filesystem::rename(draft_path_, path_);
}

void write_whole_file(const std::filesystem::path& path, std::string_view content) {
  AtomicFile file(path);
  file.write(content);
  file.commit();
}

std::string read_whole_file(const std::filesystem::path& path) {
  const File file(path, File::Mode::read);
  return std::string(text_of(file.read(0, file.size())));
}

}  // namespace lockstep::detail
