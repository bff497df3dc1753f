#include "lockstep/algorithms/classic/local_check.hpp"

#include <fmt/format.h>
#include <algorithm>
#include <bit>
#include <stdexcept>
#include <unordered_map>

#include "lockstep/graph/io/labels.hpp"
#include "lockstep/support/hash.hpp"

namespace lockstep::detail {

namespace {

/// Collective: the labels of the neighbours that other ranks hold.
std::unordered_map<VertexId, std::int64_t> foreign_labels(const Shard& graph,
                                                          const std::vector<Label>& labels) {
  std::unordered_map<VertexId, std::int64_t> foreign;
  if (graph.ranks().size() == 1) return foreign;
  std::vector<ByteWriter> parts(graph.ranks().size());
  std::vector<std::optional<LocalIndex>> last_told(parts.size());
  for (const LocalIndex vertex : graph.vertices()) {
    const Label& label = labels[raw(vertex)];
    for (const VertexId neighbour : graph.neighbours(vertex)) {
      if (!label || graph.owns(neighbour)) continue;
      const int owner = graph.partition().owner(neighbour);
      if (std::exchange(last_told[owner], vertex) != vertex)
        parts[owner].number(graph.id(vertex)).plain(*label);
    }
  }
  for (const Bytes& part : graph.ranks().all_to_all(take_all(parts))) {
    for (ByteReader reader(part); !reader.done();) {
      const auto vertex = reader.number<VertexId>();
      foreign[vertex] = reader.plain<std::int64_t>();
    }
  }
  return foreign;
}

/// Collective. `own` is this rank's first vertex with a complaint, encoded, or empty.
experiments::Check first_complaint(const LoadedGraph& graph, Bytes own) {
  const Communicator& ranks = graph.shard.ranks();
  std::optional<VertexId> first;
  std::string reason;
  std::vector<VertexId> witness;
  for (const Bytes& part : ranks.gather(std::move(own))) {
    if (part.empty()) continue;
    ByteReader reader(part);
    const auto vertex = reader.number<VertexId>();
    const auto other = reader.number<VertexId>();
    if (first && *first < vertex) continue;
    first = vertex;
    const std::string text(reader.text());
    witness = {vertex};
    if (text.find("{1}") != std::string::npos) witness.push_back(other);
    reason = fmt::format(fmt::runtime(text), labelled_name(graph.names, graph.attributes, vertex),
                         labelled_name(graph.names, graph.attributes, other));
  }
  reason = ranks.broadcast_text(reason);
  if (reason.empty()) return {};
  return {.validity = experiments::Validity::invalid, .reason = reason, .witness = witness};
}

}  // namespace

std::vector<Label> labels_in(const experiments::Result& result, std::string_view output) {
  const std::vector<VertexColumn>& columns = result.findings.columns;
  const auto column = std::ranges::find(columns, output, &VertexColumn::name);
  if (column == columns.end()) {
    throw std::logic_error(fmt::format(
        "the checker needs an output '{}', which the algorithm did not report", output));
  }
  std::vector<Label> labels = column->values;
  for (const auto& real : column->reals) {
    // Adding zero makes -0 into 0.
    labels.push_back(real ? Label(std::bit_cast<std::int64_t>(*real + 0.0)) : std::nullopt);
  }
  for (const auto& text : column->texts) {
    labels.push_back(text ? Label(hash64(bytes_of(*text))) : std::nullopt);
  }
  return labels;
}

experiments::Check check_locally(
    const LoadedGraph& graph, const experiments::Result& result, const std::vector<Label>& labels,
    const std::function<std::optional<Complaint>(const Surroundings&)>& rule) {
  const Shard& shard = graph.shard;
  shard.ranks().agree([&] {
    if (labels.size() != shard.local_count())
      throw std::logic_error("an output does not have one value for each vertex");
  });
  const auto foreign = foreign_labels(shard, labels);
  const auto label_of = [&](VertexId vertex) -> Label {
    if (shard.owns(vertex)) return labels[raw(shard.index_of(vertex))];
    const auto found = foreign.find(vertex);
    return found == foreign.end() ? std::nullopt : Label(found->second);
  };
  std::vector<Label> around;
  for (const LocalIndex vertex : shard.vertices()) {
    if (result.has_crashed(shard.id(vertex))) continue;
    around.clear();
    for (const VertexId neighbour : shard.neighbours(vertex)) around.push_back(label_of(neighbour));
    if (const auto complaint = rule(
            {vertex, shard.id(vertex), labels[raw(vertex)], shard.neighbours(vertex), around})) {
      return first_complaint(graph, ByteWriter()
                                        .number(shard.id(vertex))
                                        .number(complaint->other)
                                        .text(complaint->text)
                                        .take());
    }
  }
  return first_complaint(graph, {});
}

}  // namespace lockstep::detail
