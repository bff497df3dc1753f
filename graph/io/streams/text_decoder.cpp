#include "lockstep/graph/io/streams/text_decoder.hpp"

#include <cerrno>
#include <utility>

#include "lockstep/graph/io/tokens.hpp"

namespace lockstep::detail {
namespace {

bool is_ascii(std::string_view bytes) {
  unsigned char bits = 0;
  for (const char byte : bytes) bits |= static_cast<unsigned char>(byte);
  return bits < 0x80;
}

}  // namespace

TextDecoder::TextDecoder(const std::string& encoding) : is_utf8_(encoding.empty()) {
  if (contains(encoding, '/')) return;  // A suffix such as //IGNORE would hide damage.
  iconv_t converter = iconv_open("UTF-8", is_utf8_ ? "UTF-8" : encoding.c_str());
  if (converter != reinterpret_cast<iconv_t>(-1)) converter_.reset(converter);
}

bool TextDecoder::decode(std::string& bytes, std::string& out) {
  std::string_view text = bytes;
  std::size_t bytes_left = 0;
  bool is_text = true;
  // ASCII is UTF-8 already, and iconv takes longer over it than all the parsing does.
  if (!is_utf8_ || !is_ascii(bytes)) {
    constexpr std::size_t most_growth = 12;  // A byte of TSCII may stand for four characters.
    converted_.resize(most_growth * bytes.size());
    char* from = bytes.data();
    char* to = converted_.data();
    std::size_t room = converted_.size();
    bytes_left = bytes.size();
    is_text = iconv(converter_.get(), &from, &bytes_left, &to, &room) != std::size_t(-1) ||
              errno == EINVAL;
    text = {converted_.data(), to};
  }
  constexpr std::string_view byte_order_mark = "\uFEFF";
  if (std::exchange(at_start_, false) && text.starts_with(byte_order_mark))
    text.remove_prefix(byte_order_mark.size());
  const std::size_t zero = text.find('\0');
  append_lines(text.substr(0, zero), out);
  bytes.erase(0, bytes.size() - bytes_left);
  return is_text && zero == text.npos;
}

void TextDecoder::append_lines(std::string_view text, std::string& out) {
  while (!text.empty()) {
    if (after_carriage_return_ && text[0] == '\n') text.remove_prefix(1);
    const std::size_t end = text.find('\r');
    out += text.substr(0, end);
    after_carriage_return_ = end != text.npos;
    if (!after_carriage_return_) return;
    out += '\n';
    text.remove_prefix(end + 1);
  }
}

}  // namespace lockstep::detail
