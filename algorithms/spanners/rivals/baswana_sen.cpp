#include "lockstep/algorithms/spanners/rivals/baswana_sen.hpp"

#include <algorithm>
#include <map>

#include "lockstep/algorithms/builtin.hpp"
#include "lockstep/algorithms/spanners/problem/requirements.hpp"
#include "lockstep/algorithms/spanners/spanner_program.hpp"
#include "lockstep/support/portable_math.hpp"

namespace lockstep {
namespace {

double kth_root(double vertices, std::uint32_t k) {
  return portable_exp(portable_log(std::max(vertices, 1.0)) / k);
}

}  // namespace

void BaswanaSen::step(Node& node) {
  if (node.round() == 0) {
    start(node);
  } else {
    hear_neighbours(node);
    if (cluster_.lifetime < node.round()) leave_cluster(node);
  }
  if (open_.empty()) return node.halt();
  // Silence on a port tells the other end that the edge is closed.
  ByteWriter message;
  message.number(cluster_.centre).number(cluster_.lifetime);
  for (const OpenEdge& edge : open_) node.send(edge.port, message);
}

void BaswanaSen::start(const Node& node) {
  node.begin_phase("baswana-sen");
  node.describe_messages("centre:vertex lasts_until_level:number");
  const double survival = 1 / kth_root(node.vertex_count(), k_);
  cluster_.centre = node.id();
  for (RandomStream random = node.random("lifetime");
       cluster_.lifetime + 1 < k_ && node.degree() > 0 && random.chance(survival);) {
    ++cluster_.lifetime;
  }
  for (const Port port : node.ports()) open_.push_back({port, {}});
}

void BaswanaSen::hear_neighbours(const Node& node) {
  std::vector<OpenEdge> still_open;
  auto own = open_.begin();
  for (const Message message : node.inbox()) {
    while (own != open_.end() && own->port < message.port()) ++own;
    if (own == open_.end() || own->port != message.port()) continue;
    ByteReader reader = message.reader();
    const Cluster far{reader.number<VertexId>(), reader.number<std::uint32_t>()};
    if (far.centre != cluster_.centre) still_open.push_back({message.port(), far});
  }
  open_ = std::move(still_open);
}

void BaswanaSen::leave_cluster(const Node& node) {
  const auto length = [&](const OpenEdge& edge) { return node.weight(edge.port); };
  std::map<VertexId, OpenEdge> lightest;
  std::optional<OpenEdge> joining;
  for (const OpenEdge& edge : open_) {
    OpenEdge& best = lightest.try_emplace(edge.far_cluster.centre, edge).first->second;
    if (length(edge) < length(best)) best = edge;
    const bool survives = edge.far_cluster.lifetime >= node.round();
    if (survives && (!joining || length(edge) < length(*joining))) joining = edge;
  }
  const auto is_bought = [&](const OpenEdge& best) {
    return !joining || best.port == joining->port || length(best) < length(*joining);
  };
  for (const auto& [centre, best] : lightest) {
    if (is_bought(best)) kept.keep(best.port);
  }
  std::erase_if(
      open_, [&](const OpenEdge& edge) { return is_bought(lightest.at(edge.far_cluster.centre)); });
  if (joining) cluster_ = joining->far_cluster;
}

Algorithm detail::baswana_sen_algorithm() {
  const auto prepare = [](Experiment& experiment) {
    require_undirected(experiment, "baswana-sen");
    const std::uint32_t k = odd_stretch_levels(experiment);
    SpannerProgram program(BaswanaSen(k), k);
    program.size_bound = {[k](double n) { return k * n * kth_root(n, k); },
                          "Baswana and Sen, in expectation: k n^(1+1/k)"};
    return program;
  };
  return spanner_algorithm("baswana-sen", "the randomised spanner for weighted graphs", prepare);
}

}  // namespace lockstep
