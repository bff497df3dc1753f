#include "lockstep/algorithms/toolkit/centre.hpp"

#include <fmt/format.h>

#include "lockstep/support/error.hpp"

namespace lockstep::detail {
namespace {

/// A reply is a list of values, each after what it is for. An edge is named by its other end.
enum class ValueFor : std::uint8_t { vertex, edge, incoming_arc };

toolkit::Answer<Bytes, Bytes> read_reply(const Node& node, const toolkit::Cluster& cluster,
                                         ByteView reply) {
  toolkit::Answer<Bytes, Bytes> answer;
  std::map<VertexId, Port> ports;
  for (ByteReader reader(reply); !reader.done();) {
    const auto subject = reader.plain<ValueFor>();
    if (subject == ValueFor::vertex) {
      answer.value = copy_of(reader.blob());
      continue;
    }
    if (ports.empty()) {
      for (const Port port : node.ports()) ports[cluster.neighbours[raw(port)]] = port;
    }
    const Port port = ports.at(reader.number<VertexId>());
    (subject == ValueFor::edge ? answer.edges : answer.incoming)[port] = copy_of(reader.blob());
  }
  return answer;
}

Bytes own_record(const Node& node, const toolkit::Cluster& cluster, ByteView value) {
  ByteWriter record;
  write_own_vertex(node, value, record);
  write_own_edges(node, cluster.neighbours, record);
  return record.take();
}

std::unique_ptr<toolkit::Region<Bytes>> region_of(const Node& node,
                                                  const std::map<VertexId, Bytes>& records) {
  if (records.empty()) return nullptr;
  auto region = std::make_unique<toolkit::Region<Bytes>>();
  for (const auto& [member, record] : records) {
    ByteReader reader(record);
    read_vertex(node, member, reader, *region);
    read_edges_of(node, member, reader, *region);
  }
  finish_region(*region);
  return region;
}

}  // namespace

Protocol<std::unique_ptr<toolkit::Region<Bytes>>> gather_region(Node& node,
                                                                toolkit::Cluster& cluster,
                                                                Bytes value) {
  value = own_record(node, cluster, value);
  co_return region_of(node, co_await gather_bytes(node, cluster, std::move(value)));
}

std::map<VertexId, Bytes> replies_to_members(const Node& node, const toolkit::Cluster& cluster,
                                             std::span<const WeightedEdge> edges,
                                             const toolkit::Solution<Bytes, Bytes>& solution) {
  std::vector<VertexId> members = cluster.way_back.value().members;
  std::ranges::sort(members);
  std::map<VertexId, ByteWriter> writers;
  for (const auto& [member, value] : solution.vertices)
    writers[member].plain(ValueFor::vertex).blob(value);
  for (const auto& [edge, value] : solution.edges) {
    const auto [source, target] = edge;
    const bool is_reversed = !node.directed() && source > target;
    if (!std::ranges::binary_search(edges, is_reversed ? Edge{target, source} : edge, {},
                                    &WeightedEdge::ends)) {
      throw ModelViolation(
          fmt::format("there is a value for the IDs ({}, {}), which are no edge of the cluster",
                      source, target));
    }
    if (is_reversed && solution.edges.contains({target, source})) {
      if (solution.edges.at({target, source}) == value) continue;
      throw ModelViolation(
          fmt::format("the edge between the IDs {} and {} has a different value in each order",
                      target, source));
    }
    if (std::ranges::binary_search(members, source))
      writers[source].plain(ValueFor::edge).number(target).blob(value);
    if (std::ranges::binary_search(members, target)) {
      const ValueFor subject = node.directed() ? ValueFor::incoming_arc : ValueFor::edge;
      writers[target].plain(subject).number(source).blob(value);
    }
  }
  std::map<VertexId, Bytes> replies;
  for (auto& [member, writer] : writers) replies.emplace_hint(replies.end(), member, writer.take());
  return replies;
}

Protocol<toolkit::Answer<Bytes, Bytes>> scatter_replies(Node& node, const toolkit::Cluster& cluster,
                                                        std::map<VertexId, Bytes> replies) {
  const std::optional<Bytes> own = co_await scatter_bytes(node, cluster, std::move(replies));
  co_return read_reply(node, cluster, own ? ByteView(*own) : ByteView());
}

}  // namespace lockstep::detail
