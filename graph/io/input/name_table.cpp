#include "lockstep/graph/io/input/name_table.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <utility>

#include "lockstep/graph/io/limits.hpp"
#include "lockstep/graph/io/tokens.hpp"
#include "lockstep/support/hash.hpp"

namespace lockstep::detail {
namespace {

std::size_t home_slot(std::uint64_t key, std::size_t slots) {
  return mix(mix(key, 0), 0) & (slots - 1);
}

}  // namespace

std::optional<std::string> fault_in_name(std::string_view name) {
  if (name.empty()) return "a vertex name is empty";
  if (name.size() > max_name_bytes)
    return fmt::format("a vertex name is longer than the limit of {} KiB", max_name_bytes >> 10);
  for (std::size_t at = 0; at < name.size(); ++at) {
    if (control_length(name, at) > 0)
      return fmt::format("the vertex name {} holds a control character", excerpt(name));
  }
  return std::nullopt;
}

VertexId NameTable::find_or_add_number(std::uint64_t number) {
  const bool small = number < (1U << 16) + 16 * std::uint64_t{size()};
  Slot& slot = slot_for(number, false, {});
  VertexId id = slot.id;
  if (id == unused) {
    id = size();
    names_.push_back({number, 0, false});
    if (!small) occupy(slot, {number, id, false});
  }
  if (small) {
    if (number >= small_.size()) small_.resize(number + 1, unused);
    small_[number] = id;
  }
  return id;
}

VertexId NameTable::id_of_text(std::string_view text) {
  const std::uint64_t hash = hash64(std::as_bytes(std::span(text)));
  Slot& slot = slot_for(hash, true, text);
  if (slot.id != unused) return slot.id;
  const VertexId id = size();
  names_.push_back({texts_.size(), static_cast<std::uint32_t>(text.size()), true});
  texts_ += text;
  occupy(slot, {hash, id, true});
  return id;
}

bool NameTable::contains(std::string_view name) {
  const auto number = name_as_number(name);
  if (!number) return slot_for(hash64(std::as_bytes(std::span(name))), true, name).id != unused;
  return (*number < small_.size() && small_[*number] != unused) ||
         slot_for(*number, false, {}).id != unused;
}

NameTable::Slot& NameTable::slot_for(std::uint64_t number_or_hash, bool is_text,
                                     std::string_view text) {
  for (std::size_t at = home_slot(number_or_hash, slots_.size());; ++at) {
    Slot& slot = slots_[at & (slots_.size() - 1)];
    if (slot.id == unused || (slot.number_or_hash == number_or_hash && slot.is_text == is_text &&
                              (!is_text || text_of(slot.id) == text))) {
      return slot;
    }
  }
}

void NameTable::occupy(Slot& free_slot, Slot content) {
  free_slot = content;
  if (2 * ++occupied_ <= slots_.size()) return;
  for (const Slot& slot : std::exchange(slots_, std::vector<Slot>(2 * slots_.size()))) {
    if (slot.id == unused) continue;
    std::size_t at = home_slot(slot.number_or_hash, slots_.size());
    while (slots_[at].id != unused) at = (at + 1) & (slots_.size() - 1);
    slots_[at] = slot;
  }
}

std::string_view NameTable::text_of(VertexId id) const {
  return {texts_.data() + names_[id].number_or_offset, names_[id].length};
}

VertexNames NameTable::sort(std::vector<VertexId>& final_id) const {
  std::vector<std::pair<std::uint64_t, VertexId>> by_number;
  std::vector<VertexId> by_text;
  for (VertexId id = 0; id < size(); ++id) {
    if (names_[id].is_text) {
      by_text.push_back(id);
    } else {
      by_number.emplace_back(names_[id].number_or_offset, id);
    }
  }
  std::sort(by_number.begin(), by_number.end());
  std::sort(by_text.begin(), by_text.end(),
            [&](VertexId a, VertexId b) { return name_precedes(text_of(a), text_of(b)); });

  final_id.resize(size());
  VertexId next = 0;
  std::vector<std::uint64_t> numbers;
  std::vector<std::string_view> texts;
  for (const auto& [number, id] : by_number) {
    final_id[id] = next++;
    numbers.push_back(number);
  }
  for (const VertexId id : by_text) {
    final_id[id] = next++;
    texts.push_back(text_of(id));
  }
  if (std::is_sorted(final_id.begin(), final_id.end())) final_id.clear();
  return VertexNames::from_sorted(std::move(numbers), texts);
}

}  // namespace lockstep::detail
