#include "lockstep/cli/record/tables.hpp"

#include <fmt/format.h>

#include <array>
#include <charconv>

#include "lockstep/cli/record/run_directory.hpp"
#include "lockstep/sim/io/csv.hpp"
#include "lockstep/sim/shard/collect.hpp"
#include "lockstep/sim/support/narrow.hpp"

namespace lockstep::detail {
namespace {

constexpr VertexId most_drawn_vertices = 5'500;
constexpr std::uint64_t most_drawn_edges = 100'000;

/// Builds one line, and reuses its memory for the next.
class Row {
 public:
  explicit Row(const VertexNames& names) : names_(names) {}

  Row& text(std::string_view value) {
    append_csv_field(line_, value);
    return blank();
  }
  Row& vertex(VertexId id) {
    name_.clear();
    names_.append_name(id, name_);
    return text(name_);
  }
  /// The shortest form that reads back exactly.
  template <class Number>
  Row& number(Number value) {
    std::array<char, 32> digits{};
    line_.append(digits.data(), std::to_chars(digits.begin(), digits.end(), value).ptr);
    return blank();
  }
  Row& blank() {
    line_ += ',';
    return *this;
  }
  void end(const TextSink& sink) {
    line_.back() = '\n';
    sink(line_);
    line_.clear();
  }

 private:
  const VertexNames& names_;
  std::string line_;
  std::string name_;
};

void write_rounds(const LoadedGraph& graph, const Statistics& run, const TextSink& sink) {
  sink("round,phase,messages,bytes,max_message_bytes,digest,senders\n");
  Row row(graph.names);
  for (const RoundStatistics& round : run.active_rounds) {
    row.number(round.round).text(round.phase).number(round.traffic.messages);
    row.number(round.traffic.bytes).number(round.traffic.max_message_bytes);
    row.text(hex_digest(round.digest)).number(round.senders).end(sink);
  }
}

/// Senders are given by their row in the order of names, from 0, as ranges such as "0-7 12".
void write_senders(const Outcome& outcome, const TextSink& sink) {
  sink("round,senders\n");
  for (std::size_t row = 0; row < outcome.senders_by_active_round.size(); ++row) {
    const std::vector<VertexId>& senders = outcome.senders_by_active_round[row];
    std::string line = fmt::format("{},", outcome.statistics.active_rounds[row].round);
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

void write_spanner(const LoadedGraph& graph, const Shard& spanner, const TextSink& sink) {
  spanner.ranks().on_root([&] { sink("source,target,weight\n"); });
  Row row(graph.names);
  stream_edges(spanner, [&](std::span<const WeightedEdge> edges) {
    for (const WeightedEdge& edge : edges) {
      row.vertex(edge.source).vertex(edge.target).number(edge.weight).end(sink);
    }
  });
}

void write_vertices(const LoadedGraph& graph, const std::vector<VertexColumn>& columns,
                    const TextSink& sink) {
  Row row(graph.names);
  graph.shard.ranks().on_root([&] {
    row.text("vertex");
    for (const VertexColumn& column : columns) row.text(column.name);
    row.end(sink);
  });
  stream_by_vertex(
      graph.shard,
      [&](LocalIndex vertex, ByteWriter& writer) {
        for (const VertexColumn& column : columns) {
          const auto& value = column.values.at(raw(vertex));
          writer.plain(value.has_value()).number(value.value_or(0));
        }
      },
      [&](VertexId vertex, ByteReader& reader) {
        row.vertex(vertex);
        for (const VertexColumn& column : columns) {
          const auto has_value = reader.plain<bool>();
          const auto value = reader.number<std::int64_t>();
          if (!has_value) {
            row.blank();
          } else if (column.kind == VertexColumn::Kind::vertex) {
            row.vertex(narrow<VertexId>(value));
          } else {
            row.number(value);
          }
        }
        row.end(sink);
      });
}

}  // namespace

std::vector<Table> tables_of(const LoadedGraph& graph, const Outcome& outcome) {
  const Communicator& ranks = graph.shard.ranks();
  std::vector<Table> tables;
  tables.push_back({run_file::rounds, [&](const TextSink& sink) {
                      ranks.on_root([&] { write_rounds(graph, outcome.statistics, sink); });
                    }});
  if (outcome.spanner) {
    tables.push_back({run_file::spanner, [&](const TextSink& sink) {
                        write_spanner(graph, outcome.spanner->edges, sink);
                      }});
  }
  if (!outcome.findings.columns.empty()) {
    tables.push_back({run_file::vertices, [&](const TextSink& sink) {
                        write_vertices(graph, outcome.findings.columns, sink);
                      }});
  }
  if (is_drawable(graph.shard)) {
    tables.push_back({run_file::senders, [&](const TextSink& sink) {
                        ranks.on_root([&] { write_senders(outcome, sink); });
                      }});
  }
  return tables;
}

bool is_drawable(const Shard& graph) {
  return graph.shape().vertices <= most_drawn_vertices && graph.edge_count() <= most_drawn_edges;
}

std::string hex_digest(std::uint64_t digest) { return fmt::format("{:016x}", digest); }

}  // namespace lockstep::detail
