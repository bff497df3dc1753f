// A node's side of a loop that a resumed run need not go through again. See checkpoints.hpp.
#pragma once

#include <cstdint>
#include <functional>
#include <memory>

#include "lockstep/sim/engine/node.hpp"
#include "lockstep/support/sendable.hpp"

namespace lockstep::detail {

/// Iterations of equal length, which begin now and leave nothing behind but what `save` writes.
struct Loop {
  std::uint32_t iterations = 0;
  Round rounds_each = 0;
  /// Writes what the iterations from `first` up to `end` have left. False if it cannot.
  std::function<bool(std::uint32_t first, std::uint32_t end, ByteWriter&)> save{};
  /// Is given all that `save` wrote, in order.
  std::function<void(ByteReader)> restore{};
};

struct LoopEntry {
  /// The iterations that have been restored. The node must idle until the next one begins.
  std::uint32_t skipped = 0;
  /// The loop lasts as long as this does.
  std::shared_ptr<void> hold{};
};

LoopEntry enter_loop(const Node& node, Loop loop);

/// The node has told the observer something that skipping its present loop would lose.
void forbid_skipping(const Node& node);

/// How an iteration's result is stored. A type that carries nothing is left out, since such
/// iterations must be there for some other effect.
template <class Result>
struct ResultCodec {
  static constexpr bool exists = is_sendable<Result>() && !std::is_empty_v<Result>;

  static bool save(const Result& result, ByteWriter& writer) {
    encode_value(result, writer);
    return true;
  }
  static Result load(ByteReader& reader) {
    Result result{};
    decode_value(result, reader);
    return result;
  }
};

}  // namespace lockstep::detail
