#pragma once

#include <string>
#include <string_view>

namespace lockstep::detail {

/// Turns bytes into UTF-8 with LF line ends, a block at a time. UTF-16 and UTF-32 are told from
/// the first bytes; elsewhere, a byte that is not part of valid UTF-8 is taken as Windows-1252.
class TextDecoder {
 public:
  /// Appends to `out` and returns the bytes used, which leave out a character that the block cuts
  /// in two. Stops early at something that cannot be text, and sets `met_binary`.
  std::size_t decode(std::string_view bytes, bool last, std::string& out);

  bool met_binary() const { return met_binary_; }
  bool met_windows_1252() const { return met_windows_1252_; }

 private:
  void detect_encoding(std::string_view start);
  // These two decode one character and return its length, or 0 if it is incomplete.
  std::size_t decode_narrow(std::string_view bytes, bool last, std::string& out);
  std::size_t decode_wide(std::string_view bytes, std::string& out);
  void put(char32_t code_point, std::string& out);

  std::size_t unit_bytes_ = 0;
  bool big_endian_ = false;
  unsigned carriage_returns_ = 0;  // Seen, and not yet written as line ends.
  bool met_binary_ = false;
  bool met_windows_1252_ = false;
};

}  // namespace lockstep::detail
