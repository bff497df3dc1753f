#pragma once

#include <array>
#include <charconv>
#include <string>

#include "lockstep/experiments/record/tables.hpp"
#include "lockstep/graph/io/csv.hpp"

namespace lockstep::experiments::detail {

/// Builds one line, and reuses its memory for the next.
class CsvLine {
 public:
  explicit CsvLine(const VertexNames& names) : names_(names) {}

  CsvLine& text(std::string_view value) {
    append_csv_field(line_, value);
    return blank();
  }
  CsvLine& vertex(VertexId id) {
    name_.clear();
    names_.append_name(id, name_);
    return text(name_);
  }
  /// The shortest form that reads back exactly.
  template <class Number>
  CsvLine& number(Number value) {
    std::array<char, 32> digits{};
    line_.append(digits.data(), std::to_chars(digits.begin(), digits.end(), value).ptr);
    return blank();
  }
  /// Reads what write_cell wrote.
  CsvLine& cell(VertexColumn::Kind kind, ByteReader& reader) {
    if (!reader.plain<bool>()) return blank();
    if (kind == VertexColumn::Kind::real) return number(reader.plain<double>());
    if (kind == VertexColumn::Kind::text) return text(reader.text());
    const auto value = reader.number<std::int64_t>();
    // A broken program's output is stored too, so a number that is no vertex stays a number.
    const bool is_vertex =
        kind == VertexColumn::Kind::vertex && value >= 0 && value < names_.size();
    return is_vertex ? vertex(static_cast<VertexId>(value)) : number(value);
  }

  CsvLine& blank() {
    line_ += ',';
    return *this;
  }
  void end(const TextSink& sink) {
    line_.back() = '\n';
    sink(line_);
    line_.clear();
  }

 private:
  const VertexNames& names_;
  std::string line_;
  std::string name_;
};

}  // namespace lockstep::experiments::detail
