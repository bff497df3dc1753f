#include "lockstep/sim/io/input_file.hpp"

#include <fmt/core.h>
#include <zlib.h>

#include <cerrno>
#include <cstring>
#include <string_view>
#include <utility>

#include "lockstep/sim/io/limits.hpp"
#include "lockstep/sim/support/error.hpp"

namespace lockstep::detail {
namespace {

constexpr unsigned block_bytes = 1U << 16;

void refuse_archives(const std::string& path, std::string_view start) {
  struct Signature {
    std::size_t offset;
    std::string_view bytes;
    std::string_view advice;
  };
  static constexpr Signature signatures[] = {
      {0, "PK\3\4", "a zip archive or a workbook; unpack it, or save the sheet as CSV"},
      {0, "\xD0\xCF\x11\xE0", "a workbook; save the sheet as CSV"},
      {4, "1AY&SY", "compressed with bzip2; unpack it with bunzip2"},
      {0, "\3757zXZ", "compressed with xz; unpack it with unxz"},
      {0, "\x28\xB5\x2F\xFD", "compressed with zstd; unpack it with unzstd"},
      {0, "\x1F\x8B", "compressed twice; unpack it once with gunzip"},
      {256, {"\0ustar", 6}, "a tar archive; unpack it and name the graph file inside"},
      {0, "version https://git-lfs", "a Git LFS pointer; fetch the file with git lfs pull"}};
  for (const auto& [offset, bytes, advice] : signatures) {
    if (start.size() > offset && start.substr(offset).starts_with(bytes)) {
      throw InputError(fmt::format("{}: this is {}", path, advice));
    }
  }
}

}  // namespace

InputFile::InputFile(std::string path)
    : path_(std::move(path)), file_(gzopen(path_.c_str(), "rbe"), gzclose) {
  if (!file_) throw InputError(fmt::format("{}: cannot open: {}", path_, std::strerror(errno)));
}

bool InputFile::read_block(std::string& out) {
  const std::size_t kept = out.size();
  out.resize(kept + block_bytes);
  const int count = gzread(file_.get(), out.data() + kept, block_bytes);
  int status = Z_OK;
  gzerror(file_.get(), &status);
  if (status == Z_ERRNO) {
    throw InputError(fmt::format("{}: cannot read: {}", path_, std::strerror(errno)));
  }
  if (status != Z_OK || count < 0) {
    throw InputError(fmt::format("{}: the gzip data is {}", path_,
                                 status == Z_BUF_ERROR ? "cut short" : "damaged"));
  }
  out.resize(kept + count);
  if (delivered_ == 0) refuse_archives(path_, std::string_view(out).substr(kept));
  delivered_ += count;
  if (delivered_ > free_gzip_bytes && gzdirect(file_.get()) == 0) {
    const auto compressed = gzoffset(file_.get());  // Negative on a pipe.
    if (compressed > 0 && delivered_ / compressed > max_gzip_ratio) {
      throw InputError(fmt::format(
          "{}: expands to more than {} times its size, the limit; if that is right, gunzip it",
          path_, max_gzip_ratio));
    }
  }
  return count > 0;
}

}  // namespace lockstep::detail
