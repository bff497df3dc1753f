// What the name of a column or an attribute says of its values. Every name that is known is here.
#pragma once

#include <cstdint>
#include <span>
#include <string>
#include <string_view>
#include <vector>

namespace lockstep::detail {

enum class Role : std::uint8_t {
  unknown,
  weight,
  length,  ///< Also a time or a latency.
  cost,
  way,       ///< May say that an edge is one-way.
  geometry,  ///< Well-known text, such as "POINT (1 2)".
  detail     ///< Neither an end nor a length, as a row's number or a capacity is.
};

Role role_of(std::string_view name);

inline bool names_a_length(std::string_view name) { return role_of(name) == Role::length; }

/// Whether the name is one like "id", "city" or "stop_name".
bool names_vertices(std::string_view name);

/// A name in lower case, without punctuation or a unit in brackets.
std::string column_key(std::string_view name);

/// Two columns whose names differ only as "from" and "to", or "1" and "2", do.
struct NamedPair {
  std::size_t source = 0;
  std::size_t target = 0;
  std::string stem{};        ///< What the two keys share: "stop" for from_stop and to_stop.
  std::string_view mark{};   ///< What sets the first apart.
  bool is_measured = false;  ///< The two are times or coordinates, and so no vertices.

  /// Whether the marks are words, which no row of data would have.
  bool is_worded() const { return mark.size() > 1 && (mark != "start" || !stem.empty()); }
  /// Whether the names can only mean vertices, as "from" and "to" or "node1" and "node2" do.
  bool is_plain() const;
};

/// From left to right.
std::vector<NamedPair> named_pairs(std::span<const std::string> names);

/// Those of the pairs that may be the ends of edges. A plain pair rules out those after it, and
/// others with the same marks, as "from_id" does "from_name".
std::vector<NamedPair> pairs_of_ends(std::span<const std::string> names);

/// The columns of two coordinates.
struct Axes {
  std::size_t x = 0;
  std::size_t y = 0;
  bool in_degrees = false;
  /// False for names such as "size_x" and "x1", which need not give the place of their row.
  bool is_place = true;
};

/// Those in degrees first, and then those with the shorter names.
std::vector<Axes> named_axes(std::span<const std::string> names);

enum class Way : std::uint8_t { unstated, both, forward, backward, unclear };

inline constexpr std::string_view reverse_cost_name = "reverse_cost";

/// What a value says, in that column or in one whose role is `way`.
Way way_of(std::string_view name, std::string_view value);

}  // namespace lockstep::detail
