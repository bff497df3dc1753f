#include "lockstep/sim/support/file.hpp"

#include <fcntl.h>
#include <fmt/format.h>
#include <sys/stat.h>
#include <unistd.h>

#include <cerrno>
#include <random>
#include <system_error>

namespace lockstep::detail {
namespace {

constexpr std::size_t flush_threshold = std::size_t{1} << 20;

constexpr std::string_view draft_mark = ".lockstep-draft-";

int open_flags(File::Mode mode) {
  if (mode == File::Mode::read) return O_RDONLY | O_CLOEXEC;
  if (mode == File::Mode::stream) return O_WRONLY | O_APPEND | O_CLOEXEC;
  return O_RDWR | O_APPEND | O_CREAT | O_CLOEXEC | (mode == File::Mode::create ? O_EXCL : 0);
}

bool is_stream(const std::filesystem::path& path) {
  // /dev/stdout leads to a regular file when output is redirected, which must not be replaced.
  std::error_code ignored;
  return path.native().starts_with("/dev/std") || path.native().starts_with("/dev/fd/") ||
         (std::filesystem::exists(path, ignored) &&
          !std::filesystem::is_regular_file(path, ignored));
}

/// What a symbolic link points to is replaced, not the link.
std::filesystem::path destination_of(const std::filesystem::path& path) {
  std::error_code absent;
  if (is_stream(path) || !std::filesystem::is_symlink(path, absent)) return path;
  std::filesystem::path real = std::filesystem::canonical(path, absent);
  return absent ? path : real;
}

/// Process IDs would not do, as they repeat between hosts that share a file system.
std::filesystem::path new_draft_of(const std::filesystem::path& path) {
  if (is_stream(path)) return {};
  constexpr std::size_t longest_stem = 200;
  std::random_device entropy;
  return path.parent_path() / fmt::format("{}{}{:08x}{:08x}",
                                          path.filename().string().substr(0, longest_stem),
                                          draft_mark, entropy(), entropy());
}

}  // namespace

File::File(std::filesystem::path path, Mode mode)
    : path_(std::move(path)), descriptor_(open(path_.c_str(), open_flags(mode), 0666)) {
  struct stat status {};
  if (descriptor_ < 0 || fstat(descriptor_, &status) != 0)
    fail(mode == Mode::read ? "open" : "write");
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
    const ssize_t put = write(descriptor_, bytes.data(), bytes.size());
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

bool File::try_lock() {
  struct flock whole {};
  whole.l_type = F_WRLCK;
  whole.l_whence = SEEK_SET;
  if (fcntl(descriptor_, F_OFD_SETLK, &whole) != 0) return errno != EAGAIN && errno != EACCES;
  // The last holder may have changed the file.
  size_ = lseek(descriptor_, 0, SEEK_END);
  return true;
}

void File::fail(std::string_view action) const {
  const int cause = errno;
  const std::string& name = path_.native();
  throw std::system_error(
      cause, std::generic_category(),
      fmt::format("cannot {} {}", action, name.substr(0, name.rfind(draft_mark))));
}

AtomicFile::AtomicFile(const std::filesystem::path& path)
    : path_(destination_of(path)),
      draft_path_(new_draft_of(path_)),
      draft_(draft_path_.empty() ? path_ : draft_path_,
             draft_path_.empty() ? File::Mode::stream : File::Mode::create) {}

AtomicFile::~AtomicFile() {
  if (!draft_path_.empty()) unlink(draft_path_.c_str());
}

void AtomicFile::write(std::string_view text) {
  buffer_ += text;
  if (buffer_.size() < flush_threshold) return;
  draft_.append(bytes_of(buffer_));
  buffer_.clear();
}

const std::filesystem::path& AtomicFile::finish() {
  draft_.append(bytes_of(std::exchange(buffer_, {})));
  return draft_path_;
}

void AtomicFile::commit() {
  if (finish().empty()) return;
  draft_.sync();
  std::filesystem::rename(draft_path_, path_);
}

bool AtomicFile::is_draft(std::string_view name) {
  constexpr std::size_t random_digits = 16;
  const std::size_t mark = name.rfind(draft_mark);
  return mark != name.npos && name.size() == mark + draft_mark.size() + random_digits;
}

bool is_storage_failure(std::error_code error) {
  return error.value() == ENOSPC || error.value() == EDQUOT || error.value() == EFBIG ||
         error.value() == EIO;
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
