#pragma once

#include <cstdint>
#include <limits>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "lockstep/graph/io/vertex_names.hpp"

namespace lockstep::detail {

/// Why this text cannot name a vertex, if it cannot.
std::optional<std::string> fault_in_name(std::string_view name);

/// Gives names provisional IDs in order of first appearance, in memory linear in their number.
class NameTable {
 public:
  /// The ID of the plain integer `number`.
  VertexId id_of_number(std::uint64_t number) {
    if (number < small_.size() && small_[number] != unused) return small_[number];
    return find_or_add_number(number);
  }

  /// The ID of a name that `name_as_number` rejects.
  VertexId id_of_text(std::string_view text);

  VertexId id_of(std::string_view name) {
    const auto number = name_as_number(name);
    return number ? id_of_number(*number) : id_of_text(name);
  }

  bool contains(std::string_view name);

  VertexId size() const { return static_cast<VertexId>(names_.size()); }

  /// The names in canonical order. Sets `final_id` to the place of each provisional ID.
  VertexNames sort(std::vector<VertexId>& final_id) const;

 private:
  static constexpr VertexId unused = std::numeric_limits<VertexId>::max();

  /// A number, or a piece of `texts_`.
  struct Name {
    std::uint64_t number_or_offset = 0;
    std::uint32_t length = 0;
    bool is_text = false;
  };
  struct Slot {
    std::uint64_t number_or_hash = 0;
    VertexId id = unused;
    bool is_text = false;
  };

  VertexId find_or_add_number(std::uint64_t number);
  /// The slot that holds the name, or else the free one where it belongs.
  Slot& slot_for(std::uint64_t number_or_hash, bool is_text, std::string_view text);
  void occupy(Slot& free_slot, Slot content);
  std::string_view text_of(VertexId id) const;

  std::vector<Name> names_;
  std::string texts_;
  std::vector<VertexId> small_;  // By number: most files number their vertices densely.
  std::vector<Slot> slots_ = std::vector<Slot>(64);
  std::size_t occupied_ = 0;
};

}  // namespace lockstep::detail
