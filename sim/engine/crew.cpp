#include "lockstep/sim/engine/crew.hpp"

#include <algorithm>
#include <array>
#include <atomic>

#include "lockstep/support/parallel_for.hpp"

namespace lockstep::detail {
namespace {

constexpr unsigned most_lanes = 64;
constexpr std::size_t pieces_a_lane = 16;
constexpr std::size_t least_piece = 32;

}  // namespace

Crew::Crew(unsigned threads) : lanes_(std::clamp(threads, 1U, most_lanes)) {}

// A lane begins with the same part of the vertices in every round, which it has in its cache. Then
// it helps the others.
void Crew::share_out(Vertices vertices, const std::function<void(unsigned, Vertices)>& work) const {
  const std::size_t lanes = std::clamp<std::size_t>(vertices.size() / least_piece, 1, lanes_);
  const std::size_t each =
      std::clamp<std::size_t>(vertices.size() / least_piece / lanes, 1, pieces_a_lane);
  const auto start_of = [&](std::size_t piece) {
    std::size_t start = vertices.size() * piece / (lanes * each);
    while (start > 0 && start < vertices.size() && vertices[start] / 64 == vertices[start - 1] / 64)
      ++start;
    return start;
  };
  std::array<std::atomic<std::size_t>, most_lanes> taken{};
  parallel_for(lanes, static_cast<unsigned>(lanes), [&](std::size_t lane) {
    for (std::size_t turn = 0; turn < lanes; ++turn) {
      const std::size_t part = (lane + turn) % lanes;
      for (std::size_t next = taken[part]++; next < each; next = taken[part]++) {
        const std::size_t first = start_of(part * each + next);
        const std::size_t end = start_of(part * each + next + 1);
        if (first != end) work(static_cast<unsigned>(lane), vertices.subspan(first, end - first));
      }
    }
  });
}

}  // namespace lockstep::detail
