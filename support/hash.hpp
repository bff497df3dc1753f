// Hashes for digests and content keys. Stored records depend on their exact values.
#pragma once

#include <compare>
#include <cstddef>
#include <cstdint>
#include <span>

namespace lockstep::detail {

__extension__ using Uint128 = unsigned __int128;

struct Hash128 {
  std::uint64_t low = 0;
  std::uint64_t high = 0;
  friend auto operator<=>(const Hash128&, const Hash128&) = default;
};

/// XXH3.
std::uint64_t hash64(std::span<const std::byte> bytes, std::uint64_t seed = 0);
Hash128 hash128(std::span<const std::byte> bytes, std::uint64_t seed = 0);

/// Hashes two words with one multiplication.
constexpr std::uint64_t mix(std::uint64_t first, std::uint64_t second) {
  const Uint128 product = Uint128{first ^ 0x9e3779b97f4a7c15} * (second ^ 0xd1b54a32d192ed03);
  return static_cast<std::uint64_t>(product) ^ static_cast<std::uint64_t>(product >> 64);
}

}  // namespace lockstep::detail
