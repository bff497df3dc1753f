#include <boost/graph/adjacency_list.hpp>
#include <iostream>
#include <lockstep/algorithms/interop/boost_graph.hpp>

struct Link {
  double length = 0;
};
using Network =
    boost::adjacency_list<boost::vecS, boost::vecS, boost::undirectedS, boost::no_property, Link>;

int main() try {
  // Thirty towns along a road, with a link between every two.
  Network network;
  for (int from = 0; from < 30; ++from) {
    for (int to = from + 1; to < 30; ++to) add_edge(from, to, Link{1.0 * (to - from)}, network);
  }

  const auto kept = lockstep::fault_tolerant_spanner(network, get(&Link::length, network),
                                                     {.stretch = 3, .faults = 1});

  std::cout << kept.size() << " of " << num_edges(network) << " links\n";
  for (const auto link : kept) {
    std::cout << source(link, network) << " - " << target(link, network) << '\n';
  }
} catch (const std::exception& error) {
  std::cerr << error.what() << '\n';
  return 1;
}
