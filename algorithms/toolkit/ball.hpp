// All that a node can learn in R rounds. Any LOCAL algorithm of R rounds is a function of this.
#pragma once

#include "lockstep/algorithms/toolkit/region.hpp"
#include "lockstep/sim/engine/protocol.hpp"

namespace lockstep::toolkit {

/// The vertices within the radius, and the edges that have an end nearer than that. News of an edge
/// between two vertices at the very rim would take one more round.
template <class Value = Nothing>
struct Ball : Region<Value> {
  /// In hops from the node, whatever the directions.
  std::map<VertexId, std::uint32_t> distances;
};

}  // namespace lockstep::toolkit

namespace lockstep::detail {
Protocol<toolkit::Ball<Bytes>> learn_ball(Node& node, std::uint32_t radius, Bytes value);
}

namespace lockstep::toolkit {

/// Takes exactly `radius` rounds. Each vertex's `value` travels with it.
template <class Value = Nothing>
Protocol<Ball<Value>> ball(Node& node, std::uint32_t radius, const Value& value = {}) {
  return detail::converted(
      detail::learn_ball(node, radius, to_bytes(value)), [](Ball<Bytes> learnt) {
        auto distances = std::move(learnt.distances);
        return Ball<Value>{detail::with_values_as<Value>(std::move(learnt)), std::move(distances)};
      });
}

}  // namespace lockstep::toolkit
