// Files whose every failure, a full disk included, is an error that names them.
#pragma once

#include <cstdint>
#include <filesystem>
#include <string>
#include <string_view>

#include "lockstep/sim/support/bytes.hpp"

namespace lockstep::detail {

/// Unbuffered: what append() has returned from survives the death of the process.
class File {
 public:
  enum class Mode : std::uint8_t { read, extend, replace };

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

 private:
  [[noreturn]] void fail(std::string_view action) const;

  std::filesystem::path path_;
  int descriptor_;
  std::uint64_t size_ = 0;
};

/// A file that appears whole under its name, or not at all.
class AtomicFile {
 public:
  static constexpr std::string_view draft_suffix = ".partial";

  explicit AtomicFile(std::filesystem::path path);
  AtomicFile(const AtomicFile&) = delete;
  AtomicFile& operator=(const AtomicFile&) = delete;
  ~AtomicFile();

  void write(std::string_view text);
  void commit();

 private:
  std::filesystem::path path_;
  std::filesystem::path draft_path_;
  File draft_;
  std::string buffer_;
};

void write_whole_file(const std::filesystem::path& path, std::string_view content);
std::string read_whole_file(const std::filesystem::path& path);

}  // namespace lockstep::detail
