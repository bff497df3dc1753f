// The toolkit moves bytes. These give its templates any type that can be a message. Those encode
// their values before a protocol starts, so a value need not outlive the call.
#pragma once

#include <map>
#include <optional>
#include <tuple>

#include "lockstep/sim/engine/protocol.hpp"
#include "lockstep/support/encoding.hpp"

namespace lockstep::detail {

/// The protocol, with `convert` applied to its result.
template <class Result, class Convert>
Protocol<std::invoke_result_t<Convert&, Result>> converted(Protocol<Result> protocol,
                                                           Convert convert) {
  Result result = co_await protocol;
  co_return std::invoke(convert, std::move(result));
}

}  // namespace lockstep::detail

namespace lockstep::toolkit {

/// The value of one who has none to give. It takes no bytes.
using Nothing = std::tuple<>;

template <class Value>
Bytes to_bytes(const Value& value) {
  if constexpr (std::is_same_v<Value, Bytes>) {
    return value;
  } else {
    ByteWriter writer;
    detail::encode_value(value, writer);
    return writer.take();
  }
}

/// Throws DecodeError unless the bytes are just one such value.
template <class Value>
Value from_bytes(ByteView bytes) {
  if constexpr (std::is_same_v<Value, Bytes>) {
    return copy_of(bytes);
  } else {
    Value value{};
    ByteReader reader(bytes);
    detail::decode_value(value, reader);
    if (!reader.done()) throw DecodeError();
    return value;
  }
}

template <class Value>
std::optional<Value> optional_from_bytes(const std::optional<Bytes>& bytes) {
  return bytes ? std::optional<Value>(from_bytes<Value>(*bytes)) : std::nullopt;
}

template <class Key, class Value>
std::map<Key, Bytes> each_to_bytes(const std::map<Key, Value>& values) {
  std::map<Key, Bytes> encoded;
  for (const auto& [key, value] : values) encoded.emplace_hint(encoded.end(), key, to_bytes(value));
  return encoded;
}

template <class Value, class Key>
std::map<Key, Value> each_from_bytes(const std::map<Key, Bytes>& encoded) {
  std::map<Key, Value> values;
  for (const auto& [key, bytes] : encoded)
    values.emplace_hint(values.end(), key, from_bytes<Value>(bytes));
  return values;
}

}  // namespace lockstep::toolkit
