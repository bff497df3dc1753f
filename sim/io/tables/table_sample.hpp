// The first rows of a table, from which its layout is told.
#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

namespace lockstep::detail {

/// In the order in which they are tried. The last stands for any run of blanks.
inline constexpr std::string_view separators = "\t;,| ";

struct Line {
  std::uint64_t number = 0;
  std::string_view text;

  std::uint64_t last_line() const;
};

struct Row : Line {
  std::vector<std::string> fields;

  std::string_view operator[](std::size_t column) const {
    return column < fields.size() ? std::string_view(fields[column]) : "";
  }
};

using Rows = std::span<const Row>;

std::vector<Row> split_rows(std::span<const Line> lines, char separator);

bool is_number(std::string_view field);

/// In seconds or thousandths, from 1998 to 2039, and not a round number.
bool is_unix_time(std::string_view field);

/// Holds views of the text. Whoever judges the sample leaves warnings with it.
class TableSample {
 public:
  TableSample(std::string path, std::string_view text, bool text_is_all);

  /// Records, without comments and empty lines.
  std::span<const Line> lines() const { return lines_; }
  /// Those above the first record, without their mark.
  std::span<const Line> comments() const { return comments_; }
  /// Whether the file has no further records.
  bool is_whole() const { return is_whole_; }
  /// Excel's own hint, as in "sep=;".
  const std::optional<Line>& separator_hint() const { return separator_hint_; }

  char likeliest_separator() const;

  void warn(std::uint64_t line, std::string message) {
    warnings_.emplace_back(line, std::move(message));
  }
  const std::vector<std::pair<std::uint64_t, std::string>>& warnings() const { return warnings_; }
  [[noreturn]] void fail(std::uint64_t line, std::string_view cause) const;

 private:
  std::string path_;
  std::vector<Line> lines_;
  std::vector<Line> comments_;
  std::optional<Line> separator_hint_;
  bool is_whole_ = false;
  std::vector<std::pair<std::uint64_t, std::string>> warnings_;
};

/// Of the values in two columns, the share that both have.
double overlap(Rows rows, std::size_t one, std::size_t other);

/// Whether no value comes twice in a column.
bool is_unique(Rows rows, std::size_t column);

/// Whether a column counts up by one, for long enough that this is no chance.
bool is_counter(Rows rows, std::size_t column);

}  // namespace lockstep::detail
