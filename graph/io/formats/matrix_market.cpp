// Matrix Market: entry (i, j) of the matrix is the edge from i to j.
#include <fmt/format.h>

#include <array>

#include "lockstep/graph/io/formats/parsers.hpp"
#include "lockstep/graph/io/tokens.hpp"

namespace lockstep::detail {
namespace {

class MatrixMarketParser {
 public:
  explicit MatrixMarketParser(GraphInput& input) : input_(input) {}

  void parse() {
    read_banner();
    read_size();
    std::uint64_t entries = 0;
    for (std::string_view line; next_data_line(line); ++entries) {
      if (!dense_) {
        read_coordinate_entry(line);
      } else if (entries < declared_entries_) {
        read_dense_entry(line);
      } else {
        input_.fail("more values than the matrix has places");
      }
    }
    input_.check_count(declared_entries_, entries, "entries");
  }

 private:
  enum class Symmetry { general, symmetric, skew };

  void read_banner() {
    std::string_view start = trim(input_.sample());
    const std::string banner = lower_case(take_line(start));
    std::string_view rest = banner;
    if (!take_word(rest).ends_with("%matrixmarket")) {
      if (lower_case(start).find("%matrixmarket") != std::string::npos) {
        input_.fail_at(1, "the %%MatrixMarket line must come first");
      }
      return input_.require_direction(0,
                                      "there is no %%MatrixMarket line to say if it is symmetric");
    }
    const auto expect = [&](std::initializer_list<std::string_view> known) {
      const std::string_view word = take_word(rest);
      if (!is_one_of(word, known)) {
        input_.fail_at(1, fmt::format("expected a word such as '{}' in the banner, found {}",
                                      *known.begin(), excerpt(word)));
      }
      return word;
    };
    expect({"matrix"});
    dense_ = expect({"coordinate", "array"}) == "array";
    const std::string_view field =
        expect({"real", "double", "integer", "unsigned-integer", "pattern", "complex"});
    const std::string_view symmetry = expect(
        {"general", "symmetric", "skew-symmetric", "hermitian", "asymmetric", "unsymmetric"});
    if (field == "complex" && !input_.source().unweighted) {
      input_.fail_at(1, "complex entries cannot be weights; --unweighted reads the pattern");
    }
    has_values_ = field != "pattern";
    if (field != "pattern") input_.declare_weighted();
    if (symmetry == "skew-symmetric") symmetry_ = Symmetry::skew;
    if (symmetry == "symmetric" || symmetry == "hermitian") symmetry_ = Symmetry::symmetric;
  }

  /// Some collections put the size, as "n n m" or "m n n", in the last comment above the entries.
  std::string commented_size() {
    std::string_view text = input_.sample();
    std::string_view comment;
    std::string_view line;
    while (!text.empty() && ((line = trim(take_line(text))).empty() || line[0] == '%')) {
      if (!line.empty()) comment = line.substr(1);
    }
    const auto is_size = [](std::string_view a, std::string_view b, std::string_view count) {
      return a == b && parse_unsigned(a) && parse_unsigned(count);
    };
    const std::array first{take_word(line), take_word(line), take_word(line)};
    const std::array last{take_word(comment), take_word(comment), take_word(comment)};
    const bool rows_first = is_size(last[0], last[1], last[2]);
    if (dense_ || is_size(first[0], first[1], first[2]) || !trim(comment).empty() ||
        (!rows_first && !is_size(last[1], last[2], last[0])))
      return "";
    input_.warn_at(0, "there is no size line, so the size is taken from the last comment");
    return fmt::format("{0} {0} {1}", last[1], last[rows_first ? 2 : 0]);
  }

  void read_size() {
    const std::string commented = commented_size();
    std::string_view line = commented;
    if (line.empty() && !next_data_line(line))
      input_.fail("there is no size line 'rows columns entries'");
    const std::string_view rows = take_word(line);
    rows_ = input_.count(rows, "the number of rows");
    columns_ = input_.count(take_word(line), "the number of columns");
    if (rows_ != columns_) {
      input_.fail(fmt::format("a {} by {} matrix is not square, so it is no adjacency matrix",
                              rows_, columns_));
    }
    input_.declare_vertices(rows);
    if (symmetry_ != Symmetry::symmetric) input_.declare_directed();
    if (!dense_) {
      declared_entries_ = input_.count(take_word(line), "the number of entries");
    } else if (symmetry_ == Symmetry::general) {
      declared_entries_ = rows_ * rows_;
    } else {
      declared_entries_ = rows_ * (symmetry_ == Symmetry::skew ? rows_ - 1 : rows_ + 1) / 2;
    }
    row_ = first_stored_row();
  }

  bool next_data_line(std::string_view& line) {
    while (input_.next_line(line)) {
      line = trim(line);
      if (!line.empty() && line[0] != '%' && line[0] != '#') return true;
    }
    return false;
  }

  void read_coordinate_entry(std::string_view line) {
    const VertexId row = input_.numbered_vertex(take_word(line));
    const VertexId column = input_.numbered_vertex(take_word(line));
    const std::string_view value = take_word(line);
    if (!has_values_) has_values_ = !value.empty();
    if (!*has_values_ && !value.empty() && !input_.source().unweighted)
      input_.fail(
          "this entry has a value, though the matrix is a pattern; --unweighted ignores values");
    add(row, column, *has_values_ ? value : "");
  }

  /// A dense matrix comes column by column. It has to write its zeros, so they are no edges.
  void read_dense_entry(std::string_view line) {
    const std::string_view value = take_word(line);
    const std::string_view imaginary = take_word(line);
    if (!imaginary.empty() && !input_.source().unweighted)
      input_.fail("expected one value to a line");
    if (parse_real_or_comma(value) != 0.0 || parse_real(imaginary).value_or(0) != 0)
      add(row_, column_, value);
    if (++row_ == rows_) {
      ++column_;
      row_ = first_stored_row();
    }
  }

  VertexId first_stored_row() const {
    return symmetry_ == Symmetry::general ? 0 : symmetry_ == Symmetry::skew ? column_ + 1 : column_;
  }

  void add(VertexId row, VertexId column, std::string_view value) {
    const bool weighted = has_values_.value_or(false) && !input_.source().unweighted;
    const double weight = weighted ? weight_of(value, row == column) : 1;
    if (symmetry_ == Symmetry::symmetric) return input_.add_edge(row, column, weight);
    input_.add_arc(row, column, weight);
    if (symmetry_ == Symmetry::skew && row != column) {
      input_.add_arc(column, row, weighted ? input_.weight(-weight) : 1);
    }
  }

  /// Loops are dropped, so a negative diagonal is no reason to refuse a graph.
  double weight_of(std::string_view value, bool on_diagonal) {
    return input_.weight(on_diagonal && value.starts_with('-') ? value.substr(1) : value);
  }

  GraphInput& input_;
  bool dense_ = false;
  std::optional<bool> has_values_;  // Without a banner, the first entry decides.
  Symmetry symmetry_ = Symmetry::general;
  std::uint64_t rows_ = 0;
  std::uint64_t columns_ = 0;
  std::uint64_t declared_entries_ = 0;
  VertexId row_ = 0;
  VertexId column_ = 0;
};

}  // namespace

void parse_matrix_market(GraphInput& input) {
  input.refuse_weight_key("Matrix Market");
  MatrixMarketParser(input).parse();
}

}  // namespace lockstep::detail
