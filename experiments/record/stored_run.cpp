#include "lockstep/experiments/record/stored_run.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <charconv>
#include <fstream>

#include "lockstep/experiments/config/config.hpp"
#include "lockstep/experiments/config/format_version.hpp"
#include "lockstep/experiments/record/file_names.hpp"
#include "lockstep/experiments/record/graph_record.hpp"
#include "lockstep/experiments/record/old_formats.hpp"
#include "lockstep/experiments/record/tables.hpp"
#include "lockstep/experiments/settings/general_settings.hpp"
#include "lockstep/graph/generators/generator.hpp"
#include "lockstep/graph/io/csv.hpp"
#include "lockstep/sim/shard/collect.hpp"
#include "lockstep/support/error.hpp"
#include "lockstep/support/hash.hpp"

namespace lockstep::experiments::detail {
namespace {

[[noreturn]] void throw_damaged(const std::filesystem::path& file, std::string_view why) {
  throw InputError(fmt::format("{} is damaged: {}", file.string(), why));
}

template <class Number, class... Base>
Number stored_number(const std::filesystem::path& file, std::string_view field, Base... base) {
  Number value{};
  const auto [end, error] = std::from_chars(field.begin(), field.end(), value, base...);
  if (error != std::errc() || end != field.end()) throw_damaged(file, "a number is malformed");
  return value;
}

VertexId stored_vertex(const std::filesystem::path& file, const VertexNames& names,
                       std::string_view field) {
  if (const auto found = names.find(lockstep::detail::without_formula_guard(field))) return *found;
  throw_damaged(file, "it has a vertex that the graph lacks");
}

std::filesystem::path unchanged_file(const Folder& folder, std::string_view name) {
  std::filesystem::path file = folder.path() / name;
  require_file(file);
  if (folder.lists(name) && !folder.is_unchanged(name))
    throw_damaged(file, "it was altered or cut short");
  return file;
}

std::string read_stored_text(const Folder& folder, std::string_view name) {
  std::ifstream in(unchanged_file(folder, name), std::ios::binary);
  skip_byte_order_mark(in);
  return {std::istreambuf_iterator<char>(in), {}};
}

void read_edges(const std::filesystem::path& file, const VertexNames& names,
                const std::function<void(const WeightedEdge&)>& visit) {
  read_rows(file, 3, [&](const Fields& fields) {
    visit({stored_vertex(file, names, fields[0]), stored_vertex(file, names, fields[1]),
           stored_number<double>(file, fields[2])});
  });
}

/// The digest of the messages, from rounds.csv, whose totals must be the summary's.
std::uint64_t digest_of_rounds(const std::filesystem::path& file, const Json& summary) {
  ByteWriter history;
  Traffic total;
  read_rows(file, 7, [&](const Fields& fields) {
    const auto whole = [&](std::size_t field, int base = 10) {
      return stored_number<std::uint64_t>(file, fields[field], base);
    };
    history.number(whole(0)).plain(whole(5, 16));
    total += {whole(2), whole(3), whole(4)};
  });
  if (total !=
      Traffic{summary.at("messages"), summary.at("bytes"), summary.at("max_message_bytes")}) {
    throw_damaged(file, "its totals are not those of the summary");
  }
  Round rounds = 0;
  for (const Json& phase : summary.at("phases")) rounds += phase.at("rounds").get<Round>();
  return lockstep::detail::hash64(history, rounds);
}

/// This holds for records without a manifest too, and for files from different runs.
void check_digests(const Folder& folder, const Json& summary, const Problem* problem) {
  using lockstep::detail::GraphDigest;
  const std::filesystem::path& directory = folder.path();
  GraphDigest of_graph;
  const GraphHeader header =
      lockstep::detail::read_graph_record(directory / run_file::graph, [&](auto edges) {
        for (const WeightedEdge& edge : edges) of_graph.add(edge);
      });
  if (summary.at("graph").at("digest") != hex_digest(of_graph.value(header.shape))) {
    throw_damaged(directory / run_file::graph, "it is not the graph of the summary");
  }

  std::filesystem::path last = directory / run_file::rounds;
  std::uint64_t digest = digest_of_rounds(last, summary);
  if (summary.at("digest") != hex_digest(digest) && problem != nullptr) {
    last = directory / problem->subgraph_file();
    GraphDigest of_subgraph;
    read_edges(last, header.names, [&](const WeightedEdge& edge) { of_subgraph.add(edge); });
    digest = lockstep::detail::mix(digest, of_subgraph.value(header.shape));
  }
  if (summary.at("digest") != hex_digest(digest)) {
    throw_damaged(last, "it does not give the summary's digest");
  }

  if (!folder.has(run_file::vertices)) return;
  std::uint64_t rows = 0;
  read_rows(directory / run_file::vertices, 0, [&](const Fields& /*fields*/) { ++rows; });
  if (rows != header.shape.vertices) {
    throw_damaged(directory / run_file::vertices, "it does not have a row for each vertex");
  }
}

}  // namespace

void require_file(const std::filesystem::path& file) {
  if (std::filesystem::exists(file)) return;
  throw InputError(fmt::format("the record is incomplete: {} is missing", file.string()));
}

Json read_stored_json(const std::filesystem::path& file) {
  // Copying or printing a value takes a stack frame for each level.
  constexpr int deepest_nesting = 100;
  const auto limit_depth = [&](int depth, Json::parse_event_t /*event*/, const Json& /*value*/) {
    if (depth > deepest_nesting) throw_damaged(file, "it is nested too deeply");
    return true;
  };
  return Json::parse(lockstep::detail::read_whole_file(file), limit_depth, false);
}

Json read_summary(const Folder& folder, const Registry& registry) {
  const std::filesystem::path file = folder.path() / run_file::summary;
  if (!folder.has(run_file::summary)) {
    if (!folder.holds(run_file::config)) {
      throw InputError(folder.path().string() + " is not a run directory");
    }
    throw InputError(
        fmt::format("the run in {0} is incomplete: it has no {1}; finish it with "
                    "`lockstep run --resume --out {0}`",
                    folder.path().string(), run_file::summary));
  }
  Json summary = read_stored_json(file);
  if (!summary.is_object() || !summary.contains("format_version")) {
    throw_damaged(file, "it is not a run's summary");
  }
  if (checked_format(summary["format_version"].dump(), file) == 1) {
    upgrade_format_one(summary, registry);
  }
  return summary;
}

Json read_checked_summary(const Folder& folder, const Registry& registry) {
  Json summary = read_summary(folder, registry);
  for (const std::string& name : folder.listed()) {
    // Nothing is read from these, and the last two go when an interrupted run is finished.
    if (name == run_file::report || name == run_file::jobs || name == run_file::checkpoints ||
        name.ends_with(run_file::interrupted_suffix))
      continue;
    unchanged_file(folder, name);
  }
  try {
    check_digests(folder, summary, problem_of(summary, registry));
  } catch (const Json::exception& error) {
    throw_damaged(folder.path() / run_file::summary, error.what());
  }
  return summary;
}

std::vector<std::string> read_rows(const std::filesystem::path& file, std::size_t least_fields,
                                   const std::function<void(const Fields&)>& visit) {
  require_file(file);
  std::ifstream in(file, std::ios::binary);
  skip_byte_order_mark(in);
  std::vector<std::string> header;
  for_each_row(in, file.string(), ',', [&](const Fields& fields, std::uint64_t line) {
    if (fields.size() < least_fields)
      throw_damaged(file, fmt::format("line {} is cut short", line));
    if (header.empty()) {
      header.assign(fields.begin(), fields.end());
    } else {
      visit(fields);
    }
  });
  return header;
}

NamedGraph read_stored_graph(const std::filesystem::path& directory) {
  std::vector<WeightedEdge> edges;
  GraphHeader header = lockstep::detail::read_graph_record(
      directory / run_file::graph,
      [&](auto batch) { edges.insert(edges.end(), batch.begin(), batch.end()); });
  return {Graph(header.shape, std::move(edges)),
          std::move(header.names),
          {},
          {},
          lockstep::detail::read_attributes_record(directory / run_file::attributes)};
}

std::string stored_graph_spec(const std::filesystem::path& directory, const Registry& registry) {
  const Config config = read_config({}, registry, directory / run_file::config);
  const GivenSetting* spec = config.find("graph");
  return spec != nullptr ? spec->values.front() : "";
}

Attributes generated_attributes_of(const std::filesystem::path& directory,
                                   const Registry& registry) {
  const std::string spec = stored_graph_spec(directory, registry);
  return is_generator(spec) ? Generator({spec}).attributes() : Attributes();
}

LoadedGraph load_stored_graph(const Communicator& ranks, const std::filesystem::path& directory,
                              PartitionMethod method) {
  LoadedGraph graph =
      lockstep::detail::load_graph_record(ranks, directory / run_file::graph, method);
  ranks.on_root([&] {
    graph.attributes = lockstep::detail::read_attributes_record(directory / run_file::attributes);
  });
  return graph;
}

std::optional<Graph> read_stored_subgraph(const Folder& folder, const Problem* problem,
                                          const NamedGraph& stored) {
  const std::string name = subgraph_file_of(problem);
  if (problem == nullptr || !folder.has(name)) return std::nullopt;
  std::vector<WeightedEdge> edges;
  read_edges(folder.path() / name, stored.names,
             [&](const WeightedEdge& edge) { edges.push_back(edge); });
  std::ranges::sort(edges);
  return Graph::with_parallel_edges(stored.graph.shape(), std::move(edges));
}

std::string read_stored_inputs(const Folder& folder, const Settings& settings) {
  if (settings.text("inputs").empty() && settings.text("input_table").empty()) return {};
  return read_stored_text(folder, run_file::inputs);
}

std::string edge_set_text(const std::vector<ListedEdge>& edges, const VertexNames& names) {
  std::string text = "source,target,length,cost";
  for (const auto& [ends, length, cost] : edges) {
    append_csv_field(text += '\n', names.name(ends.source));
    append_csv_field(text += ',', names.name(ends.target));
    for (const auto& number : {length, cost}) text += number ? fmt::format(",{}", *number) : ",";
  }
  return text + '\n';
}

std::vector<ListedEdge> read_stored_edge_set(const Folder& folder, const SideFile& file,
                                             const VertexNames& names) {
  const std::filesystem::path path = unchanged_file(folder, run_file::edge_set(file.setting));
  std::vector<ListedEdge> edges;
  read_rows(path, 2, [&](const Fields& fields) {
    const auto number = [&](std::size_t field) -> std::optional<double> {
      if (field >= fields.size() || fields[field].empty()) return std::nullopt;
      return stored_number<double>(path, fields[field]);
    };
    edges.push_back({{stored_vertex(path, names, fields[0]), stored_vertex(path, names, fields[1])},
                     number(2),
                     number(3)});
  });
  return edges;
}

std::string read_stored_side_table(const Folder& folder, const SideFile& file) {
  return read_stored_text(folder, run_file::side_table(file.setting));
}

void add_stored_side_files(LoadedGraph& graph, const Folder& folder,
                           const std::vector<SideFile>& files) {
  for (const SideFile& file : files) {
    if (file.read_table != nullptr) {
      graph.side_tables[file.setting] = read_stored_side_table(folder, file);
    } else {
      graph.edge_sets[file.setting] = read_stored_edge_set(folder, file, graph.names);
    }
  }
}

}  // namespace lockstep::experiments::detail
