#include "lockstep/algorithms/spanners/rivals/star_party.hpp"

#include <algorithm>
#include <tuple>

#include "lockstep/support/sorted_lists.hpp"

namespace lockstep::detail {

StarParty::StarParty(Node& node, const std::vector<VertexId>& ids)
    : node_(node), places_(ids.size()) {
  for (const Port port : node.ports()) {
    if (ids[raw(port)] != faults::silent_neighbour) links_.push_back({port});
  }
  std::ranges::sort(links_, {}, [&](const Link& link) { return ids[raw(link.port)]; });
  for (const Link& link : links_) {
    places_[raw(link.port)] = static_cast<Place>(ids_.size());
    ids_.push_back(ids[raw(link.port)]);
  }
}

std::vector<StarParty::Place> StarParty::common_neighbours(const std::vector<VertexId>& ids) const {
  std::vector<Place> common;
  for_each_common(ids_, ids,
                  [&](std::size_t place) { common.push_back(static_cast<Place>(place)); });
  return common;
}

std::vector<VertexId> StarParty::ids_of(std::vector<Place> places) const {
  std::ranges::sort(places);
  for (Place& place : places) place = ids_[place];
  return places;
}

void StarParty::keep(Place place) {
  Link& link = links_[place];
  if (!std::exchange(link.is_kept, true)) newly_kept_.push_back(place);
  if (!std::exchange(link.is_covered, true)) newly_covered_.push_back(place);
}

void StarParty::tell_neighbours() const {
  node_.describe_messages("neighbours:vertices");
  node_.broadcast(ByteWriter().sorted(ids_));
}

void StarParty::hear_neighbours() {
  std::vector<Edge> uncovered;
  for (const Message message : node_.inbox()) {
    const std::optional<Place> sender = sender_of(message);
    for (const Place other : common_neighbours(message.reader().sorted())) {
      if (sender && *sender < other) uncovered.push_back({*sender, other});
    }
  }
  std::ranges::sort(uncovered);
  chooser_.emplace(static_cast<VertexId>(links_.size()), std::move(uncovered));
}

void StarParty::offer_star(std::uint64_t iteration) {
  offer_ = &chooser_->choose();
  node_.describe_messages("rank:number star:vertices");
  node_.broadcast(
      ByteWriter().number(node_.random("rank", iteration).bits()).sorted(ids_of(offer_->members)));
}

void StarParty::hear_offers_and_vote() {
  using Candidate = std::pair<std::uint64_t, Place>;
  std::vector<std::optional<Candidate>> first_for(links_.size());
  for (const Message message : node_.inbox()) {
    ByteReader reader = message.reader();
    const std::uint64_t rank = reader.number();
    const std::vector<VertexId> star = reader.sorted();
    const std::optional<Place> sender = sender_of(message);
    if (!sender || !std::ranges::binary_search(star, node_.id())) continue;
    const Candidate candidate{rank, *sender};
    for (const Place other : common_neighbours(star)) {
      if (!links_[other].is_covered && node_.id() < ids_[other])
        first_for[other] = std::min(first_for[other].value_or(candidate), candidate);
    }
  }
  std::vector<std::uint32_t> votes(links_.size());
  for (const auto& candidate : first_for) {
    if (candidate) ++votes[candidate->second];
  }
  node_.describe_messages("votes:number");
  for (Place place = 0; place < links_.size(); ++place) {
    if (votes[place] != 0) node_.send(links_[place].port, ByteWriter().number(votes[place]));
  }
}

void StarParty::hear_votes_and_buy() {
  const DenseSet* const star = std::exchange(offer_, nullptr);
  std::uint64_t votes = 0;
  for (const Message message : node_.inbox()) votes += message.reader().number();
  if (star == nullptr || 8 * votes < star->edges) return;
  node_.describe_messages("");
  for (const Place member : star->members) {
    keep(member);
    node_.send(links_[member].port, ByteView());
  }
}

void StarParty::hear_purchases_and_tell_kept() {
  for (const Message message : node_.inbox()) {
    if (const auto sender = sender_of(message)) keep(*sender);
  }
  node_.describe_messages("newly_kept:vertices");
  if (!newly_kept_.empty())
    node_.broadcast(ByteWriter().sorted(ids_of(std::exchange(newly_kept_, {}))));
}

void StarParty::hear_kept() {
  for (const Message message : node_.inbox()) {
    if (const auto sender = sender_of(message)) {
      std::ranges::copy(common_neighbours(message.reader().sorted()),
                        std::back_inserter(links_[*sender].keeps));
    }
  }
  for (Link& link : links_) {
    if (!link.is_kept) continue;
    for (const Place other : std::exchange(link.keeps, {})) {
      if (!std::exchange(links_[other].is_covered, true)) newly_covered_.push_back(other);
    }
  }
}

void StarParty::tell_covered(bool stops) {
  for (Place place = 0; stops && place < links_.size(); ++place) {
    if (!links_[place].is_covered) keep(place);
  }
  if (newly_covered_.empty()) return;
  node_.describe_messages("newly_covered:vertices newly_kept:vertices");
  node_.broadcast(ByteWriter()
                      .sorted(ids_of(std::exchange(newly_covered_, {})))
                      .sorted(ids_of(std::exchange(newly_kept_, {}))));
}

void StarParty::hear_covered() {
  std::vector<Edge> covered;
  for (const Message message : node_.inbox()) {
    const std::optional<Place> sender = sender_of(message);
    if (!sender) continue;
    ByteReader reader = message.reader();
    for (const Place other : common_neighbours(reader.sorted()))
      covered.push_back({std::min(*sender, other), std::max(*sender, other)});
    const std::vector<VertexId> bought = reader.sorted();
    if (std::ranges::binary_search(bought, node_.id())) keep(*sender);
    std::ranges::copy(common_neighbours(bought), std::back_inserter(links_[*sender].keeps));
  }
  std::ranges::sort(covered);
  if (!covered.empty()) chooser_->cover(covered);
}

KeptEdges StarParty::kept() const {
  KeptEdges edges;
  for (const Link& link : links_) {
    if (link.is_kept) edges.keep(link.port);
  }
  return edges;
}

}  // namespace lockstep::detail
