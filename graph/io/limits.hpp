// Bounds on input, far above real use, so that a damaged file fails early and in little memory.
#pragma once

#include <cstddef>
#include <cstdint>

namespace lockstep::detail {

inline constexpr std::uint64_t max_vertices = 2'000'000'000;
/// Vertices that a header may declare beyond those its edges could touch.
inline constexpr std::uint64_t max_unmentioned_vertices = 100'000'000;
inline constexpr std::size_t max_line_bytes = std::size_t{64} << 20;
inline constexpr std::size_t max_name_bytes = std::size_t{64} << 10;
inline constexpr std::size_t max_lines_in_record = 1000;
inline constexpr std::size_t max_nesting = 200;
/// For each of the graph, its vertices and its edges.
inline constexpr std::size_t max_attribute_keys = 1000;
/// The members of DOT's groups and the edges between them, as in {a b} -- {c d}, in one file.
inline constexpr std::uint64_t max_implied_edges = 20'000'000;
/// Past its first `free_expansion_bytes`, a packed file may expand by this factor at most. So may
/// text into attributes, as DOT's defaults let it.
inline constexpr std::uint64_t max_expansion = 200;
inline constexpr std::uint64_t free_expansion_bytes = std::uint64_t{32} << 20;
inline constexpr std::size_t max_small_file_bytes = std::size_t{16} << 20;

}  // namespace lockstep::detail
