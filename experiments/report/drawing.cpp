#include "lockstep/experiments/report/drawing.hpp"

#include <algorithm>
#include <cmath>
#include <map>
#include <nlohmann/json.hpp>

#include "lockstep/experiments/record/file_names.hpp"
#include "lockstep/experiments/record/stored_run.hpp"
#include "lockstep/graph/io/coordinates.hpp"
#include "lockstep/graph/io/csv.hpp"
#include "lockstep/graph/io/labels.hpp"

namespace lockstep::experiments::detail {
namespace {

/// What the rounds may add to a page. It takes the first ones, as many as fit.
constexpr std::size_t most_sender_bytes = 250'000;
constexpr std::size_t most_message_bytes = 350'000;

class DrawingReader {
 public:
  DrawingReader(const std::filesystem::path& directory, const VertexNames& names)
      : directory_(directory), names_(names) {}

  /// [{name, values}], with null for no value.
  Json outputs() const {
    std::vector<std::vector<std::string>> rows;
    const auto header = read(run_file::vertices, [&](const Fields& fields) {
      rows.emplace_back(fields.begin(), fields.end());
    });
    Json outputs = Json::array();
    for (std::size_t column = 1; column < header.size(); ++column) {
      Json values = Json::array();
      for (const auto& row : rows)
        values.push_back(column < row.size() && !row[column].empty() ? Json(text_in(row[column]))
                                                                     : Json());
      outputs.push_back({{"name", text_in(header[column])}, {"values", std::move(values)}});
    }
    return outputs;
  }

  /// By vertex, from a table of vertices and rounds. Empty if there is none.
  Json rounds_by_vertex(std::string_view file) const {
    Json rounds = Json::array();
    read(file, [&](const Fields& fields) {
      if (fields.size() > 1) rounds[vertex(fields[0])] = whole_number(fields[1]);
    });
    return rounds;
  }

  /// [round, vertex, text] for each change.
  Json states() {
    Json states = Json::array();
    read(run_file::states, [&](const Fields& fields) {
      if (fields.size() > 1)
        states.push_back({whole_number(fields[0]), vertex(fields[1]),
                          number_of(fields.size() > 2 ? fields[2] : "")});
    });
    return states;
  }

  /// Where `sent` is set, it has from, to, bytes and text for each message; `to` is -1 for all
  /// neighbours. `lost` has from and to.
  Json rounds() {
    Json rounds = Json::array();
    std::size_t bytes = 0;
    read(run_file::senders, [&](const Fields& fields) {
      if (fields.size() < 2 || (bytes += fields[1].size() + 60) > most_sender_bytes) return;
      rounds.push_back({{"round", whole_number(fields[0])}, {"senders", fields[1]}});
    });
    std::map<std::uint64_t, Json*> by_round;
    read(run_file::rounds, [&](const Fields& fields) {
      if (by_round.size() == rounds.size() || fields.size() < 3) return;
      Json& round = rounds[by_round.size()];
      round.update({{"phase", fields[1]}, {"messages", whole_number(fields[2])}});
      by_round.emplace(whole_number(fields[0]), &round);
    });
    add_messages(by_round);
    return rounds;
  }

  /// What the numbers of texts stand for.
  const std::vector<std::string>& texts() const { return texts_; }

 private:
  static std::string text_in(std::string_view field) {
    return std::string(lockstep::detail::without_formula_guard(field));
  }
  VertexId vertex(std::string_view field) const { return names_.find(text_in(field)).value_or(0); }

  std::vector<std::string> read(std::string_view file,
                                const std::function<void(const Fields&)>& visit) const {
    return exists(directory_ / file) ? read_rows(directory_ / file, 0, visit)
                                     : std::vector<std::string>();
  }

  std::size_t number_of(std::string_view field) {
    const auto [entry, is_new] = numbers_.try_emplace(text_in(field), texts_.size());
    if (is_new) texts_.push_back(entry->first);
    return entry->second;
  }

  void add_messages(const std::map<std::uint64_t, Json*>& by_round) {
    constexpr std::size_t bytes_an_entry = 14;
    std::size_t bytes = 0;
    read(run_file::first_messages, [&](const Fields& fields) {
      const auto found = by_round.find(whole_number(fields.front()));
      if (found == by_round.end() || bytes > most_message_bytes || fields.size() < 4) return;
      Json& round = *found->second;
      if (fields[1] == "lost") {
        round["lost"].push_back({vertex(fields[2]), vertex(fields[3])});
        return;
      }
      const std::string_view text = fields.size() > 5 ? fields[5] : "";
      bytes += bytes_an_entry + (numbers_.contains(text_in(text)) ? 0 : text.size());
      if (bytes > most_message_bytes) return static_cast<void>(round.erase("sent"));
      round["sent"].push_back({vertex(fields[2]),
                               fields[1] == "broadcast" ? Json(-1) : Json(vertex(fields[3])),
                               whole_number(fields.size() > 4 ? fields[4] : ""), number_of(text)});
    });
  }

  const std::filesystem::path& directory_;
  const VertexNames& names_;
  std::map<std::string, std::size_t> numbers_;
  std::vector<std::string> texts_;
};

/// One flat list, as edges are most of a page. Each has the step from the last source to its own,
/// the step from that to its target, whether it is kept, and perhaps its weight.
Json packed_edges(const Graph& graph, const std::optional<EdgeSet>& subgraph, bool has_weights) {
  Json packed = Json::array();
  std::int64_t source = 0;
  for (EdgeIndex index = 0; index < graph.edge_count(); ++index) {
    const WeightedEdge& edge = graph.edge(index);
    packed.push_back(edge.source - std::exchange(source, edge.source));
    packed.push_back(edge.target - source);
    packed.push_back(subgraph && (*subgraph)[index] ? 1 : 0);
    if (has_weights) packed.push_back(edge.weight);
  }
  return packed;
}

/// The power of ten that makes a drawing at least 100,000 wide, beyond which digits only fill the
/// page. 0 where that is out of range.
double scale_for_drawing(const Coordinates& coordinates) {
  const auto first =
      std::ranges::find_if(coordinates.points, [](const auto& point) { return point.has_value(); });
  double extent = 0;
  for (const auto& point : coordinates.points) {
    if (point)
      extent =
          std::max({extent, std::abs(point->x - (*first)->x), std::abs(point->y - (*first)->y)});
  }
  double scale = 1;
  while (extent * scale < 1e5 && scale < 1e15) scale *= 10;
  return extent * scale < 1e5 ? 0 : scale;
}

/// Null without coordinates, as is the point of a vertex that has none.
Json places_of(const std::filesystem::path& directory, const NamedGraph& stored,
               const Registry& registry) {
  const Attributes generated = generated_attributes_of(directory, registry);
  const auto coordinates = vertex_coordinates(stored.graph.vertex_count(),
                                              generated.empty() ? stored.attributes : generated);
  if (!coordinates) return {};
  const double scale = scale_for_drawing(*coordinates);
  const auto rounded = [&](double value) {
    return scale == 0 ? value : std::round(value * scale) / scale;
  };
  Json points = Json::array();
  for (const auto& point : coordinates->points)
    points.push_back(point ? Json{rounded(point->x), rounded(point->y)} : Json());
  return {{"points", points}, {"geographic", coordinates->geographic}};
}

}  // namespace

std::uint64_t whole_number(std::string_view field) {
  return std::strtoull(std::string(field).c_str(), nullptr, 10);
}

Json drawing_of(const std::filesystem::path& directory, const NamedGraph& stored,
                const std::optional<EdgeSet>& subgraph, const Registry& registry) {
  const Graph& graph = stored.graph;
  Json names = Json::array();
  for (VertexId vertex = 0; vertex < graph.vertex_count(); ++vertex)
    names.push_back(labelled_name(stored.names, stored.attributes, vertex));
  const bool has_weights = subgraph && graph.weighted();
  DrawingReader reader(directory, stored.names);
  Json drawing = {{"names", std::move(names)},
                  {"labels", vertex_labels(stored.names, stored.attributes)},
                  {"packed_edges", packed_edges(graph, subgraph, has_weights)},
                  {"has_weights", has_weights},
                  {"has_subgraph", subgraph.has_value()},
                  {"places", places_of(directory, stored, registry)},
                  {"outputs", reader.outputs()},
                  {"decided", reader.rounds_by_vertex(run_file::decided)},
                  {"crashed", reader.rounds_by_vertex(run_file::crashed)},
                  {"states", reader.states()},
                  {"rounds", reader.rounds()}};
  drawing["texts"] = reader.texts();
  return drawing;
}

}  // namespace lockstep::experiments::detail
