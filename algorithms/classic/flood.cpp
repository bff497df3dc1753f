// Flooding: a node passes the news on once, to the neighbours that it has not heard it from.
#include "lockstep/algorithms/builtin.hpp"
#include "lockstep/algorithms/classic/checkers.hpp"
#include "lockstep/experiments/algorithm/experiment.hpp"

namespace lockstep::detail {
namespace {

struct Flood {
  VertexId source = 0;
  std::optional<Round> reached_in{};

  void step(Node& node) {
    if (node.id() != source && node.inbox().empty()) {
      // Silence proves nothing until the longest possible path has had its time.
      const Round longest_path = node.vertex_count() - 1;
      return node.round() < longest_path ? node.sleep_until(longest_path) : node.halt();
    }
    reached_in = node.round();
    std::vector<bool> has_it(node.degree());
    for (const Message message : node.inbox()) has_it[raw(message.port())] = true;
    node.describe_messages("news_from:vertex");
    for (const Port port : node.ports()) {
      if (!has_it[raw(port)] && node.has(port, Arc::out))
        node.send(port, ByteWriter().number(source));
    }
    node.halt();
  }
};

void run_flood(Experiment& experiment) {
  const Settings& settings = experiment.settings();
  const VertexId source = settings.has("source") ? experiment.vertex_named(settings.text("source"))
                                                 : experiment.first_vertex();
  if (experiment.shape().vertices != 0) experiment.spare(source);
  const std::vector<Flood> nodes = experiment.simulation().run(Flood{source});

  std::uint64_t survivors = 0;
  std::uint64_t reached = 0;
  Round last = 0;
  for (std::uint32_t place = 0; place < nodes.size(); ++place) {
    if (!experiment.has_finished(LocalIndex{place})) continue;
    ++survivors;
    reached += nodes[place].reached_in ? 1 : 0;
    last = std::max(last, nodes[place].reached_in.value_or(0));
  }
  const Communicator& ranks = experiment.ranks();
  survivors = ranks.sum(survivors);
  experiment.report_vertices("reached_in", nodes, &Flood::reached_in);
  experiment.report("share_reached",
                    static_cast<double>(ranks.sum(reached)) /
                        static_cast<double>(std::max<std::uint64_t>(survivors, 1)));
  experiment.report("rounds_to_reach", static_cast<double>(ranks.max(last)));
}

}  // namespace

Algorithm flood_algorithm() {
  return {
      .name = "flood",
      .summary = "news from one vertex to all, which shows what a network is worth under faults",
      .settings = {SettingSpec::text("source", std::nullopt,
                                     "its name; by default the first. It crashes only if named")},
      .run = run_flood,
      .problem = problems::bfs("reached_in")};
}

}  // namespace lockstep::detail
