// The padded decomposition of Lemma 3.7. Every vertex draws a geometric radius, and each joins the
// first vertex in ID order whose ball reaches it.
//
// A token (centre, hops left) is beaten by one with an earlier centre and at least as many hops,
// and beaten tokens go no further. A node's winning token is never beaten on its way, so the ports
// that tokens came in by lead back to the centre, even through other clusters.
#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include "lockstep/sim/engine/protocol.hpp"

namespace lockstep {

struct Decomposition {
  /// The radius is `least_radius` plus the failures before a success of this probability.
  double stop_probability = 0.25;
  std::uint32_t least_radius = 0;
  std::uint32_t max_radius = 0;
  /// Orders centres by a fixed scrambling of their IDs. Where IDs follow the geometry, as in a
  /// mesh, a node then forwards about log R tokens rather than R.
  bool scrambled = false;
  /// Miller, Peng and Xu's rule in place of the paper's; see shifted_flood.hpp.
  bool shifted = false;

  /// The paper's. The cut-off lowers the padding probability by at most `cut_off_loss`.
  static Decomposition padded(VertexId vertices, double stop_probability, double cut_off_loss);

  std::uint32_t draw_radius(RandomStream random) const;

  /// The flood, and one round to compare centres with the neighbours.
  Round rounds() const { return Round{max_radius} + 1; }
};

namespace detail {

/// A fixed permutation of the IDs, and its inverse: multiplying by an odd number modulo 2^32.
inline constexpr std::uint32_t scramble(VertexId id) { return (id + 1) * 0x9e3779b1; }
inline constexpr VertexId unscramble(std::uint32_t precedence) {
  return precedence * 0x0e8b2f51 - 1;
}
static_assert(unscramble(scramble(0)) == 0);

inline std::uint32_t precedence_of(VertexId centre, bool scrambled) {
  return scrambled ? scramble(centre) : centre;
}
inline VertexId centre_of(std::uint32_t precedence, bool scrambled) {
  return scrambled ? unscramble(precedence) : precedence;
}

}  // namespace detail

/// What a node knows once a decomposition is done.
struct Membership {
  struct Token {
    /// The centre's place in the order of centres.
    std::uint32_t precedence;
    std::uint32_t hops_left;
    /// Unset at the centre itself.
    std::optional<Port> parent{};
    /// Until the step in which it came has passed it on.
    bool is_new = true;
  };

  VertexId centre = 0;
  /// The unbeaten tokens, with precedence and hops both rising. The first is the cluster's.
  std::vector<Token> tokens;
  /// By port.
  std::vector<bool> same_cluster;

  /// Whether the node's whole neighbourhood is in its cluster.
  bool padded() const;
};

Protocol<Membership> decompose(Node& node, const Decomposition& decomposition);

namespace detail {

/// The flood, which takes `max_radius` rounds.
Protocol<std::vector<Membership::Token>> flood_tokens(Node& node,
                                                      const Decomposition& decomposition);

/// Its steps: those of the flood, from time 0 to `max_radius`, the end of that, and the one after.
/// The first returns when the node must next step unless a message comes.
std::uint32_t flood(Node& node, const Decomposition& decomposition, std::uint32_t time,
                    std::vector<Membership::Token>& tokens);
VertexId announce_centre(Node& node, const std::vector<Membership::Token>& tokens, bool scrambled);
std::vector<bool> ports_with_centre(const Node& node, VertexId centre);

}  // namespace detail

}  // namespace lockstep
