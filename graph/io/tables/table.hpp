// What all tables share: the separator, the title and header, and the rows below them.
#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "lockstep/graph/io/csv.hpp"
#include "lockstep/graph/io/source.hpp"
#include "lockstep/graph/io/streams/text_reader.hpp"

namespace lockstep::detail {

/// In the order in which they are tried. The last stands for any run of blanks.
inline constexpr std::string_view separators = "\t;,| ";

struct Line {
  std::uint64_t number = 0;
  std::string text;

  std::uint64_t last_line() const;
};

struct Row : Line {
  std::vector<std::string> fields;

  std::string_view operator[](std::size_t column) const {
    return column < fields.size() ? std::string_view(fields[column]) : "";
  }
};

using Rows = std::span<const Row>;

/// Leaves out the lines that have only empty fields.
std::vector<Row> split_rows(std::span<const Line> lines, char separator);

/// The top of a table, from which its layout is told.
struct Table {
  /// `text` is the start of the file.
  Table(std::string file, std::string_view text, bool text_is_all, const GraphSource& source);
  Table(TextReader& reader, const GraphSource& source);

  std::string path;
  std::vector<Line> comments;  ///< Those above the first record, without their mark.
  std::vector<Line> lines;     ///< The first records, titles and header included.
  bool is_whole = false;       ///< Whether the file has no further records.
  char separator = ' ';
  std::uint64_t hint_line = 0;    ///< That of Excel's "sep=;", if there is one.
  std::uint64_t heading_end = 0;  ///< The rows follow this line.
  Row header;                     ///< Without fields if the columns have no names.
  bool has_default_names =
      false;  ///< Such as pandas' 0, 1, 2 or R's V1, V2, V3, which say nothing.
  std::optional<std::uint64_t> declared_rows;
  std::vector<Row> rows;
  std::size_t width = 0;

  bool is_named() const { return !header.fields.empty() && !has_default_names; }

  /// The column that a setting gives by its name, in any spelling, or by its number from 1.
  std::optional<std::size_t> find(std::string_view key) const;
  std::size_t column_of(std::string_view setting, std::string_view key) const;
  /// The flag that gives a setting this column.
  std::string flag(std::string_view setting, std::size_t column) const;
  /// As a message gives it: "'from'", or "column 1".
  std::string shown(std::size_t column) const;

  /// Whether a column has numbers in most of its cells that are not empty.
  bool is_numeric(std::size_t column) const;
  bool has_fractions(std::size_t column) const;
  /// Whether no value comes twice, and few are missing.
  bool is_unique(std::size_t column) const;
  /// Of the values in two columns, the share that both have.
  double overlap(std::size_t one, std::size_t other) const;

  /// Fails with the cause, the first rows, and a line for each way to read them.
  [[noreturn]] void refuse(std::string_view cause, const std::vector<std::string>& readings) const;
};

/// Splits the records below a table's heading.
class RowSplitter {
 public:
  RowSplitter(TextReader& reader, const Table& table)
      : reader_(reader), table_(table), splitter_(table.separator) {}

  /// Takes the line that the reader has just given, and more if a quote runs on. False if that is
  /// no row, but a heading, a comment or empty.
  bool split(std::string_view line);
  /// Moves to the next row. False at the end of the file.
  bool next();

  std::string_view operator[](std::size_t column) const {
    return column < size() ? splitter_.fields()[column] : "";
  }
  std::size_t size() const { return splitter_.fields().size(); }
  std::string_view text() const { return text_; }

  /// The vertex that a cell names. Nothing if it is empty, or a mark such as NA without quotes.
  std::optional<std::string_view> name(std::size_t column, Spelling spelling) const;

 private:
  bool is_comment(std::string_view line);

  TextReader& reader_;
  const Table& table_;
  FieldSplitter splitter_;
  std::string record_;
  std::string_view text_;
};

}  // namespace lockstep::detail
