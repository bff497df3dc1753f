// G(n, m) and G(n, p). Both number the pairs of vertices and choose among the numbers.
#include <algorithm>
#include <array>
#include <bit>
#include <cmath>

#include "lockstep/graph/generators/family.hpp"
#include "lockstep/support/portable_math.hpp"
#include "lockstep/support/random.hpp"

namespace lockstep::detail {
namespace {

/// Pair k joins vertex k mod n to the one 1 + k / n places further round a circle. The first half
/// of these ordered pairs holds each unordered pair once.
struct Pairs {
  explicit Pairs(const Parameters& parameters)
      : vertices(parameters.vertices()),
        ordered(parameters.flag("directed")),
        count(vertices * (vertices - 1) / (ordered ? 1 : 2)) {}

  void emit(std::uint64_t pair, EdgeOutput& output) const {
    const std::uint64_t source = pair % vertices;
    const std::uint64_t target = source + 1 + pair / vertices;
    output(source, target < vertices ? target : target - vertices);
  }

  std::uint64_t vertices;
  bool ordered;
  std::uint64_t count;
};

/// A pseudorandom permutation of 0 .. size-1 that needs no table: a Feistel network on the next
/// power of two, applied until the value is in range.
class Permutation {
 public:
  Permutation(std::uint64_t size, RandomStream random) : size_(size) {
    // Halves of only a few bits would mix poorly.
    const auto bits = static_cast<unsigned>(std::bit_width(std::max<std::uint64_t>(size, 255)));
    low_bits_ = bits / 2;
    low_mask_ = (std::uint64_t{1} << low_bits_) - 1;
    high_mask_ = (std::uint64_t{1} << (bits - low_bits_)) - 1;
    for (std::uint64_t& key : keys_) key = random.bits();
  }

  std::uint64_t operator()(std::uint64_t value) const {
    do {
      std::uint64_t low = value & low_mask_;
      std::uint64_t high = value >> low_bits_;
      for (std::size_t round = 0; round < keys_.size(); round += 2) {
        high = (high + scramble(low, keys_[round])) & high_mask_;
        low = (low + scramble(high, keys_[round + 1])) & low_mask_;
      }
      value = high << low_bits_ | low;
    } while (value >= size_);
    return value;
  }

 private:
  static std::uint64_t scramble(std::uint64_t half, std::uint64_t key) {
    return mix(half ^ key, half + std::rotl(key, 32)) >> 24;
  }

  std::uint64_t size_;
  unsigned low_bits_;
  std::uint64_t low_mask_;
  std::uint64_t high_mask_;
  std::array<std::uint64_t, 6> keys_{};
};

/// ln(1 - p), also where 1 - p would round away most of p.
double log_of_complement(double p) { return p < 1e-6 ? -p - p * p / 2 : portable_log(1 - p); }

}  // namespace

// The edges are the first m pairs in a random order: distinct at any density, and each found alone.
Blueprint gnm_graph(const Parameters& parameters) {
  const Pairs pairs(parameters);
  const std::uint64_t edges = parameters.integer("m", 0, pairs.count);
  const Permutation order(pairs.count, RandomStream(parameters.seed(), "gnm"));
  const auto emit = [=](Share share, EdgeOutput& output) {
    const std::uint64_t end = share.end(edges);
    for (std::uint64_t edge = share.begin(edges); edge < end; ++edge)
      pairs.emit(order(edge), output);
  };
  return {pairs.vertices, static_cast<double>(edges), emit, pairs.ordered};
}

// Geometric skips from edge to edge (Batagelj and Brandes), in blocks with a stream each.
Blueprint gnp_graph(const Parameters& parameters) {
  const Pairs pairs(parameters);
  const double p = parameters.real("p", 0, 1);
  const std::uint64_t seed = parameters.seed();
  const auto emit = [=](Share share, EdgeOutput& output) {
    if (p == 0) return;
    constexpr double edges_per_block = 256;
    const auto block_size = static_cast<std::uint64_t>(std::min(edges_per_block / p, 0x1p52));
    const std::uint64_t blocks = (pairs.count + block_size - 1) / block_size;
    const double log_miss = p < 1 ? log_of_complement(p) : 0;
    for (std::uint64_t block = share.begin(blocks); block < share.end(blocks); ++block) {
      RandomStream random(seed, "gnp", block);
      const std::uint64_t end = std::min(pairs.count, (block + 1) * block_size);
      for (std::uint64_t pair = block * block_size; pair < end; ++pair) {
        const double skip = p < 1 ? std::floor(portable_log(1 - random.uniform()) / log_miss) : 0;
        if (skip >= static_cast<double>(end - pair)) break;
        pair += static_cast<std::uint64_t>(skip);
        pairs.emit(pair, output);
      }
    }
  };
  return {pairs.vertices, p * static_cast<double>(pairs.count), emit, pairs.ordered};
}

}  // namespace lockstep::detail
