// A file of blocks, each written as: size (8 bytes), content, XXH3 of the content (8 bytes).
// A crash can only spoil the last one.
#pragma once

#include <cstdint>
#include <optional>

#include "lockstep/support/file.hpp"
#include "lockstep/support/hash.hpp"

namespace lockstep::detail {

inline Bytes as_block(ByteView content) {
  return ByteWriter()
      .plain(std::uint64_t{content.size()})
      .raw(content)
      .plain(hash64(content))
      .take();
}

/// Reads the block at `offset` and moves past it. Nothing if it is cut short or altered.
inline std::optional<Bytes> read_block(const File& file, std::uint64_t& offset) {
  constexpr std::uint64_t word = sizeof(std::uint64_t);
  const auto word_at = [&](std::uint64_t position) {
    return ByteReader(file.read(position, word)).plain<std::uint64_t>();
  };
  try {
    Bytes content = file.read(offset + word, word_at(offset));
    if (word_at(offset + word + content.size()) != hash64(content)) return std::nullopt;
    offset += content.size() + 2 * word;
    return content;
  } catch (const DecodeError&) {
    return std::nullopt;
  }
}

}  // namespace lockstep::detail
