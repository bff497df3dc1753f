// On zlib, since libarchive does not verify the checksum of gzip data.
#include "lockstep/graph/io/streams/gzip_stream.hpp"

#include <zlib.h>

#include <new>

namespace lockstep::detail {
namespace {

class GzipStream : public ByteStream {
 public:
  GzipStream(ByteStream& packed, const RawFile& file) : packed_(packed), file_(file) {
    constexpr int gzip_only = 16;
    if (inflateInit2(&zlib_, MAX_WBITS + gzip_only) != Z_OK) throw std::bad_alloc();
  }
  ~GzipStream() override { inflateEnd(&zlib_); }

 private:
  std::size_t read_some(char* out, std::size_t most) override {
    zlib_.next_out = reinterpret_cast<Bytef*>(out);
    zlib_.avail_out = static_cast<uInt>(most);
    while (zlib_.avail_out == most) {
      if (zlib_.avail_in == 0) {
        const std::string_view block = packed_.take();
        zlib_.next_in = reinterpret_cast<Bytef*>(const_cast<char*>(block.data()));
        zlib_.avail_in = static_cast<uInt>(block.size());
      }
      if (between_members_) {
        if (zlib_.avail_in == 0) return 0;
        if (*zlib_.next_in == 0) {  // tar pads what it writes to a pipe.
          ++zlib_.next_in;
          --zlib_.avail_in;
          continue;
        }
        if (*zlib_.next_in != 0x1F)
          file_.fail("other bytes follow the gzip data; they may be edges, so nothing is read");
        inflateReset(&zlib_);
      }
      const int status = inflate(&zlib_, Z_NO_FLUSH);
      between_members_ = status == Z_STREAM_END;
      if (status == Z_BUF_ERROR) file_.fail("the gzip data is cut short");
      if (status != Z_OK && status != Z_STREAM_END) file_.fail("the gzip data is damaged");
    }
    const std::size_t count = most - zlib_.avail_out;
    file_.limit_expansion(unpacked_ += count);
    return count;
  }

  ByteStream& packed_;
  const RawFile& file_;
  z_stream zlib_{};
  bool between_members_ = false;
  std::uint64_t unpacked_ = 0;
};

}  // namespace

std::unique_ptr<ByteStream> open_gzip(ByteStream& packed, const RawFile& file) {
  return std::make_unique<GzipStream>(packed, file);
}

}  // namespace lockstep::detail
