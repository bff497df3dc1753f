// `bfs` beside Parallel BGL's on its distributed CSR graph. Run it under mpirun.
#include <fmt/format.h>

#include <boost/graph/use_mpi.hpp>
// The line above must come first.
#include <boost/graph/adjacency_list.hpp>
#include <boost/graph/breadth_first_search.hpp>
#include <boost/graph/distributed/compressed_sparse_row_graph.hpp>
#include <boost/graph/distributed/mpi_process_group.hpp>

#include "lockstep/algorithms/classic/bfs.hpp"
#include "lockstep/sim/shard/collect.hpp"
#include "timing.hpp"

namespace lockstep::bench {
namespace {

using boost::graph::distributed::mpi_process_group;
using PeerGraph =
    boost::compressed_sparse_row_graph<boost::directedS, boost::no_property, boost::no_property,
                                       boost::no_property,
                                       boost::distributedS<mpi_process_group, std::size_t>>;

void compare(const Communicator& ranks) {
  const Shard shard = load_shard(ranks, {"grid:rows=1000,cols=1000"}).shard;
  std::vector<Bfs> nodes;
  const double ours = best_of(5, [&] { return simulate(shard, Bfs{0}, nodes); });

  const Graph whole = replicate_graph(shard);
  std::vector<std::pair<std::size_t, std::size_t>> arcs;
  for (const WeightedEdge& edge : whole.edges()) {
    arcs.insert(arcs.end(), {{edge.source, edge.target}, {edge.target, edge.source}});
  }
  const PeerGraph graph(boost::edges_are_unsorted, arcs.begin(), arcs.end(), whole.vertex_count());
  std::vector<VertexId> distances;
  const double peer = best_of(5, [&] {
    distances.assign(num_vertices(graph), whole.vertex_count());
    if (ranks.is_root()) distances[0] = 0;
    auto distance =
        boost::make_iterator_property_map(distances.begin(), get(boost::vertex_index, graph));
    set_property_map_role(boost::vertex_distance, distance);
    return wall_seconds(ranks, [&] {
      boost::breadth_first_search(graph, vertex(0, graph),
                                  boost::visitor(boost::make_bfs_visitor(
                                      boost::record_distances(distance, boost::on_tree_edge()))));
    });
  });
  if (!std::ranges::equal(nodes, distances, {}, &Bfs::distance)) {
    throw std::logic_error("the engine and Parallel BGL disagree");
  }
  if (!ranks.is_root()) return;
  fmt::print(
      "| `bfs`, 1000x1000 grid, {} ranks | Parallel BGL on its CSR graph | {:.3f} s | {:.3f} s | "
      "{:.1f} times its time |\n",
      ranks.size(), ours, peer, ours / peer);
}

}  // namespace
}  // namespace lockstep::bench

int main() try {
  const lockstep::MpiSession session;
  lockstep::bench::compare(session.world());
} catch (const std::exception& error) {
  std::fputs(error.what(), stderr);
  return 1;
}
