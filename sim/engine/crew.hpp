// A rank's threads, at work on the vertices of one round.
#pragma once

#include <cstdint>
#include <functional>
#include <span>

namespace lockstep::detail {

class Crew {
 public:
  using Vertices = std::span<const std::uint32_t>;
  /// Fewer vertices are not worth sharing, if each takes a few nanoseconds or a few hundred.
  static constexpr std::size_t many_light = 4096;
  static constexpr std::size_t many_heavy = 128;

  explicit Crew(unsigned threads);

  /// Work is done in lanes, numbered from 0. A lane is on one thread at a time.
  unsigned lanes() const { return lanes_; }

  /// Calls `work(lane, some)` until it has seen all `vertices`, which must rise. No two calls have
  /// vertices in the same word of a bitmap.
  template <class Work>
  void share(Vertices vertices, std::size_t many, const Work& work) const {
    if (lanes_ == 1 || vertices.size() < many) return work(0U, vertices);
    share_out(vertices, std::cref(work));
  }

 private:
  void share_out(Vertices vertices, const std::function<void(unsigned, Vertices)>& work) const;

  unsigned lanes_;
};

}  // namespace lockstep::detail
