#include "lockstep/experiments/sweep/worker.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "lockstep/experiments/algorithm/advice.hpp"
#include "lockstep/experiments/config/format_version.hpp"
#include "lockstep/experiments/input/edge_files.hpp"
#include "lockstep/experiments/input/inputs.hpp"
#include "lockstep/experiments/record/given_inputs.hpp"
#include "lockstep/experiments/record/load.hpp"
#include "lockstep/experiments/settings/general_settings.hpp"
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

}  // namespace

Bytes pack_files(const Context& context, const Settings& settings) {
  const GraphSource source = context.registry.source_for(settings);
  ByteWriter files;
  files.text(read_given_inputs(context.registry, settings));
  for (const EdgeFile& file :
       edge_files_of(context.registry.problem_of(settings.text("algorithm")), settings)) {
    pack_edge_file(read_edge_file(file, settings), files);
  }
  if (!is_generator(source.spec)) files.raw(pack_graph_file(context, source));
  return files.take();
}

Bytes pack_task(const Settings& settings, ByteView files) {
  ByteWriter task;
  task.text(settings.text("algorithm")).number(settings.stored_format.value_or(0));
  for (const auto& [spec, value] : settings.entries()) {
    if (value) task.text(spec.name).text(to_text(*value));
  }
  return task.text("").raw(files).take();
}

Bytes Worker::perform(ByteView task) {
  ByteReader reader(task);
  Settings settings = registry_.settings_for(reader.text());
  if (const auto format = static_cast<int>(reader.number()); format != 0)
    restore_old_settings(registry_, format, settings);
  for (std::string_view name = reader.text(); !name.empty(); name = reader.text()) {
    settings.set(name, std::string(reader.text()));
  }
  if (settings.whole("threads") == 0) settings.set("threads", std::int64_t{cores_});

  Json result;
  try {
    const lockstep::detail::ScopedMemoryLimit limit(settings.whole("memory_limit"));
    result = summary_of(reader, settings);
  } catch (const lockstep::detail::OutOfMemory& error) {
    result = {{"error", fmt::format("{}; {}", error.what(), memory_advice(settings))}};
  } catch (const std::exception& error) {
    result = {{"error", error.what()}};
  }
  return copy_of(bytes_of(to_json_text(result)));
}

Json Worker::summary_of(ByteReader& task, const Settings& settings) {
  const lockstep::detail::Stopwatch clock;
  const std::string_view table = task.text();
  std::vector<std::pair<EdgeFile, NamedGraph>> edge_files;
  for (const EdgeFile& file :
       edge_files_of(registry_.problem_of(settings.text("algorithm")), settings)) {
    edge_files.emplace_back(file, unpack_edge_file(task));
  }
  const auto read = [&](const EdgeSink& sink) { return unpack_graph_file(task.rest(), sink); };
  LoadedGraph graph = task.done() ? load_shard({}, graph_source(settings)) : load_shard({}, read);
  for (const auto& [file, content] : edge_files)
    graph.edge_sets[file.setting] = edges_in(graph, file, content, settings);
  const double load_s = clock.seconds();
  const Result result =
      registry_.perform(graph, settings, {.inputs = gather_inputs(graph, settings, table)});
  const std::vector<std::string> warnings = run_warnings(graph.shard.shape(), result, registry_);
  Json summary = summarise(graph, result, registry_, load_s);
  summary["warnings"] = warnings;
  add_references(graph, settings, summary);
  return summary;
}

void Worker::add_references(const LoadedGraph& graph, const Settings& settings, Json& summary) {
  const Problem* problem = registry_.problem_of(settings.text("algorithm"));
  if (problem == nullptr) return;
  for (const Reference& reference : problem->references()) {
    if (std::ranges::count(wanted_, reference.name) == 0) continue;
    if (graph.attributes.points)
      throw InputError(reference.name + " needs a list of the edges; set neighbours");
    std::string key = reference.name + summary["graph"].dump();
    for (const auto& [spec, value] : settings.entries()) {
      if (value && std::ranges::count(reference.settings, spec.name) != 0)
        key += ' ' + to_text(*value);
    }
    if (!references_.contains(key)) {
      references_.emplace(key, reference.compute(gather_graph(graph.shard), settings));
    }
    summary["references"][reference.name] = references_.at(key);
  }
}

}  // namespace lockstep::experiments::detail
