#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>

#include "lockstep/graph/io/streams/input_file.hpp"
#include "lockstep/graph/io/streams/text_decoder.hpp"

namespace lockstep::detail {

/// A file as UTF-8 text with LF line ends, by line, character or block. It holds one block or
/// line at a time; a view that it returns lasts until the next call.
class TextReader {
 public:
  static constexpr int end_of_text = -1;

  /// An empty `encoding` is UTF-8, or the one that XML declares. A file that the setting `encoding`
  /// does not apply to is given none at all.
  explicit TextReader(const std::string& path, const std::optional<std::string>& encoding = {});

  /// At least `bytes` of the text ahead, or all that is left, without consuming it.
  std::string_view ahead(std::size_t bytes);

  /// Enough of the text ahead to tell its layout.
  static constexpr std::size_t sample_bytes = std::size_t{256} << 10;
  std::string_view sample() { return ahead(sample_bytes); }
  bool sample_is_all() const { return finished_; }

  bool next_line(std::string_view& line);

  /// Empty at the end of the text. Does not count lines.
  std::string_view next_block();

  int peek() {
    if (position_ == text_.size() && !refill()) return end_of_text;
    return static_cast<unsigned char>(text_[position_]);
  }

  int get() {
    const int c = peek();
    if (c == end_of_text) return c;
    if (at_line_start_) ++line_;
    at_line_start_ = c == '\n';
    ++position_;
    return c;
  }

  /// Whether a blank, a no-break space or a line end comes next.
  bool at_space();
  void skip_space();

  /// Consumes the rest of the line, but not its end.
  void skip_line();

  /// Adds a character to a word or string, which may be as long as a line.
  void append_to_token(std::string& token, int c) const;

  /// The line of what was consumed last, from 1.
  std::uint64_t line() const { return line_; }
  void set_line(std::uint64_t line) { line_ = line; }

  /// Whether what was consumed last ended its line.
  bool at_line_start() const { return at_line_start_; }
  const std::string& path() const { return file_.path(); }
  const InputFile& file() const { return file_; }
  /// How much text has been decoded so far.
  std::uint64_t bytes_read() const { return bytes_read_; }

  /// Puts "file:line: " before a message. Line 0 stands for the whole file.
  std::string locate(std::uint64_t line, std::string_view message) const;
  [[noreturn]] void fail_at(std::uint64_t line, std::string_view cause) const;
  [[noreturn]] void fail(std::string_view cause) const { fail_at(line_, cause); }

 private:
  /// Drops consumed text and decodes more. Returns false if there is none.
  bool refill();

  InputFile file_;
  bool has_setting_;
  std::string encoding_;
  TextDecoder decoder_;
  std::string undecoded_;
  std::string text_;
  std::size_t position_ = 0;
  std::uint64_t bytes_read_ = 0;
  std::uint64_t line_ = 0;
  bool at_line_start_ = true;
  bool finished_ = false;
};

}  // namespace lockstep::detail
