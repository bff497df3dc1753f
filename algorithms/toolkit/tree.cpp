#include "lockstep/algorithms/toolkit/tree.hpp"

#include <fmt/format.h>

#include "lockstep/support/error.hpp"

namespace lockstep::detail {

using toolkit::Cluster;

Protocol<std::map<VertexId, Bytes>> gather_bytes(Node& node, Cluster& cluster, Bytes value) {
  ClusterTree tree(cluster, {.max_radius = cluster.radius});
  value = ByteWriter().number(node.id()).raw(value).take();
  const Bundle records = co_await tree.gather(node, value);
  std::vector<VertexId> members(records.count);
  std::map<VertexId, Bytes> values;
  for (const auto& [member, position, record] : records_by_member(records)) {
    members[position] = member;
    ByteReader reader(record);
    reader.number();
    values.emplace_hint(values.end(), member, copy_of(reader.rest()));
  }
  cluster.way_back = {std::move(tree.routes), std::move(members)};
  co_return values;
}

Protocol<std::optional<Bytes>> scatter_bytes(Node& node, const Cluster& cluster,
                                             std::map<VertexId, Bytes> values) {
  if (!cluster.way_back)
    throw ModelViolation("scatter goes back along the way of a gather; call gather first");
  // A member that has no value gets an empty reply, and a value follows a byte.
  ByteWriter replies;
  for (const VertexId member : cluster.way_back->members) {
    const auto value = values.extract(member);
    replies.blob(value ? ByteWriter().plain(true).raw(value.mapped()) : ByteWriter());
  }
  if (!values.empty()) {
    throw ModelViolation(fmt::format(
        "there is a value for the ID {}, which is no member of a cluster with this centre",
        values.begin()->first));
  }
  ClusterTree tree(cluster, {.max_radius = cluster.radius});
  tree.routes = cluster.way_back->routes;
  const Bytes own = co_await tree.scatter(node, replies.take(), "... reply:blob");
  if (own.empty()) co_return std::nullopt;
  co_return copy_of(ByteView(own).subspan(1));
}

Protocol<Bytes> fold_bytes(Node& node, const Cluster& cluster, Bytes value, CombineBytes combine,
                           std::string_view layout) {
  ClusterTree tree(cluster, {.max_radius = cluster.radius});
  node.describe_messages(layout);
  std::optional<Bytes> total = co_await tree.fold(node, std::move(value), combine);
  co_return co_await tree.spread(node, std::move(total));
}

Protocol<Bytes> broadcast_bytes(Node& node, const Cluster& cluster, Bytes value,
                                std::string_view layout) {
  ClusterTree tree(cluster, {.max_radius = cluster.radius});
  std::optional<Bytes> at_centre;
  for (const Membership::Token& token : cluster.tokens) {
    if (!token.parent) at_centre = value;
    if (token.hops_left == 0) continue;
    if (cluster.children) {
      for (const Port child : *cluster.children) tree.routes.add_branch(token.hops_left, child);
      continue;
    }
    for (const Port port : node.ports()) {
      if (port != token.parent) tree.routes.add_branch(token.hops_left, port);
    }
  }
  node.describe_messages(layout);
  co_return co_await tree.spread(node, std::move(at_centre));
}

}  // namespace lockstep::detail
