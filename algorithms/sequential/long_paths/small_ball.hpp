// A Ball of a few dozen vertices. It has one byte for each vertex of the graph, and so stays in the
// cache where a Ball's labels would not.
#pragma once

#include <array>
#include <optional>
#include <vector>

#include "lockstep/algorithms/sequential/paths/ball.hpp"
#include "lockstep/sim/support/index.hpp"

namespace lockstep::detail {

class SmallBall {
 public:
  static constexpr std::size_t capacity = 254;

  struct Member {
    double distance = Ball::unreached;
    VertexId vertex = 0;
    bool is_settled = false;
  };

  SmallBall(VertexId vertices, bool unit_lengths)
      : places_(vertices), unit_lengths_(unit_lengths) {}

  void restart(VertexId centre) {
    for (; size_ > 0; --size_) places_[members_[size_].vertex] = Place{0};
    settled_ = 0;
    offer(centre, 0);
  }

  /// There must be room for one more.
  void offer(VertexId vertex, double distance) {
    Place& place = places_[vertex];
    if (place == Place{0}) {
      place = static_cast<Place>(++size_);
      members_[size_] = {distance, vertex};
    } else if (distance < members_[raw(place)].distance) {
      members_[raw(place)] = {distance, vertex};
    }
  }

  /// The nearest vertex not yet settled, if it is at most this far away. With unit lengths, ties go
  /// to the first that was offered.
  std::optional<Member> settle_within(double limit) {
    std::size_t nearest = unit_lengths_ && settled_ < size_ ? ++settled_ : 0;
    for (std::size_t place = 1; !unit_lengths_ && place <= size_; ++place) {
      const auto key = [&](std::size_t of) {
        return std::pair(members_[of].distance, members_[of].vertex);
      };
      if (!members_[place].is_settled && key(place) < key(nearest)) nearest = place;
    }
    if (nearest == 0 || members_[nearest].distance > limit) return std::nullopt;
    members_[nearest].is_settled = true;
    return members_[nearest];
  }

  bool contains(VertexId vertex) const { return places_[vertex] != Place{0}; }
  double distance(VertexId vertex) const { return members_[raw(places_[vertex])].distance; }
  std::size_t size() const { return size_; }

 private:
  /// In `members_`, whose first entry stands for all that are outside.
  enum class Place : std::uint8_t {};

  std::vector<Place> places_;
  std::array<Member, capacity + 1> members_{};
  std::size_t size_ = 0;
  std::size_t settled_ = 0;
  bool unit_lengths_;
};

}  // namespace lockstep::detail
