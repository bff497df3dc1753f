#include "lockstep/sim/engine/checked_inbox.hpp"

#include <algorithm>
#include <numeric>
#include <set>

#include "lockstep/support/error.hpp"

namespace lockstep::detail {
namespace {

constexpr std::size_t most_checked_slots = std::size_t{1} << 24;
constexpr std::size_t most_poisoned_bytes = std::size_t{64} << 20;
/// What an allocation costs beyond its content.
constexpr std::size_t content_overhead = 48;

}  // namespace

CheckedInboxes::CheckedInboxes(const Shard& shard, std::byte poison)
    : shard_(shard),
      poison_(poison),
      ports_(std::max<std::size_t>(shard.all_neighbours().size(), 1)),
      generations_(std::clamp<std::size_t>(most_checked_slots / ports_, 3, 1021)),
      slots_(generations_ * ports_),
      identity_(ports_),
      content_at_(ports_),
      to_tell_(shard.ranks().size()) {
  std::iota(identity_.begin(), identity_.end(), 0U);
}

Incoming CheckedInboxes::open(const Node& node) {
  const Slots slots{slots_.slots().words + generation_ * ports_, slots_.slots().tags};
  const std::uint32_t first = shard_.first_port(NodeAccess::place(node));
  std::fill_n(slots.tags + first, node.degree(), 0);
  for (const Message message : node.inbox()) {
    slots.tags[first + raw(message.port())] = stamp_step;
    content_at_[first + raw(message.port())] = contents_.emplace_back(copy_of(message.bytes()));
  }
  sent_in_step_.clear();
  noted_edges_ = 0;
  return {.first = {slots, identity_.data()}, .second = {}, .stamp = stamp_step, .checked = true};
}

ByteView CheckedInboxes::read(const std::uint64_t* word, RealParts read_as) const {
  const std::size_t index = word - slots_.slots().words;
  if (index / ports_ != generation_) {
    throw Mistake(
        "a Message of an earlier round was read, and it lasts only until the step ends; keep its "
        "value, not the Message, across co_await");
  }
  const auto found = sent_by_.find(shard_.all_neighbours()[index % ports_]);
  const auto fits = [&](RealParts sent) { return sent == read_as || sent == RealParts::unknown; };
  if (read_as != RealParts::unknown &&
      !(found == sent_by_.end() ? fits(RealParts::none)
                                : std::ranges::any_of(found->second, fits))) {
    throw Mistake(
        "a message was read with a whole number where a real one was sent, or the other way round; "
        "read it as the type that was sent");
  }
  return content_at_[index % ports_];
}

void CheckedInboxes::note_sent(RealParts parts, std::uint32_t edges) {
  noted_edges_ += edges;
  if (std::ranges::count(sent_in_step_, parts) == 0) sent_in_step_.push_back(parts);
}

void CheckedInboxes::close(const Node& node) {
  if (sent_in_step_.empty()) return;
  // Whole numbers are sent without a note, so that they are as fast as can be.
  if (NodeAccess::outcome(node).sends > noted_edges_) note_sent(RealParts::none, 0);
  std::set<int> owners;
  for (const VertexId neighbour : shard_.neighbours(NodeAccess::place(node)))
    owners.insert(shard_.partition().owner(neighbour));
  for (const int owner : owners)
    encode_value(sent_in_step_, to_tell_[owner].number(NodeAccess::id(node)));
}

void CheckedInboxes::end_round() {
  sent_by_.clear();
  for (const Bytes& part : shard_.ranks().all_to_all(take_all(to_tell_))) {
    for (ByteReader reader(part); !reader.done();)
      decode_value(sent_by_[reader.number<VertexId>()], reader);
  }
  generation_ = (generation_ + 1) % generations_;
  retire(contents_.size() - retired_contents_);
}

void CheckedInboxes::retire(std::size_t fresh_contents) {
  for (; retired_bytes_ > most_poisoned_bytes; --retired_contents_, contents_.pop_front())
    retired_bytes_ -= contents_.front().size() + content_overhead;
  std::for_each_n(contents_.rbegin(), fresh_contents, [&](Bytes& content) {
    std::ranges::fill(content, poison_);
    retired_bytes_ += content.size() + content_overhead;
  });
  retired_contents_ = contents_.size();
}

}  // namespace lockstep::detail
