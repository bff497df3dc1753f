#include "lockstep/algorithms/toolkit/cluster.hpp"

#include <fmt/format.h>

#include "lockstep/algorithms/toolkit/election.hpp"
#include "lockstep/sim/engine/kept_edges.hpp"
#include "lockstep/sim/engine/within.hpp"
#include "lockstep/support/error.hpp"

namespace lockstep::toolkit {
namespace {

/// One round, which fills in `neighbours` and `same_cluster`. Without `is_member` the node only
/// tells its ID.
Protocol<> meet_neighbours(Node& node, Cluster& cluster, bool is_member) {
  node.describe_messages("id:vertex my_centre:vertex");
  node.show_centre(is_member ? std::optional(cluster.centre) : std::nullopt);
  ByteWriter message;
  message.number(node.id());
  if (is_member) message.number(cluster.centre);
  node.broadcast(message);
  co_await next_round(node);
  cluster.neighbours.assign(node.degree(), faults::silent_neighbour);
  cluster.same_cluster.assign(node.degree(), false);
  for (const Message heard : node.inbox()) {
    ByteReader reader = heard.reader();
    cluster.neighbours[raw(heard.port())] = reader.number<VertexId>();
    cluster.same_cluster[raw(heard.port())] = !reader.done() && reader.number() == cluster.centre;
  }
}

Cluster cluster_of(detail::Election election) {
  return {election.as_cluster(), election.height, std::move(election.neighbours),
          std::move(election.children)};
}

}  // namespace

Clustering::Clustering(VertexId vertices, double p, std::optional<std::uint32_t> radius,
                       bool connected) {
  if (!(p >= 1e-6 && p < 1))
    throw InputError(fmt::format("a clustering's p must be from 0.000001 to below 1, not {}", p));
  stop_probability = p;
  max_radius = radius.value_or(padded(vertices, p, 0.01).max_radius);
  shifted = connected;
}

Protocol<Cluster> decompose(Node& node, Clustering clustering) {
  const auto flood = [&](Node& own) { return detail::flood_tokens(own, clustering); };
  Cluster cluster;
  cluster.radius = clustering.max_radius;
  cluster.tokens = co_await within(node, cluster.radius, flood);
  cluster.centre = detail::centre_of(cluster.tokens.front().precedence, clustering.scrambled);
  co_await meet_neighbours(node, cluster, true);
  co_return cluster;
}

Protocol<Cluster> elect_leader(Node& node) {
  std::optional<detail::Election> election =
      co_await detail::elect_leader(node, node.vertex_count());
  co_return cluster_of(std::move(election.value()));
}

Protocol<std::optional<Cluster>> elect_leader(Node& node, const std::set<Port>& ports,
                                              std::uint32_t height) {
  const Round rounds = 3 * Round{height} + 3;
  const Round end = node.round() + rounds;
  std::optional<detail::Election> election =
      co_await detail::elect_leader(node, height, rounds, &ports);
  co_await idle_until(node, end);
  Cluster cluster;
  if (election) {
    election->height = height;
    cluster = cluster_of(*election);
  }
  co_await meet_neighbours(node, cluster, election.has_value());
  if (!election) co_return std::nullopt;
  co_return cluster;
}

}  // namespace lockstep::toolkit
