#include "lockstep/sim/io/streams/text_reader.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "lockstep/sim/io/limits.hpp"
#include "lockstep/sim/io/tokens.hpp"
#include "lockstep/sim/support/error.hpp"

namespace lockstep::detail {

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
    undecoded_.erase(0, decoder_.decode(undecoded_, finished_, text_));
    if (decoder_.met_binary()) {
      fail_at(line_ + (at_line_start_ ? 1 : 0) + std::count(text_.begin(), text_.end(), '\n'),
              "this is binary data or damaged text, not UTF-8, UTF-16 or Windows-1252");
    }
  }
  bytes_read_ += text_.size() - kept;
  return text_.size() > kept;
}

}  // namespace lockstep::detail
