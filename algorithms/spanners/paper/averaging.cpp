#include "lockstep/algorithms/spanners/paper/averaging.hpp"

#include <algorithm>

#include "lockstep/support/sorted_lists.hpp"

namespace lockstep {
namespace {

using Iterations = std::vector<std::uint32_t>;

/// Zero for no iterations.
Fraction mean(std::span<const ClusterAnswer> answers, std::size_t edge, const Iterations& over) {
  std::uint64_t sum = 0;
  for (const std::uint32_t iteration : over) sum += answers[iteration].values[edge];
  return over.empty() ? 0 : static_cast<Fraction>((sum + over.size() - 1) / over.size());
}

std::vector<Port> ports_in_id_order(const Neighbourhood& neighbourhood) {
  std::vector<Port> ports;
  for (const IncidentEdge& edge : neighbourhood.edges) {
    if (ports.empty() || ports.back() != edge.port) ports.push_back(edge.port);
  }
  return ports;
}

std::vector<VertexId> ids_in_order(const Neighbourhood& neighbourhood) {
  std::vector<VertexId> ids = neighbourhood.ids;
  std::erase(ids, faults::silent_neighbour);
  std::ranges::sort(ids);
  return ids;
}

std::vector<Fraction> largest_means(const Node& node, const Neighbourhood& neighbourhood,
                                    std::span<const ClusterAnswer> answers, const Iterations& own) {
  std::vector<Iterations> padded_in(node.degree());
  std::vector<std::vector<VertexId>> neighbours_of(node.degree());
  for (const Message message : node.inbox()) {
    ByteReader reader = message.reader();
    padded_in[raw(message.port())] = reader.sorted();
    neighbours_of[raw(message.port())] = reader.sorted();
  }
  const std::vector<Port> ports = ports_in_id_order(neighbourhood);
  const std::vector<VertexId> ids = ids_in_order(neighbourhood);
  std::vector<Fraction> values;
  for (const IncidentEdge& edge : neighbourhood.edges) {
    const std::size_t index = values.size();
    const Iterations& other_end = padded_in[raw(edge.port)];
    if (own.empty() || other_end.empty()) {
      values.push_back(whole_edge);
      continue;
    }
    Fraction value = std::max(mean(answers, index, own), mean(answers, index, other_end));
    detail::for_each_common(ids, neighbours_of[raw(edge.port)], [&](std::size_t common) {
      value = std::max(value, mean(answers, index, padded_in[raw(ports[common])]));
    });
    values.push_back(value);
  }
  return values;
}

}  // namespace

std::vector<Fraction> average_scaled(std::span<const ClusterAnswer> iterations, double scale) {
  std::vector<Fraction> values(iterations.front().values.size());
  for (std::size_t edge = 0; edge < values.size(); ++edge) {
    std::uint64_t sum = 0;
    for (const ClusterAnswer& answer : iterations) {
      if (answer.values[edge] != ClusterAnswer::between_clusters) sum += answer.values[edge];
    }
    values[edge] =
        round_up(scale * static_cast<double>(sum) / static_cast<double>(iterations.size()));
  }
  return values;
}

Protocol<std::vector<Fraction>> average_tightly(Node& node, const Neighbourhood& neighbourhood,
                                                std::span<const ClusterAnswer> iterations) {
  Iterations padded_in;
  for (std::uint32_t iteration = 0; iteration < iterations.size(); ++iteration) {
    if (iterations[iteration].padded) padded_in.push_back(iteration);
  }
  node.describe_messages("padded_in:numbers neighbours:vertices");
  node.broadcast(ByteWriter().sorted(padded_in).sorted(ids_in_order(neighbourhood)));
  co_await next_round(node);
  co_return largest_means(node, neighbourhood, iterations, padded_in);
}

}  // namespace lockstep
