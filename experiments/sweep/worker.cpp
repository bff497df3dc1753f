#include "lockstep/experiments/sweep/worker.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "lockstep/experiments/algorithm/advice.hpp"
#include "lockstep/experiments/config/config.hpp"
#include "lockstep/experiments/config/format_version.hpp"
#include "lockstep/experiments/input/edge_files.hpp"
#include "lockstep/experiments/input/inputs.hpp"
#include "lockstep/experiments/record/given_inputs.hpp"
#include "lockstep/experiments/record/load.hpp"
#include "lockstep/experiments/settings/general_settings.hpp"
#include "lockstep/experiments/sweep/references.hpp"
#include "lockstep/graph/generators/generator.hpp"
#include "lockstep/sim/shard/collect.hpp"
#include "lockstep/support/error.hpp"
#include "lockstep/support/memory_limit.hpp"

namespace lockstep::experiments::detail {
namespace {

/// A graph file as the root read it, for a rank that may not see the file.
Bytes pack_graph_file(const Context& context, const GraphSource& source) {
  ByteWriter edges;
  const GraphHeader header =
      read_network(context.registry, source, [&](auto batch) { edges.raw(std::as_bytes(batch)); });
  remark_on_reading(context, header.columns, header.warnings);
  ByteWriter packed;
  packed.number(header.shape.vertices).number(header.shape.directed).number(header.shape.weighted);
  packed.text(header.names.serialize()).blob(lockstep::detail::image_of(header.final_id));
  packed.text(header.attributes.serialize());
  return packed.text(header.first_negative_weight).raw(edges).take();
}

void pack_edge_file(const NamedGraph& content, ByteWriter& packed) {
  packed.text(content.names.serialize()).text(content.attributes.serialize());
  packed.plain(content.graph.weighted()).blob(std::as_bytes(content.graph.edges()));
}

NamedGraph unpack_edge_file(ByteReader& reader) {
  NamedGraph content;
  content.names = VertexNames::deserialize(reader.text());
  content.attributes = Attributes::deserialize(reader.text());
  const GraphShape shape{content.names.size(), true, reader.plain<bool>()};
  content.graph =
      Graph::with_parallel_edges(shape, lockstep::detail::array_from<WeightedEdge>(reader.blob()));
  return content;
}

GraphHeader unpack_graph_file(ByteView packed, const EdgeSink& sink) {
  ByteReader reader(packed);
  GraphHeader header;
  header.shape = {reader.number<VertexId>(), reader.number() != 0, reader.number() != 0};
  header.names = VertexNames::deserialize(reader.text());
  header.final_id = lockstep::detail::array_from<VertexId>(reader.blob());
  header.attributes = Attributes::deserialize(reader.text());
  header.first_negative_weight = reader.text();
  sink(lockstep::detail::array_from<WeightedEdge>(reader.rest()));
  return header;
}

std::string advice_on_memory(const Settings& settings) {
  return memory_advice(settings) + "; in a sweep, ranks_per_run says how many ranks share a run";
}

}  // namespace

Bytes pack_files(const Context& context, const Settings& settings) {
  const GraphSource source = context.registry.source_for(settings);
  ByteWriter files;
  files.text(read_given_inputs(context.registry, settings));
  for (const SideFile& file :
       side_files_of(context.registry.problem_of(settings.text("algorithm")), settings)) {
    if (file.read_table != nullptr) {
      files.text(file.read_table(file, settings));
    } else {
      pack_edge_file(read_edge_file(file, settings), files);
    }
  }
  if (!is_generator(source.spec)) files.raw(pack_graph_file(context, source));
  return files.take();
}

Bytes pack_task(const Settings& settings, ByteView files) {
  ByteWriter head;
  head.text(settings.text("algorithm")).number(settings.stored_format.value_or(0));
  for (const auto& [spec, value] : settings.entries()) {
    if (value) head.text(spec.name).text(to_text(*value));
  }
  return ByteWriter().blob(head).raw(files).take();
}

Team::Team(const Communicator& world, int ranks_per_run) {
  const int teams = std::max(1, world.size() / ranks_per_run);
  for (int team = 0; team < teams; ++team) leaders.push_back(team * ranks_per_run);
  if (ranks_per_run == 1) return;
  const int own = std::min(world.rank() / ranks_per_run, teams - 1);
  ranks = world.split(own);
  failures = world.split(own);
}

std::optional<Bytes> Worker::perform(ByteView task, lockstep::detail::Progress* progress) {
  const Registry& registry = context_.registry;
  ByteReader files(task);
  const Bytes head = team_.ranks.broadcast(files.done() ? Bytes() : copy_of(files.blob()));
  if (head.empty()) return std::nullopt;
  ByteReader reader(head);
  Settings settings = registry.settings_for(reader.text());
  if (const auto format = static_cast<int>(reader.number()); format != 0)
    restore_old_settings(registry, format, settings);
  while (!reader.done()) {
    const std::string_view name = reader.text();
    settings.set(name, std::string(reader.text()));
  }
  if (settings.whole("threads") == 0) settings.set("threads", std::int64_t{cores_});

  Json result;
  try {
    const lockstep::detail::ScopedMemoryLimit limit(settings.whole("memory_limit"));
    result = summary_of(files, settings, progress);
  } catch (const lockstep::detail::OutOfMemory& error) {
    result = {{"error", fmt::format("{}; {}", error.what(), advice_on_memory(settings))}};
  } catch (const std::bad_alloc&) {
    result = {{"error", "out of memory; " + advice_on_memory(settings)}};
  } catch (const std::exception& error) {
    result = {{"error", error.what()}};
  }
  if (result.contains("error") && !team_.failures.all_failed()) {
    // The team's other ranks are waiting for this one, somewhere in the run.
    if (context_.on_warning) {
      context_.on_warning(
          fmt::format("a run of {} on {} failed on rank {} alone, which ends the sweep; starting "
                      "it again keeps "
                      "the finished runs: {}",
                      settings.text("algorithm"), settings.text("graph"), context_.ranks.rank(),
                      result["error"].get<std::string>()));
    }
    MpiSession::abort(3);
  }
  return copy_of(bytes_of(result.dump(-1, ' ', false, Json::error_handler_t::replace)));
}

Json Worker::summary_of(ByteReader& files, const Settings& settings,
                        lockstep::detail::Progress* progress) {
  const Registry& registry = context_.registry;
  const Communicator& ranks = team_.ranks;
  const lockstep::detail::Stopwatch clock;
  std::string_view table;
  std::vector<std::pair<SideFile, NamedGraph>> edge_files;
  decltype(LoadedGraph::side_tables) side_tables;
  ranks.on_root([&] {
    table = files.text();
    for (const SideFile& file :
         side_files_of(registry.problem_of(settings.text("algorithm")), settings)) {
      if (file.read_table != nullptr) {
        side_tables[file.setting] = files.text();
      } else {
        edge_files.emplace_back(file, unpack_edge_file(files));
      }
    }
  });
  const auto read = [&](const EdgeSink& sink) { return unpack_graph_file(files.rest(), sink); };
  const PartitionMethod method = partition_method(settings);
  LoadedGraph graph = ranks.max(!files.done()) != 0
                          ? load_shard(ranks, read, method)
                          : load_shard(ranks, graph_source(settings), method);
  graph.side_tables = std::move(side_tables);
  std::string inputs;
  ranks.on_root([&] {
    for (const auto& [file, content] : edge_files)
      graph.edge_sets[file.setting] = edges_in(graph, file, content, settings);
    inputs = gather_inputs(graph, settings, table);
  });
  const double load_s = clock.seconds();
  const Result result =
      registry.perform(graph, settings, {.progress = progress, .inputs = std::move(inputs)});
  const std::vector<std::string> warnings = run_warnings(graph.shard.shape(), result, registry);
  Json summary = summarise(graph, result, registry, load_s);
  summary["warnings"] = warnings;
  add_references(graph, settings, summary);
  return summary;
}

void Worker::add_references(const LoadedGraph& graph, const Settings& settings, Json& summary) {
  const Communicator& ranks = team_.ranks;
  for (const Reference& reference : named_references(context_.registry, settings, wanted_)) {
    std::string key = reference.name + summary["graph"].dump();
    for (const auto& [spec, value] : settings.entries()) {
      if (value && std::ranges::count(reference.settings, spec.name) != 0)
        key += ' ' + spec.name + to_text(*value);
    }
    const bool is_new = ranks.max(ranks.is_root() && !references_.contains(key)) != 0;
    const Graph whole = is_new ? gather_graph(graph.shard) : Graph();
    ranks.on_root([&] {
      if (graph.attributes.points)
        throw InputError(reference.name + " needs a list of the edges; set neighbours");
      if (is_new) references_.emplace(key, reference.compute(whole, settings, context_.registry));
      summary["references"][reference.name] = references_.at(key);
    });
  }
}

}  // namespace lockstep::experiments::detail
