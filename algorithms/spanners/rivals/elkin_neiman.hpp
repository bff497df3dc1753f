// The spanner of Elkin and Neiman (2017): stretch 2k - 1 and about (c n)^(1/k) n edges in
// expectation, in k rounds, for unweighted graphs.
//
// Each vertex u draws r(u) from an exponential distribution of rate ln(c n) / k, and its token is
// worth r(u) - d(u, x) at x. A vertex passes on only its best token, and keeps the edge by which
// each token came that is within 1 of that. The paper's run fails if a draw reaches k. Here the
// vertex draws again, which gives the same runs as those that succeed, so the stretch always holds.
#pragma once

#include <map>

#include "lockstep/sim/engine/kept_edges.hpp"

namespace lockstep::spanners {

class ElkinNeiman {
 public:
  ElkinNeiman(std::uint32_t k, double c) : k_(k), c_(c) {}

  void step(Node& node);

  KeptEdges kept;

 private:
  /// Worth is in units of 2^-32 hops, so that taking hops off is exact.
  static constexpr std::int64_t hop = std::int64_t{1} << 32;

  struct Token {
    std::int64_t worth = -1;
    VertexId origin = 0;

    friend auto operator<=>(const Token&, const Token&) = default;
  };
  struct Arrival {
    std::int64_t worth;
    Port port;
  };

  Token draw(const Node& node) const;

  std::uint32_t k_;
  double c_;
  Token best_;
  /// By origin: the first arrival of each token that is within 1 of the best.
  std::map<VertexId, Arrival> close_;
};

}  // namespace lockstep::spanners
