#include "lockstep/cli/record/stored_run.hpp"

#include <algorithm>
#include <fstream>

#include "lockstep/cli/record/run_directory.hpp"
#include "lockstep/sim/io/csv.hpp"
#include "lockstep/sim/record/graph_record.hpp"
#include "lockstep/sim/support/error.hpp"

namespace lockstep::detail {

namespace fs = std::filesystem;

std::vector<std::string> read_rows(const fs::path& file, std::size_t least_fields,
                                   const std::function<void(const Fields&)>& visit) {
  std::ifstream in(file, std::ios::binary);
  if (!in) throw InputError("the record is incomplete: " + file.string() + " is missing");
  FieldSplitter splitter(',');
  std::vector<std::string> header;
  for (std::string record, line; std::getline(in, line);) {
    if (splitter.split(record += line) == FieldSplitter::Outcome::open_quote) {
      record += '\n';
      continue;
    }
    if (splitter.fields().size() < least_fields) throw InputError(file.string() + " is damaged");
    if (header.empty()) {
      header.assign(splitter.fields().begin(), splitter.fields().end());
    } else {
      visit(splitter.fields());
    }
    record.clear();
  }
  return header;
}

NamedGraph read_stored_graph(const fs::path& directory) {
  std::vector<WeightedEdge> edges;
  GraphHeader header = read_graph_record(directory / run_file::graph, [&](auto batch) {
    edges.insert(edges.end(), batch.begin(), batch.end());
  });
  return {Graph(header.shape, std::move(edges)), std::move(header.names), {}};
}

EdgeSet read_stored_spanner(const fs::path& directory, const NamedGraph& stored) {
  const fs::path file = directory / run_file::spanner;
  const Graph& graph = stored.graph;
  const VertexNames& names = stored.names;
  EdgeSet kept(graph.edge_count());
  const auto ends = [](const WeightedEdge& edge) { return Edge{edge.source, edge.target}; };
  read_rows(file, 3, [&](const Fields& fields) {
    const auto id = [&](std::string_view field) {
      return names.find(without_formula_guard(field)).value_or(names.size());
    };
    const Edge wanted{id(fields[0]), id(fields[1])};
    const auto found = std::ranges::lower_bound(graph.edges(), wanted, {}, ends);
    if (found == graph.edges().end() || ends(*found) != wanted) {
      throw InputError(file.string() + " is damaged: it has an edge that the graph lacks");
    }
    kept[found - graph.edges().begin()] = true;
  });
  return kept;
}

}  // namespace lockstep::detail
