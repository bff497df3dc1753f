#include "lockstep/sim/io/streams/text_decoder.hpp"

#include <cstdint>
#include <cstring>

#include "lockstep/sim/io/tokens.hpp"

namespace lockstep::detail {
namespace {

using namespace std::string_view_literals;

constexpr char32_t byte_order_mark = 0xFEFF;
constexpr char32_t dos_end_of_file = 0x1A;

char32_t from_windows_1252(unsigned char byte) {
  constexpr std::u16string_view from_0x80 = u"€\x81‚ƒ„…†‡ˆ‰Š‹Œ\x8DŽ\x8F\x90‘’“”•–—˜™š›œ\x9DžŸ";
  static_assert(from_0x80.size() == 32);
  return byte < 0xA0 ? from_0x80[byte - 0x80] : byte;
}

bool is_character(char32_t code) { return code <= 0x10FFFF && (code < 0xD800 || code > 0xDFFF); }

/// The length of the first run of bytes that decode to themselves.
std::size_t plain_prefix(std::string_view bytes) {
  constexpr std::uint64_t ones = 0x0101010101010101;
  std::size_t length = 0;
  // Eight at a time: subtracting one sets the top bit of a byte that is zero.
  for (std::uint64_t word = 0; length + sizeof word <= bytes.size(); length += sizeof word) {
    std::memcpy(&word, bytes.data() + length, sizeof word);
    const std::uint64_t special = word | (word - ones) | ((word ^ ones * '\r') - ones) |
                                  ((word ^ ones * dos_end_of_file) - ones);
    if ((special & ones * 0x80) != 0) break;
  }
  for (; length < bytes.size(); ++length) {
    const auto byte = static_cast<unsigned char>(bytes[length]);
    if (byte == 0 || byte >= 0x80 || byte == '\r' || byte == dos_end_of_file) break;
  }
  return length;
}

}  // namespace

std::size_t TextDecoder::decode(std::string_view bytes, bool last, std::string& out) {
  if (unit_bytes_ == 0) detect_encoding(bytes);
  std::string_view rest = bytes;
  while (!rest.empty() && !met_binary_) {
    std::size_t used = unit_bytes_ == 1 && carriage_returns_ == 0 ? plain_prefix(rest) : 0;
    if (used > 0) {
      out += rest.substr(0, used);
    } else {
      used = unit_bytes_ == 1 ? decode_narrow(rest, last, out) : decode_wide(rest, out);
    }
    if (used == 0) break;
    rest.remove_prefix(used);
  }
  if (last) {
    out.append(carriage_returns_, '\n');
    if (!rest.empty()) met_binary_ = true;
  }
  return bytes.size() - rest.size();
}

void TextDecoder::detect_encoding(std::string_view start) {
  // Without a mark, the zero halves of two ASCII characters give UTF-16 away.
  const auto zero_at = [&](std::size_t at) {
    return start.size() >= 4 && start[at] == 0 && start[at + 2] == 0 && start[1 - at] != 0;
  };
  big_endian_ = start.starts_with("\xFE\xFF") || start.starts_with("\0\0\xFE\xFF"sv) || zero_at(0);
  if (start.starts_with("\xFF\xFE\0\0"sv) || start.starts_with("\0\0\xFE\xFF"sv)) {
    unit_bytes_ = 4;
  } else {
    unit_bytes_ = big_endian_ || start.starts_with("\xFF\xFE") || zero_at(1) ? 2 : 1;
  }
}

std::size_t TextDecoder::decode_narrow(std::string_view bytes, bool last, std::string& out) {
  const auto lead = static_cast<unsigned char>(bytes[0]);
  if (lead < 0x80) {
    put(lead, out);
    return 1;
  }
  const std::size_t length = lead >= 0xF0 ? 4 : lead >= 0xE0 ? 3 : 2;
  if (bytes.size() < length && !last) return 0;
  bool valid = lead >= 0xC2 && lead <= 0xF4 && bytes.size() >= length;
  char32_t code = lead & (0x7FU >> length);
  for (std::size_t at = 1; valid && at < length; ++at) {
    valid = (bytes[at] & 0xC0) == 0x80;
    code = code << 6 | (bytes[at] & 0x3F);
  }
  constexpr char32_t least_of_length[] = {0, 0, 0x80, 0x800, 0x10000};
  if (valid && code >= least_of_length[length] && is_character(code)) {
    put(code, out);
    return length;
  }
  met_windows_1252_ = true;
  put(from_windows_1252(lead), out);
  return 1;
}

std::size_t TextDecoder::decode_wide(std::string_view bytes, std::string& out) {
  const auto unit_at = [&](std::size_t offset) {
    char32_t unit = 0;
    for (std::size_t at = 0; at < unit_bytes_; ++at) {
      const std::size_t position = offset + (big_endian_ ? at : unit_bytes_ - 1 - at);
      unit = unit << 8 | static_cast<unsigned char>(bytes[position]);
    }
    return unit;
  };
  std::size_t length = unit_bytes_;
  if (bytes.size() < length) return 0;
  char32_t code = unit_at(0);
  if (unit_bytes_ == 2 && (code & 0xFC00) == 0xD800) {
    length = 4;
    if (bytes.size() < length) return 0;
    const char32_t low = unit_at(2);
    if ((low & 0xFC00) == 0xDC00) code = 0x10000 + ((code & 0x3FF) << 10 | (low & 0x3FF));
  }
  put(code, out);
  return length;
}

void TextDecoder::put(char32_t code_point, std::string& out) {
  // CR CR LF is one line end too: Windows makes it of a CRLF that is written in text mode.
  if (code_point == '\r') {
    if (carriage_returns_ == 2) {
      out += '\n';
    } else {
      ++carriage_returns_;
    }
    return;
  }
  if (code_point != '\n') out.append(carriage_returns_, '\n');
  carriage_returns_ = 0;
  // U+FFFE and U+FFFF are not characters, and XML could not hold a name with one.
  if (code_point == 0 || code_point == 0xFFFE || code_point == 0xFFFF ||
      !is_character(code_point)) {
    met_binary_ = true;
  } else if (code_point != byte_order_mark && code_point != dos_end_of_file) {
    append_utf8(out, code_point);
  }
}

}  // namespace lockstep::detail
