#include "lockstep/support/file.hpp"

#include <fcntl.h>
#include <fmt/format.h>
#include <sys/stat.h>
#include <unistd.h>

#include <cerrno>
#include <random>
#include <system_error>

#include "lockstep/support/error.hpp"

namespace lockstep::detail {
namespace {

constexpr std::size_t flush_threshold = std::size_t{1} << 20;

constexpr std::string_view draft_mark = ".lockstep-draft-";

bool is_open_as(int descriptor, const std::filesystem::path& path) {
  struct stat opened {};
  struct stat named {};
  return fstat(descriptor, &opened) == 0 && stat(path.c_str(), &named) == 0 &&
         opened.st_dev == named.st_dev && opened.st_ino == named.st_ino;
}

void refuse_link(const std::filesystem::path& path) {
  struct stat status {};
  if (lstat(path.c_str(), &status) != 0 || (S_ISREG(status.st_mode) && status.st_nlink == 1))
    return;
  throw InputError(fmt::format(
      "{} is a link or a special file, and writing to it would change something else; put a plain "
      "copy in its place, or choose another --out",
      path.string()));
}

int open_as(const std::filesystem::path& path, File::Mode mode) {
  using enum File::Mode;
  if (mode == read) return open(path.c_str(), O_RDONLY | O_CLOEXEC);
  if (mode == stream) {
    // Opened anew, a redirected stream would have a position of its own, and the two would
    // overwrite each other.
    if (is_standard_output(path)) return fcntl(STDOUT_FILENO, F_DUPFD_CLOEXEC, 0);
    if (is_open_as(STDERR_FILENO, path)) return fcntl(STDERR_FILENO, F_DUPFD_CLOEXEC, 0);
    return open(path.c_str(), O_WRONLY | O_APPEND | O_CLOEXEC);
  }
  if (mode == extend) refuse_link(path);
  return open(path.c_str(),
              O_RDWR | O_APPEND | O_CREAT | O_CLOEXEC | (mode == create ? O_EXCL : O_NOFOLLOW),
              0666);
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
    : path_(std::move(path)), descriptor_(open_as(path_, mode)) {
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

void File::copy_permissions_of(const std::filesystem::path& other) {
  struct stat status {};
  if (stat(other.c_str(), &status) != 0) return;
  // What the old group was allowed is not meant for another one.
  const bool has_group = fchown(descriptor_, status.st_uid, status.st_gid) == 0 ||
                         fchown(descriptor_, static_cast<uid_t>(-1), status.st_gid) == 0;
  // Some file systems have no permissions to set.
  fchmod(descriptor_, status.st_mode & (has_group ? 0777 : 0707));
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
             draft_path_.empty() ? File::Mode::stream : File::Mode::create) {
  if (!draft_path_.empty()) draft_.copy_permissions_of(path_);
}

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

bool is_standard_output(const std::filesystem::path& path) {
  return path == "-" || is_open_as(STDOUT_FILENO, path);
}

bool is_stream(const std::filesystem::path& path) {
  std::error_code ignored;
  return is_standard_output(path) || is_open_as(STDERR_FILENO, path) ||
         path.native().starts_with("/dev/fd/") || path.native().starts_with("/proc/self/fd/") ||
         (std::filesystem::exists(path, ignored) &&
          !std::filesystem::is_regular_file(path, ignored));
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
