// One node's knowledge and messages in Censor-Hillel and Dory's algorithm. An edge is covered once
// it is kept, or its ends have kept edges to a common neighbour.
#pragma once

#include <optional>
#include <vector>

#include "lockstep/algorithms/sequential/stars/star_chooser.hpp"
#include "lockstep/sim/engine/kept_edges.hpp"

namespace lockstep::detail {

/// Each function that begins with `hear` reads what the one before it sent.
class StarParty {
 public:
  /// `ids` are by port.
  StarParty(Node& node, const std::vector<VertexId>& ids);

  void tell_neighbours() const;
  void hear_neighbours();

  Grade grade() { return chooser_->grade(); }
  /// With a random rank.
  void offer_star(std::uint64_t iteration);
  /// The lower end of each uncovered edge votes for the first offer that spans it.
  void hear_offers_and_vote();
  /// An offer with an eighth of the edges that it spans is bought.
  void hear_votes_and_buy();
  void hear_purchases_and_tell_kept();
  void hear_kept();
  /// A node that stops buys its uncovered edges, and says that too.
  void tell_covered(bool stops);
  void hear_covered();

  KeptEdges kept() const;

 private:
  /// A neighbour, by its place in ID order.
  using Place = VertexId;
  struct Link {
    Port port;
    bool is_kept = false;
    bool is_covered = false;
    /// The common neighbours that it has kept edges to.
    std::vector<Place> keeps{};
  };

  std::vector<Place> common_neighbours(const std::vector<VertexId>& ids) const;
  std::vector<VertexId> ids_of(std::vector<Place> places) const;
  std::optional<Place> sender_of(const Message& message) const {
    return places_[raw(message.port())];
  }
  void keep(Place place);

  Node& node_;
  /// Both by Place.
  std::vector<VertexId> ids_;
  std::vector<Link> links_;
  /// By port; none for a neighbour that never spoke.
  std::vector<std::optional<Place>> places_;
  std::optional<StarChooser> chooser_;
  const DenseSet* offer_ = nullptr;
  /// What the neighbours have yet to be told.
  std::vector<Place> newly_kept_;
  std::vector<Place> newly_covered_;
};

}  // namespace lockstep::detail
