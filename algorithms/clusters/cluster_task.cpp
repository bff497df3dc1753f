#include "lockstep/algorithms/clusters/cluster_task.hpp"

#include <algorithm>

#include "lockstep/algorithms/clusters/cluster_tree.hpp"

namespace lockstep {
namespace {

/// The numbers that a record has for each edge are a sum of these.
constexpr std::uint8_t with_weights = 1;
constexpr std::uint8_t with_costs = 2;

struct Arrival {
  VertexId member;
  std::size_t position;
  ByteView record;
};

std::vector<Arrival> in_id_order(const Bundle& records) {
  std::vector<Arrival> arrivals;
  for (ByteReader reader(records.blobs); !reader.done();) {
    const ByteView record = reader.blob();
    arrivals.push_back({ByteReader(record).number<VertexId>(), arrivals.size(), record});
  }
  std::ranges::sort(arrivals, {}, &Arrival::member);
  return arrivals;
}

Bytes job_input(const Node& node, const Neighbourhood& neighbourhood, const ClusterTask& task,
                const std::vector<Arrival>& arrivals) {
  ByteWriter input;
  const std::uint8_t numbers =
      (node.weighted() ? with_weights : 0) | (neighbourhood.costs.empty() ? 0 : with_costs);
  input.plain(node.directed()).plain(numbers).blob(task.parameters);
  for (const Arrival& arrival : arrivals) input.blob(arrival.record);
  return input.take();
}

void begin_step(const Node& node, const ClusterTask& task, std::string_view step) {
  node.begin_phase(task.phase.empty() ? step : task.phase);
}

/// The centre's work: replies in the order in which the records came.
Protocol<Bytes> answer_members(Node& node, const Neighbourhood& neighbourhood,
                               const ClusterTask& task, Bundle records, Bytes& remark) {
  // A lone member has no edge inside, and nothing to be told.
  if (records.count == 1) co_return ByteWriter().blob({}).take();
  const std::vector<Arrival> arrivals = in_id_order(records);
  Bytes input = job_input(node, neighbourhood, task, arrivals);
  records = Bundle();
  const Bytes result = co_await task.solve(node, *task.job, std::move(input));

  ByteReader reader(result);
  remark = copy_of(reader.blob());
  std::vector<ByteView> by_position(arrivals.size());
  for (const Arrival& arrival : arrivals) by_position[arrival.position] = reader.blob();
  ByteWriter replies;
  for (const ByteView reply : by_position) replies.blob(reply);
  co_return replies.take();
}

}  // namespace

bool some_answer_is(std::span<const ClusterAnswer> answers, std::size_t edge, std::uint32_t value) {
  return std::ranges::any_of(
      answers, [&](const ClusterAnswer& answer) { return answer.values[edge] == value; });
}

Protocol<ClusterAnswer> solve_in_clusters(Node& node, const Neighbourhood& neighbourhood,
                                          const ClusterTask& task,
                                          std::span<const std::uint8_t> marks) {
  begin_step(node, task, "decompose");
  const Membership membership = co_await decompose(node, task.decomposition);
  co_return co_await detail::solve_at_centre(node, neighbourhood, task, membership,
                                             task.decomposition.max_radius, marks);
}

Protocol<ClusterAnswer> detail::solve_at_centre(Node& node, const Neighbourhood& neighbourhood,
                                                const ClusterTask& task,
                                                const Membership& membership, std::uint32_t radius,
                                                std::span<const std::uint8_t> marks) {
  ClusterAnswer answer;
  ClusterTree tree(membership, {.max_radius = radius});

  begin_step(node, task, "gather");
  Bytes message = describe_member(node, neighbourhood, membership, marks);
  Bundle records = co_await tree.gather(node, message);
  message = Bytes();
  if (records.count > 0) {
    message = co_await answer_members(node, neighbourhood, task, std::move(records), answer.remark);
  }

  begin_step(node, task, "scatter");
  message = co_await tree.scatter(node, std::move(message));

  ByteReader reply(message);
  answer.values.reserve(neighbourhood.edges.size());
  for (const IncidentEdge& edge : neighbourhood.edges) {
    const bool inside = membership.same_cluster[raw(edge.port)];
    answer.values.push_back(inside ? reply.number<std::uint32_t>()
                                   : ClusterAnswer::between_clusters);
  }
  answer.centre = membership.centre;
  answer.padded = membership.padded();
  co_return answer;
}

namespace detail {

ClusterInput::ClusterInput(ByteReader reader)
    : directed(reader.plain<bool>()),
      numbers(reader.plain<std::uint8_t>()),
      parameters(reader.blob()),
      cluster(reader, directed, (numbers & with_weights) != 0, (numbers & with_costs) != 0) {}

Bytes run_cluster_solver(ClusterSolver solve, ByteView input, unsigned threads) {
  const ClusterInput given(input);
  return given.result_for(solve(given.cluster, given.parameters, threads));
}

Bytes ClusterInput::result_for(const ClusterSolution& solution) const {
  ByteWriter result;
  result.blob(solution.remark);
  cluster.write_replies(solution.value_by_edge, result);
  return result.take();
}

void write_request(const SpannerRequest& request, ByteWriter& writer) {
  writer.plain(request.stretch).number(request.faults).plain(request.fault_kind);
}

SpannerRequest read_request(ByteReader& reader) {
  return {reader.plain<double>(), reader.number<std::uint32_t>(), reader.plain<FaultKind>()};
}

}  // namespace detail
}  // namespace lockstep
