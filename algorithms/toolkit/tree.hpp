// Values of any type, up and down a cluster's tree. All nodes must make the same call in the same
// round, and each trip takes Cluster::radius rounds.
#pragma once

#include <algorithm>
#include <map>

#include "lockstep/algorithms/toolkit/cluster.hpp"
#include "lockstep/algorithms/toolkit/value_bytes.hpp"

namespace lockstep::detail {

Protocol<std::map<VertexId, Bytes>> gather_bytes(Node& node, toolkit::Cluster& cluster,
                                                 Bytes value);
Protocol<std::optional<Bytes>> scatter_bytes(Node& node, const toolkit::Cluster& cluster,
                                             std::map<VertexId, Bytes> values);
/// These two send the bare values, which have this `layout`.
Protocol<Bytes> fold_bytes(Node& node, const toolkit::Cluster& cluster, Bytes value,
                           CombineBytes combine, std::string_view layout);
Protocol<Bytes> broadcast_bytes(Node& node, const toolkit::Cluster& cluster, Bytes value,
                                std::string_view layout);

/// Without a layout, a history shows a short message as a whole number.
template <class Value>
constexpr std::string_view layout_of = std::is_same_v<Value, double> ? "value:real" : "";

}  // namespace lockstep::detail

namespace lockstep::toolkit {

/// One trip. A centre gets its members' values by ID, and any other node gets none.
template <class Value>
Protocol<std::map<VertexId, Value>> gather(Node& node, Cluster& cluster, const Value& value) {
  return detail::converted(detail::gather_bytes(node, cluster, to_bytes(value)),
                           each_from_bytes<Value, VertexId>);
}

/// One trip, after a gather. A centre passes values for its members, and any other node passes
/// none. Each member gets its own, if there is one.
template <class Value>
Protocol<std::optional<Value>> scatter(Node& node, const Cluster& cluster,
                                       const std::map<VertexId, Value>& values) {
  return detail::converted(detail::scatter_bytes(node, cluster, each_to_bytes(values)),
                           optional_from_bytes<Value>);
}

/// One trip. Each node gets the value that its centre passed.
template <class Value>
Protocol<Value> tree_broadcast(Node& node, const Cluster& cluster, const Value& value) {
  return detail::converted(
      detail::broadcast_bytes(node, cluster, to_bytes(value), detail::layout_of<Value>),
      from_bytes<Value>);
}

/// Two trips. The members' values are joined two at a time on their way up, so that a message is a
/// single value, and every member gets the result.
template <class Value, class Combine>
Protocol<Value> tree_fold(Node& node, const Cluster& cluster, const Value& value, Combine combine) {
  const auto on_bytes = [combine](ByteView one, ByteView other) {
    return to_bytes<Value>(combine(from_bytes<Value>(one), from_bytes<Value>(other)));
  };
  return detail::converted(
      detail::fold_bytes(node, cluster, to_bytes(value), on_bytes, detail::layout_of<Value>),
      from_bytes<Value>);
}

template <class Value>
Protocol<Value> tree_sum(Node& node, const Cluster& cluster, const Value& value) {
  static_assert(!std::is_same_v<Value, bool>, "a sum of bools would be a bool; pass a number");
  return tree_fold(node, cluster, value, std::plus<Value>());
}

template <class Value>
Protocol<Value> tree_min(Node& node, const Cluster& cluster, const Value& value) {
  return tree_fold(node, cluster, value,
                   [](const Value& one, const Value& other) { return std::min(one, other); });
}

template <class Value>
Protocol<Value> tree_max(Node& node, const Cluster& cluster, const Value& value) {
  return tree_fold(node, cluster, value,
                   [](const Value& one, const Value& other) { return std::max(one, other); });
}

}  // namespace lockstep::toolkit
