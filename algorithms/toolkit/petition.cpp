#include "lockstep/algorithms/toolkit/petition.hpp"

#include <algorithm>

#include "lockstep/algorithms/toolkit/value_code.hpp"
#include "lockstep/sim/engine/observer.hpp"

namespace lockstep::detail {
namespace {

/// The numbers that a record has for each edge are a sum of these.
constexpr std::uint8_t with_weights = 1;
constexpr std::uint8_t with_costs = 2;

/// A result that format 1 stored has the replies themselves, so more than one blob, after its
/// remark.
bool has_replies_of_format_one(ByteReader after_remark) {
  after_remark.blob();
  return !after_remark.done();
}

}  // namespace

ClusterInput::ClusterInput(ByteReader reader)
    : directed(reader.plain<bool>()),
      numbers(reader.plain<std::uint8_t>()),
      parameters(reader.blob()),
      cluster(reader, directed, (numbers & with_weights) != 0, (numbers & with_costs) != 0) {}

Bytes cluster_result(const ClusterSolution& solution) {
  return ByteWriter().blob(solution.remark).blob(encode_values(solution.value_by_edge)).take();
}

Petition::Petition(const Node& node, const Neighbourhood& neighbourhood, const ClusterTask& task,
                   const Bundle& records) {
  const std::vector<ArrivedRecord> arrivals = records_by_member(records);
  ByteWriter input;
  input.reserve(records.blobs.view().size() + task.parameters.size() + 8);
  const std::uint8_t numbers =
      (node.weighted() ? with_weights : 0) | (neighbourhood.costs.empty() ? 0 : with_costs);
  input.plain(node.directed()).plain(numbers).blob(task.parameters);
  positions_.reserve(arrivals.size());
  for (const ArrivedRecord& arrival : arrivals) {
    input.blob(arrival.record);
    positions_.push_back(arrival.position);
  }
  input_ = input.take();
}

Bytes Petition::replies(ByteView result, Bytes& remark) const {
  if (!needs_job()) return ByteWriter().blob({}).take();
  ByteReader reader(result);
  remark = copy_of(reader.blob());
  ByteWriter in_id_order;
  if (!has_replies_of_format_one(reader)) {
    const ClusterInput given(input_);
    given.cluster.write_replies(decode_values(reader.blob(), given.cluster.inside.edge_count()),
                                in_id_order);
    reader = ByteReader(in_id_order);
  }
  ByteWriter replies;
  replies.reserve(reader.rest().size());
  std::vector<ByteView> by_position(positions_.size());
  for (const std::uint32_t position : positions_) by_position[position] = reader.blob();
  for (const ByteView reply : by_position) replies.blob(reply);
  return replies.take();
}

std::vector<std::uint32_t> blank_values(const Neighbourhood& neighbourhood,
                                        const std::vector<bool>& same_cluster) {
  std::vector<std::uint32_t> values(neighbourhood.edges.size());
  std::ranges::transform(neighbourhood.edges, values.begin(), [&](const IncidentEdge& edge) {
    return same_cluster[raw(edge.port)] ? 0 : ClusterAnswer::between_clusters;
  });
  return values;
}

void fill_values(std::vector<std::uint32_t>& values, ByteView reply) {
  ByteReader reader(reply);
  for (std::uint32_t& value : values) {
    if (value != ClusterAnswer::between_clusters) value = reader.number<std::uint32_t>();
  }
}

void show_values(const Node& node, const Neighbourhood& neighbourhood, const ClusterTask& task,
                 std::span<const std::uint32_t> values) {
  if (task.shown_as.empty() || film_of(node) == nullptr) return;
  for (std::size_t edge = 0; edge < values.size(); ++edge) {
    const auto [port, arc] = neighbourhood.edges[edge];
    if (values[edge] != ClusterAnswer::between_clusters)
      node.show_edge(port, static_cast<double>(values[edge]) / task.unit, task.shown_as, arc);
  }
}

std::string layout_of_values(const ClusterTask& task) {
  std::string layout(scatter_layout);
  return task.unit == 1 ? layout : layout + '/' + std::to_string(task.unit);
}

}  // namespace lockstep::detail
