#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "lockstep/graph/graph.hpp"

namespace lockstep {

/// What the vertices are called. IDs follow the canonical order of the names: plain integers
/// (digits with no sign or leading zero) by value, then all others bytewise.
class VertexNames {
 public:
  VertexNames() = default;

  /// The names first, first + 1, ..., in constant space.
  static VertexNames numbered(VertexId count, std::uint64_t first = 0);

  /// `numbers` are the plain integers that fit 64 bits, and `texts` the other names. Throws
  /// InputError unless each list is in canonical order, without repeats.
  static VertexNames from_sorted(std::vector<std::uint64_t> numbers,
                                 const std::vector<std::string_view>& texts);

  VertexId size() const { return number_count_ + static_cast<VertexId>(text_ends_.size()); }
  /// How many names are plain integers that fit 64 bits. They have the lowest IDs.
  VertexId number_count() const { return number_count_; }

  std::string name(VertexId vertex) const;
  void append_name(VertexId vertex, std::string& out) const;
  std::optional<VertexId> find(std::string_view name) const;

  /// Bytes that are the same on every machine, and for equal names.
  std::string serialize() const;
  /// Throws InputError on bytes that `serialize` cannot have made.
  static VertexNames deserialize(std::string_view bytes);

  friend bool operator==(const VertexNames&, const VertexNames&) = default;

 private:
  std::string_view text(std::size_t index) const;

  VertexId number_count_ = 0;
  std::uint64_t first_number_ = 0;
  std::vector<std::uint64_t> numbers_;  // Empty if they are consecutive.
  std::string texts_;
  std::vector<std::size_t> text_ends_;
};

namespace detail {

/// The value of a plain integer that fits 64 bits.
std::optional<std::uint64_t> name_as_number(std::string_view name);

/// The canonical order of names.
bool name_precedes(std::string_view a, std::string_view b);

}  // namespace detail
}  // namespace lockstep
