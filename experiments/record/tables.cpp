#include "lockstep/experiments/record/tables.hpp"

#include <fmt/format.h>

#include "lockstep/experiments/algorithm/columns.hpp"
#include "lockstep/experiments/record/csv_line.hpp"
#include "lockstep/experiments/record/file_names.hpp"
#include "lockstep/graph/io/writers/writers.hpp"
#include "lockstep/sim/shard/collect.hpp"

namespace lockstep::experiments::detail {
namespace {

constexpr VertexId most_drawn_vertices = 5'500;
constexpr std::uint64_t most_drawn_edges = 100'000;
constexpr std::uint64_t most_filmed_edges = 25'000;

void write_rounds(const LoadedGraph& graph, const Statistics& run, const TextSink& sink) {
  sink("round,phase,messages,bytes,max_message_bytes,digest,senders\n");
  CsvLine row(graph.names);
  for (const RoundStatistics& round : run.active_rounds) {
    row.number(round.round).text(round.phase).number(round.traffic.messages);
    row.number(round.traffic.bytes).number(round.traffic.max_message_bytes);
    row.text(hex_digest(round.digest)).number(round.senders).end(sink);
  }
}

void write_crashes(const LoadedGraph& graph, const faults::Toll& toll, const TextSink& sink) {
  sink("vertex,round\n");
  CsvLine row(graph.names);
  for (const faults::Crash& crash : toll.crashed)
    row.vertex(crash.vertex).number(crash.round).end(sink);
}

/// Senders are given by their row in the order of names, from 0, as ranges such as "0-7 12".
void write_senders(const Result& result, const TextSink& sink) {
  sink("round,senders\n");
  for (std::size_t row = 0; row < result.senders_by_active_round.size(); ++row) {
    const std::vector<VertexId>& senders = result.senders_by_active_round[row];
    std::string line = fmt::format("{},", result.statistics.active_rounds[row].round);
    for (std::size_t first = 0, last = 0; first < senders.size(); first = ++last) {
      while (last + 1 < senders.size() && senders[last + 1] == senders[last] + 1) ++last;
      line += std::to_string(senders[first]);
      if (last != first) line += fmt::format("-{}", senders[last]);
      line += ' ';
    }
    line.back() = '\n';
    sink(line);
  }
}

void write_subgraph(const LoadedGraph& graph, const Result& result, const TextSink& sink) {
  const Communicator& ranks = graph.shard.ranks();
  // Without this column, the arcs would be read back as edges.
  const bool says_directed =
      graph.shard.shape().directed && !result.settings.old_rules().omits_directed_column;
  ranks.on_root(
      [&] { sink(says_directed ? "source,target,weight,directed\n" : "source,target,weight\n"); });
  CsvLine row(graph.names);
  const auto write = [&](std::span<const WeightedEdge> edges) {
    for (const WeightedEdge& edge : edges) {
      row.vertex(edge.source).vertex(edge.target).number(edge.weight);
      (says_directed ? row.text("true") : row).end(sink);
    }
  };
  if (!result.links) return stream_edges(result.subgraph.value(), write);
  const Graph chosen = result.links->chosen_graph();
  ranks.on_root([&] { write(chosen.edges()); });
}

enum class RowFor : std::uint8_t { vertex, port };

void write_outputs(const LoadedGraph& graph, std::span<const VertexColumn> columns, RowFor each,
                   const TextSink& sink) {
  const Shard& shard = graph.shard;
  CsvLine row(graph.names);
  shard.ranks().on_root([&] {
    row.text("vertex");
    if (each == RowFor::port) row.text("neighbour");
    for (const VertexColumn& column : columns) row.text(column.name);
    row.end(sink);
  });
  stream_by_vertex(
      shard,
      [&](LocalIndex vertex, ByteWriter& writer) {
        const auto write_cells = [&](std::size_t index) {
          for (const VertexColumn& column : columns) write_cell(column, index, writer);
        };
        if (each == RowFor::vertex) return write_cells(raw(vertex));
        writer.number(shard.degree(vertex));
        std::size_t position = shard.first_port(vertex);
        for (const VertexId neighbour : shard.neighbours(vertex)) {
          writer.number(neighbour);
          write_cells(position++);
        }
      },
      [&](VertexId vertex, ByteReader& reader) {
        for (std::uint64_t left = each == RowFor::port ? reader.number() : 1; left > 0; --left) {
          row.vertex(vertex);
          if (each == RowFor::port) row.vertex(reader.number<VertexId>());
          for (const VertexColumn& column : columns) row.cell(column.kind, reader);
          row.end(sink);
        }
      });
}

}  // namespace

std::vector<Table> tables_of(const LoadedGraph& graph, const Result& result,
                             const Problem* problem) {
  const Communicator& ranks = graph.shard.ranks();
  std::vector<Table> tables;
  const auto add = [&](std::string_view name, std::function<void(const TextSink&)> write) {
    tables.push_back({std::string(name), std::move(write)});
  };
  const auto add_outputs = [&](std::string_view name, std::span<const VertexColumn> columns,
                               RowFor each) {
    if (columns.empty()) return;
    add(name, [&graph, columns, each](const TextSink& sink) {
      write_outputs(graph, columns, each, sink);
    });
  };
  add(run_file::rounds, [&](const TextSink& sink) {
    ranks.on_root([&] { write_rounds(graph, result.statistics, sink); });
  });
  if (result.subgraph) tables.push_back(subgraph_table(subgraph_file_of(problem), graph, result));
  add_outputs(run_file::vertices, result.findings.columns, RowFor::vertex);
  add_outputs(run_file::edges, result.findings.edge_columns, RowFor::port);
  if (result.decided && result.decided->mean < static_cast<double>(result.decided->max))
    add_outputs(run_file::decided, {&result.decided->rounds, 1}, RowFor::vertex);
  if (result.toll && !result.toll->crashed.empty()) {
    add(run_file::crashed, [&](const TextSink& sink) {
      ranks.on_root([&] { write_crashes(graph, *result.toll, sink); });
    });
  }
  if (is_drawable(graph.shard)) {
    add(run_file::senders,
        [&](const TextSink& sink) { ranks.on_root([&] { write_senders(result, sink); }); });
  }
  return tables;
}

Table subgraph_table(std::string file_name, const LoadedGraph& graph, const Result& result) {
  return {std::move(file_name), [&](const TextSink& sink) { write_subgraph(graph, result, sink); }};
}

std::vector<VertexLines> lines_of_vertex(const VertexNames& names, const Result& result,
                                         const Problem* problem, VertexId vertex) {
  std::vector<VertexLines> tables;
  const TextSink sink = [&](std::string_view line) { tables.back().text += line; };
  CsvLine row(names);
  const auto end_with_cells = [&](std::span<const VertexColumn> columns, std::size_t index) {
    for (const VertexColumn& column : columns) {
      ByteWriter cell;
      write_cell(column, index, cell);
      ByteReader reader(cell);
      row.cell(column.kind, reader);
    }
    row.end(sink);
  };
  const Shard& cone = result.cone.value();
  const LocalIndex place = cone.index_of(vertex);
  const auto add_row = [&](std::string_view name, std::span<const VertexColumn> columns) {
    tables.push_back({std::string(name), false, {}});
    row.vertex(vertex);
    end_with_cells(columns, raw(place));
  };
  if (!result.findings.columns.empty()) add_row(run_file::vertices, result.findings.columns);
  if (result.decided) add_row(run_file::decided, {&result.decided->rounds, 1});
  if (!result.findings.edge_columns.empty()) {
    tables.push_back({std::string(run_file::edges), false, {}});
    std::size_t position = cone.first_port(place);
    for (const VertexId neighbour : cone.neighbours(place)) {
      row.vertex(vertex).vertex(neighbour);
      end_with_cells(result.findings.edge_columns, position++);
    }
  }
  if (result.subgraph) {
    tables.push_back({subgraph_file_of(problem), true, {}});
    std::vector<WeightedEdge> edges;
    result.subgraph->for_each_edge_at(result.subgraph->index_of(vertex),
                                      [&](const WeightedEdge& edge) { edges.push_back(edge); });
    const Graph star(cone.shape(), std::move(edges));
    for (const WeightedEdge& edge : star.edges())
      row.vertex(edge.source).vertex(edge.target).number(edge.weight).end(sink);
  }
  return tables;
}

Table attributed_subgraph(const Context& context, const LoadedGraph& graph, const Result& result,
                          const Problem* problem) {
  const std::string name = attributed_subgraph_file_of(problem);
  return {name, [&, name](const TextSink& sink) {
            const auto& links = result.links;
            const Graph whole =
                links ? links->chosen_graph() : gather_graph(result.subgraph.value());
            context.ranks.on_root([&] {
              const Attributes of_links =
                  links ? links->chosen_attributes(graph.attributes) : Attributes();
              lockstep::detail::GraphOutput output(name, sink, whole, graph.names,
                                                   links ? of_links : graph.attributes);
              lockstep::detail::write_graphml(output);
              for (const std::string& warning : output.commit()) context.warn(warning);
            });
          }};
}

bool is_drawable(const Shard& graph) {
  return graph.shape().vertices <= most_drawn_vertices && graph.edge_count() <= most_drawn_edges;
}

bool is_filmable(const Shard& graph) {
  return is_drawable(graph) && graph.edge_count() <= most_filmed_edges;
}

std::string hex_digest(std::uint64_t digest) { return fmt::format("{:016x}", digest); }

}  // namespace lockstep::experiments::detail
