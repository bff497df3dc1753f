// nauty's graph6, sparse6 and digraph6: a graph to a line, six bits to a character from '?' to '~'.
#include "lockstep/graph/io/formats/graph6.hpp"

#include <fmt/format.h>

#include <bit>

#include "lockstep/graph/io/formats/parsers.hpp"
#include "lockstep/graph/io/tokens.hpp"

namespace lockstep::detail {
namespace {

bool is_six_bit_text(std::string_view text) {
  return !text.empty() && std::ranges::all_of(text, [](char c) { return c >= '?' && c <= '~'; });
}

class SixBitReader {
 public:
  explicit SixBitReader(std::string_view text) : text_(text) {}

  std::uint64_t bits_left() const { return 6 * text_.size() - position_; }

  std::uint64_t take(unsigned bits) {
    std::uint64_t value = 0;
    for (; bits > 0; --bits, ++position_)
      value = value << 1 | (((text_[position_ / 6] - '?') >> (5 - position_ % 6)) & 1);
    return value;
  }

  /// Takes one character, or more after one or two '~'. Nothing if the text is too short.
  std::optional<std::uint64_t> take_order() {
    const unsigned marks = text_.starts_with("~~") ? 2 : text_.starts_with('~') ? 1 : 0;
    const unsigned bits = marks == 0 ? 6 : 18 * marks;
    if (bits_left() < 6 * marks + bits) return std::nullopt;
    take(6 * marks);
    return take(bits);
  }

 private:
  std::string_view text_;
  std::uint64_t position_ = 0;
};

/// The bits of a matrix, padded to whole characters.
std::uint64_t padded_bits(std::uint64_t vertices, bool directed) {
  return ((directed ? vertices * vertices : vertices * (vertices - 1) / 2) + 5) / 6 * 6;
}

std::string_view without_graph6_header(std::string_view line) {
  for (const std::string_view header : {">>graph6<<", ">>sparse6<<", ">>digraph6<<"}) {
    if (line.starts_with(header)) return line.substr(header.size());
  }
  return line;
}

void read_sparse6(GraphInput& input, SixBitReader bits, VertexId vertices) {
  const auto width = static_cast<unsigned>(std::bit_width(std::max(vertices, 2U) - 1));
  for (std::uint64_t current = 0; bits.bits_left() > width;) {
    current += bits.take(1);
    const std::uint64_t other = bits.take(width);
    if (std::max(current, other) >= vertices) break;  // Padding.
    if (other > current) {
      current = other;
    } else {
      input.add_edge(static_cast<VertexId>(other), static_cast<VertexId>(current), 1);
    }
  }
  if (bits.bits_left() >= 6 + width) input.fail("the sparse6 data names a vertex past the last");
}

void read_graph6(GraphInput& input, std::string_view line) {
  const bool sparse = line.starts_with(':');
  const bool directed = line.starts_with('&');
  if (sparse || directed) line.remove_prefix(1);
  SixBitReader bits(line);
  const auto order = is_six_bit_text(line) ? bits.take_order() : std::nullopt;
  if (!order) {
    input.fail(
        fmt::format("{} is not graph6 or sparse6; if the file is in another format, pass "
                    "--format",
                    excerpt(line)));
  }
  const VertexId vertices = input.declare_vertices(*order, 0);
  if (sparse) return read_sparse6(input, bits, vertices);
  if (const std::uint64_t needed = padded_bits(vertices, directed); bits.bits_left() != needed) {
    input.fail(fmt::format("{} vertices take {} characters, but the line has {}", vertices,
                           needed / 6, bits.bits_left() / 6));
  }
  if (directed) input.declare_directed();
  for (VertexId row = 0; row < vertices; ++row) {
    for (VertexId column = 0; column < (directed ? vertices : row); ++column) {
      if (bits.take(1) == 0) continue;
      directed ? input.add_arc(row, column, 1) : input.add_edge(column, row, 1);
    }
  }
}

}  // namespace

bool starts_like_graph6(std::string_view text, bool is_all) {
  if (without_graph6_header(text).size() < text.size()) return true;
  if (text.empty()) return false;
  while (!text.empty()) {
    std::string_view line = trim(take_line(text));
    const bool sparse = line.starts_with(':');
    const bool directed = line.starts_with('&');
    if (sparse || directed) line.remove_prefix(1);
    if (!is_six_bit_text(line)) return false;
    if (sparse || (text.empty() && !is_all)) continue;
    SixBitReader bits(line);
    const auto order = bits.take_order();
    if (!order || bits.bits_left() != padded_bits(*order, directed)) return false;
  }
  return true;
}

void parse_graph6(GraphInput& input) {
  input.refuse_weight_key("graph6");
  bool found_graph = false;
  for (std::string_view line; input.next_line(line);) {
    line = without_graph6_header(trim(line));
    if (line.empty()) continue;
    if (found_graph) input.refuse_second_graph();
    read_graph6(input, line);
    found_graph = true;
  }
  if (!found_graph) input.refuse_if_empty();
}

}  // namespace lockstep::detail
