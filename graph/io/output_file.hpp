#pragma once

#include <filesystem>
#include <memory>
#include <optional>
#include <string>

#include <functional>
#include <string_view>

#include "lockstep/support/file.hpp"

struct z_stream_s;

namespace lockstep::detail {

/// Text for an AtomicFile at a place that the user chose, gzipped if its name ends in ".gz". A
/// place that cannot be written is an InputError; a full disk is not.
class OutputFile {
 public:
  explicit OutputFile(const std::filesystem::path& path);
  /// For a caller that has a file of its own.
  explicit OutputFile(std::function<void(std::string_view)> sink) : sink_(std::move(sink)) {}

  /// The text to append to. Earlier text may be written out at each call.
  std::string& text();
  void commit();

 private:
  void flush(bool is_last);

  std::optional<AtomicFile> file_;
  std::function<void(std::string_view)> sink_;
  std::shared_ptr<z_stream_s> gzip_;
  std::string pending_;
};

}  // namespace lockstep::detail
