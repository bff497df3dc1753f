#include "lockstep/graph/io/output_file.hpp"

#include <zlib.h>

#include <array>

#include "lockstep/graph/io/format.hpp"
#include "lockstep/support/error.hpp"
#include "lockstep/support/narrow.hpp"

namespace lockstep::detail {

OutputFile::OutputFile(const std::filesystem::path& path) {
  try {
    file_.emplace(path);
  } catch (const std::system_error& error) {
    if (is_storage_failure(error.code())) throw;
    throw InputError(error.what());
  }
  if (!has_gzip_extension(path.string())) return;
  gzip_.reset(new z_stream{}, [](z_stream* stream) {
    deflateEnd(stream);
    delete stream;
  });
  constexpr int gzip_wrapper = 16;
  constexpr int usual_memory_level = 8;
  if (deflateInit2(gzip_.get(), Z_DEFAULT_COMPRESSION, Z_DEFLATED, MAX_WBITS + gzip_wrapper,
                   usual_memory_level, Z_DEFAULT_STRATEGY) != Z_OK) {
    throw std::bad_alloc();
  }
}

std::string& OutputFile::text() {
  if (pending_.size() >= std::size_t{1} << 16) flush(false);
  return pending_;
}

void OutputFile::commit() {
  flush(true);
  if (file_) file_->commit();
}

void OutputFile::flush(bool is_last) {
  if (!file_) {
    sink_(pending_);
  } else if (!gzip_) {
    file_->write(pending_);
  } else {
    gzip_->next_in = reinterpret_cast<Bytef*>(pending_.data());
    gzip_->avail_in = narrow<uInt>(pending_.size());
    std::array<char, 1 << 14> packed{};
    do {
      gzip_->next_out = reinterpret_cast<Bytef*>(packed.data());
      gzip_->avail_out = packed.size();
      deflate(gzip_.get(), is_last ? Z_FINISH : Z_NO_FLUSH);
      file_->write({packed.data(), packed.size() - gzip_->avail_out});
    } while (gzip_->avail_out == 0);
  }
  pending_.clear();
}

}  // namespace lockstep::detail
