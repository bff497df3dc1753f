// Files whose every failure, a full disk included, is an error that names them.
#pragma once

#include <cstdint>
#include <filesystem>
#include <string>
#include <string_view>
#include <system_error>

#include "lockstep/support/bytes.hpp"

namespace lockstep::detail {

/// Unbuffered: what append() has returned from survives the death of the process.
class File {
 public:
  /// `extend` changes a file in place, and so throws InputError on a link, symbolic or hard.
  /// `create` refuses a file that exists; `stream` appends to a device, a pipe or a standard
  /// stream.
  enum class Mode : std::uint8_t { read, extend, create, stream };

  File(std::filesystem::path path, Mode mode);
  File(const File&) = delete;
  File& operator=(const File&) = delete;
  ~File();

  std::uint64_t size() const { return size_; }
  /// Throws DecodeError if the file is too short.
  Bytes read(std::uint64_t offset, std::uint64_t length) const;
  void append(ByteView bytes);
  void truncate(std::uint64_t length);
  void sync();
  /// Gives it the permissions of the other file, if there is one, and if possible its owners.
  void copy_permissions_of(const std::filesystem::path& other);
  /// Takes the write lock that other hosts see too, until the file is closed. False if another
  /// process holds it. On a file system without locks it succeeds.
  bool try_lock();

 private:
  [[noreturn]] void fail(std::string_view action) const;

  std::filesystem::path path_;
  int descriptor_;
  std::uint64_t size_ = 0;
};

/// A file that appears whole under its name, or not at all, with the permissions of the one that it
/// replaces. A stream is written directly.
class AtomicFile {
 public:
  explicit AtomicFile(const std::filesystem::path& path);
  AtomicFile(const AtomicFile&) = delete;
  AtomicFile& operator=(const AtomicFile&) = delete;
  ~AtomicFile();

  void write(std::string_view text);
  /// Writes everything out, and returns the draft that holds it. Only commit() may follow.
  const std::filesystem::path& finish();
  void commit();

  /// Whether `name` is that of a draft, such as a killed process leaves.
  static bool is_draft(std::string_view name);

 private:
  std::filesystem::path path_;
  /// Empty for a device or pipe.
  std::filesystem::path draft_path_;
  File draft_;
  std::string buffer_;
};

/// Whether the path is "-", or leads to wherever standard output goes.
bool is_standard_output(const std::filesystem::path& path);
/// Whether writing there replaces nothing: a device, a pipe, or a stream that the process has open.
bool is_stream(const std::filesystem::path& path);

/// Whether the file system ran out of room or broke, which is no fault of the input.
bool is_storage_failure(std::error_code error);

void write_whole_file(const std::filesystem::path& path, std::string_view content);
std::string read_whole_file(const std::filesystem::path& path);

}  // namespace lockstep::detail
