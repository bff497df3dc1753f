#include "lockstep/graph/io/streams/text_reader.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "lockstep/graph/io/limits.hpp"
#include "lockstep/graph/io/tokens.hpp"
#include "lockstep/support/error.hpp"

namespace lockstep::detail {
namespace {

/// Empty for UTF-8. A declaration that can be read byte by byte is not in UTF-16, whatever it says.
std::string declared_encoding(std::string_view start) {
  start.remove_prefix(std::min(start.find_first_not_of(" \t\r\n"), start.size()));
  if (!start.starts_with("<?xml")) return "";
  start = start.substr(0, start.find('>'));
  const std::size_t quote = start.find_first_of("\"'", start.find("encoding"));
  if (quote == start.npos) return "";
  start.remove_prefix(quote + 1);
  const std::string name = lower_case(start.substr(0, start.find_first_of("\"'")));
  return name.starts_with("utf") ? "" : name;
}

}  // namespace

TextReader::TextReader(const std::string& path, const std::optional<std::string>& encoding)
    : file_(path),
      has_setting_(encoding.has_value()),
      encoding_(encoding && !encoding->empty() ? *encoding : declared_encoding(file_.start())),
      decoder_(encoding_) {
  if (decoder_.knows_encoding()) return;
  fail_at(0, fmt::format("the encoding {} is unknown; `iconv --list` gives the names that the "
                         "setting encoding takes",
                         excerpt(encoding_)));
}

std::string_view TextReader::ahead(std::size_t bytes) {
  while (text_.size() - position_ < bytes && refill()) {
  }
  return std::string_view(text_).substr(position_);
}

bool TextReader::next_line(std::string_view& line) {
  std::size_t end = std::string_view(text_).find('\n', position_);
  while (end == std::string::npos) {
    const std::size_t searched = text_.size() - position_;
    if (searched > max_line_bytes) {
      fail_at(line_ + 1,
              fmt::format("the line is longer than the limit of {} MiB", max_line_bytes >> 20));
    }
    if (refill()) {
      end = text_.find('\n', searched);
    } else if (searched == 0) {
      return false;
    } else {
      end = text_.size();
    }
  }
  line = {text_.data() + position_, end - position_};
  at_line_start_ = end < text_.size();
  position_ = at_line_start_ ? end + 1 : end;
  ++line_;
  return true;
}

std::string_view TextReader::next_block() {
  if (position_ == text_.size()) refill();
  const std::string_view block = std::string_view(text_).substr(position_);
  position_ = text_.size();
  return block;
}

bool TextReader::at_space() {
  const int c = peek();
  return c == '\n' || (c < 0x80 ? is_blank(c) : ahead(2).starts_with(no_break_space));
}

void TextReader::skip_space() {
  while (at_space()) {
    if (get() >= 0x80) get();
  }
}

void TextReader::skip_line() {
  while (peek() != '\n' && get() != end_of_text) {
  }
}

void TextReader::append_to_token(std::string& token, int c) const {
  if (token.size() >= max_line_bytes) {
    fail(fmt::format("a word or string is longer than the limit of {} MiB", max_line_bytes >> 20));
  }
  token += static_cast<char>(c);
}

std::string TextReader::locate(std::uint64_t line, std::string_view message) const {
  if (line == 0) return fmt::format("{}: {}", path(), message);
  return fmt::format("{}:{}: {}", path(), line, message);
}

void TextReader::fail_at(std::uint64_t line, std::string_view cause) const {
  throw InputError(locate(line, cause));
}

bool TextReader::refill() {
  text_.erase(0, position_);
  position_ = 0;
  const std::size_t kept = text_.size();
  while (text_.size() == kept && !finished_) {
    finished_ = !file_.read_block(undecoded_);
    if (!decoder_.decode(undecoded_, text_) || (finished_ && !undecoded_.empty())) {
      fail_at(line_ + (at_line_start_ ? 1 : 0) + std::count(text_.begin(), text_.end(), '\n'),
              fmt::format("this is not text in {}; save the file as UTF-8{}",
                          encoding_.empty() ? "UTF-8" : excerpt(encoding_),
                          has_setting_ ? ", or name its encoding, as in --set "
                                         "encoding=windows-1252 or --set encoding=utf-16"
                                       : ""));
    }
  }
  bytes_read_ += text_.size() - kept;
  return text_.size() > kept;
}

}  // namespace lockstep::detail
