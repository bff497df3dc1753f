#pragma once

#include <iconv.h>

#include <memory>
#include <string>
#include <string_view>

namespace lockstep::detail {

/// Turns the bytes of one encoding into UTF-8 with LF line ends, a block at a time.
class TextDecoder {
 public:
  /// Takes a name that iconv knows, or none for UTF-8.
  explicit TextDecoder(const std::string& encoding);

  bool knows_encoding() const { return converter_ != nullptr; }

  /// Appends the text to `out` and removes its bytes from `bytes`, where a character that the block
  /// cuts in two stays. Returns false at something that is no text in this encoding.
  bool decode(std::string& bytes, std::string& out);

 private:
  void append_lines(std::string_view text, std::string& out);

  std::unique_ptr<void, int (*)(iconv_t)> converter_{nullptr, iconv_close};
  bool is_utf8_;
  bool at_start_ = true;
  bool after_carriage_return_ = false;
  std::string converted_;
};

}  // namespace lockstep::detail
