#include "lockstep/sim/io/streams/recoding_stream.hpp"

#include <fmt/format.h>
#include <iconv.h>

#include <cerrno>

#include "lockstep/sim/io/tokens.hpp"

namespace lockstep::detail {
namespace {

std::string declared_encoding(std::string_view start) {
  start.remove_prefix(std::min(start.find_first_not_of(" \t\r\n"), start.size()));
  if (!start.starts_with("<?xml")) return "";
  start = start.substr(0, start.find('>'));
  const std::size_t quote = start.find_first_of("\"'", start.find("encoding"));
  if (quote == start.npos) return "";
  start.remove_prefix(quote + 1);
  return lower_case(start.substr(0, start.find_first_of("\"'")));
}

class RecodingStream : public ByteStream {
 public:
  RecodingStream(ByteStream& source, const RawFile& file, std::string encoding)
      : source_(source), file_(file), encoding_(std::move(encoding)) {
    // Files that say Latin-1 use the punctuation that Windows put in place of its controls.
    const bool is_latin1 = is_one_of(encoding_, {"iso-8859-1", "latin1", "latin-1"});
    const bool is_name = std::all_of(encoding_.begin(), encoding_.end(), [](char c) {
      return is_letter(c) || is_digit(c) || contains("._-", c);
    });
    if (is_name) converter_ = iconv_open("UTF-8", is_latin1 ? "cp1252" : encoding_.c_str());
    if (converter_ == no_converter()) {
      file.fail(
          fmt::format("the declared encoding {} is unknown; save the file as UTF-8, and "
                      "declare that",
                      excerpt(encoding_)));
    }
  }
  ~RecodingStream() override { iconv_close(converter_); }

 private:
  static iconv_t no_converter() { return reinterpret_cast<iconv_t>(-1); }

  std::size_t read_some(char* out, std::size_t most) override {
    while (delivered_ == recoded_.size()) {
      const std::string_view block = source_.take();
      if (block.empty() && !pending_.empty()) fail_on_bytes();
      if (block.empty()) return 0;
      recode(block);
    }
    const std::size_t count = recoded_.copy(out, most, delivered_);
    delivered_ += count;
    return count;
  }

  void recode(std::string_view block) {
    constexpr std::size_t most_growth = 12;  // A byte of TSCII may stand for four characters.
    pending_ += block;
    recoded_.resize(most_growth * pending_.size());
    char* in = pending_.data();
    char* out = recoded_.data();
    std::size_t in_left = pending_.size();
    std::size_t out_left = recoded_.size();
    const std::size_t status = iconv(converter_, &in, &in_left, &out, &out_left);
    // EINVAL is a character that the block cuts in two.
    if (status == static_cast<std::size_t>(-1) && errno != EINVAL) fail_on_bytes();
    pending_.erase(0, pending_.size() - in_left);
    recoded_.resize(recoded_.size() - out_left);
    delivered_ = 0;
  }

  [[noreturn]] void fail_on_bytes() const {
    file_.fail(
        fmt::format("the text is not in the encoding {} that it declares", excerpt(encoding_)));
  }

  ByteStream& source_;
  const RawFile& file_;
  std::string encoding_;
  iconv_t converter_ = no_converter();
  std::string pending_;
  std::string recoded_;
  std::size_t delivered_ = 0;
};

}  // namespace

std::unique_ptr<ByteStream> open_declared_encoding(ByteStream& xml, const RawFile& file) {
  std::string encoding = declared_encoding(xml.peek());
  // A declaration that can be read byte by byte is not in UTF-16, whatever it says.
  if (encoding.empty() || encoding.starts_with("utf") || encoding.starts_with("ucs") ||
      is_one_of(encoding, {"ascii", "us-ascii", "unicode"})) {
    return nullptr;
  }
  return std::make_unique<RecodingStream>(xml, file, std::move(encoding));
}

}  // namespace lockstep::detail
