#include "lockstep/algorithms/classic/output.hpp"

#include <fmt/format.h>
#include <algorithm>
#include <cctype>
#include <stdexcept>

#include "lockstep/experiments/algorithm/columns.hpp"
#include "lockstep/sim/shard/collect.hpp"

namespace lockstep::problems {
namespace {

/// Whether the text has a part of a word or of a number at this place, which may be outside it.
bool is_in_word(std::string_view text, std::size_t at) {
  const auto letter = [&](std::size_t place) {
    return static_cast<unsigned char>(place < text.size() ? text[place] : ' ');
  };
  if (letter(at) == '.')
    return std::isdigit(letter(at - 1)) != 0 && std::isdigit(letter(at + 1)) != 0;
  return std::isalnum(letter(at)) != 0 || letter(at) == '_' || letter(at) >= 0x80;
}

}  // namespace

Output::Output(const LoadedGraph& graph, const experiments::Result& result)
    : graph_(gather_graph(graph.shard)),
      names_(graph.names),
      attributes_(graph.attributes),
      settings_(result.settings),
      had_faults_(result.toll.has_value()) {
  using experiments::detail::read_cell;
  using experiments::detail::write_cell;
  const Shard& shard = graph.shard;
  using Sources = std::vector<std::pair<const VertexColumn*, VertexColumn*>>;
  const auto add = [](const std::vector<VertexColumn>& given, std::vector<VertexColumn>& own,
                      Sources& sources) {
    own.reserve(given.size());
    for (const VertexColumn& column : given) {
      own.push_back({column.name, column.kind, {}, {}, {}, column.has_long_numbers});
      sources.emplace_back(&column, &own.back());
    }
  };
  Sources of_vertices;
  Sources of_edges;
  add(result.findings.columns, outputs_.of_vertices, of_vertices);
  add(result.told_of_vertices, told_.of_vertices, of_vertices);
  add(result.findings.edge_columns, outputs_.of_edges, of_edges);
  add(result.told_of_edges, told_.of_edges, of_edges);
  std::size_t cells = 0;
  stream_by_vertex(
      shard,
      [&](LocalIndex vertex, ByteWriter& writer) {
        const auto survives = [&](VertexId other) { return !result.has_crashed(other); };
        if (!survives(shard.id(vertex))) return;
        std::vector<VertexId> neighbours;
        std::ranges::copy_if(shard.neighbours(vertex), std::back_inserter(neighbours), survives);
        writer.sorted(neighbours);
        for (const auto& [given, own] : of_vertices) write_cell(*given, raw(vertex), writer);
        for (std::uint32_t port = 0; port < shard.degree(vertex); ++port) {
          if (!survives(shard.neighbours(vertex)[port])) continue;
          for (const auto& [given, own] : of_edges)
            write_cell(*given, shard.first_port(vertex) + port, writer);
        }
      },
      [&](VertexId vertex, ByteReader& reader) {
        if (result.has_crashed(vertex)) return;
        survivors_.push_back(vertex);
        const std::size_t degree = neighbours_.emplace_back(reader.sorted()).size();
        first_cells_.push_back(std::exchange(cells, cells + degree));
        for (const auto& [given, own] : of_vertices) read_cell(*own, reader);
        for (std::size_t port = 0; port < degree; ++port) {
          for (const auto& [given, own] : of_edges) read_cell(*own, reader);
        }
      });
  if (shard.ranks().is_root() && survivors_.size() != graph_.vertex_count()) renumber();
}

void Output::renumber() {
  std::vector<std::optional<VertexId>> numbers(graph_.vertex_count());
  for (VertexId number = 0; number < survivors_.size(); ++number)
    numbers[survivors_[number]] = number;
  for (std::vector<VertexId>& others : neighbours_) {
    for (VertexId& other : others) other = numbers[other].value();
  }
  for (auto* columns :
       {&outputs_.of_vertices, &outputs_.of_edges, &told_.of_vertices, &told_.of_edges}) {
    for (VertexColumn& column : *columns) {
      if (column.kind != VertexColumn::Kind::vertex) continue;
      for (auto& value : column.values) {
        if (value && *value >= 0 && *value < std::ssize(numbers)) value = numbers[*value];
      }
    }
  }
  std::vector<WeightedEdge> edges;
  for (const auto& [source, target, weight] : graph_.edges()) {
    if (numbers[source] && numbers[target])
      edges.push_back({*numbers[source], *numbers[target], weight});
  }
  graph_ = {{static_cast<VertexId>(survivors_.size()), graph_.directed(), graph_.weighted()},
            std::move(edges)};
}

std::string Output::name(VertexId vertex) const {
  const VertexId own = survivors_.at(vertex);
  return names_taken_.emplace(labelled_name(names_, attributes_, own), own).first->first;
}

std::string Output::plain_name(VertexId vertex) const {
  const VertexId own = survivors_.at(vertex);
  return names_taken_.emplace(names_.name(own), own).first->first;
}

std::vector<VertexId> Output::vertices_named_in(std::string witness) const {
  constexpr std::size_t most_letters = 2000;
  witness.resize(std::min(witness.size(), most_letters));
  std::vector<std::pair<std::string, VertexId>> candidates;
  for (const auto& [own, vertex] : names_taken_) {
    if (!own.empty() && witness.find(own) != std::string::npos)
      candidates.emplace_back(own, vertex);
  }
  // The longest go first and are struck out, so that "New York" does not name York.
  std::ranges::stable_sort(candidates, std::greater(),
                           [](const auto& candidate) { return candidate.first.size(); });
  std::vector<VertexId> named;
  for (const auto& [own, vertex] : candidates) {
    bool is_found = false;
    for (auto at = witness.find(own); at != std::string::npos; at = witness.find(own, at + 1)) {
      if (is_in_word(witness, at - 1) || is_in_word(witness, at + own.size())) continue;
      witness.replace(at, own.size(), own.size(), ' ');
      is_found = true;
    }
    if (is_found) named.push_back(vertex);
  }
  std::ranges::sort(named);
  return named;
}

bool Output::has(std::string_view output) const {
  return std::ranges::count(outputs_.of_vertices, output, &VertexColumn::name) +
             std::ranges::count(outputs_.of_edges, output, &VertexColumn::name) !=
         0;
}

std::size_t Output::index_of(VertexId vertex, std::optional<VertexId> neighbour) const {
  const std::vector<VertexId>& others = neighbours(vertex);
  if (!neighbour) return vertex;
  const auto found = std::ranges::lower_bound(others, *neighbour);
  if (found == others.end() || *found != *neighbour) {
    throw std::logic_error(
        fmt::format("the checker asks for the edge ({}, {}), which the graph lacks", name(vertex),
                    name(*neighbour)));
  }
  return first_cells_[vertex] + (found - others.begin());
}

VertexId Output::id(VertexId vertex) const {
  return static_cast<VertexId>(told_.of_vertices.at(0).values.at(vertex).value());
}

Port Output::port(VertexId vertex, VertexId neighbour) const {
  return static_cast<Port>(told_.of_edges.at(0).values[index_of(vertex, neighbour)].value());
}

std::string Output::input(std::string_view name, VertexId vertex,
                          std::optional<VertexId> neighbour) const {
  const std::size_t index = index_of(vertex, neighbour);
  const auto inputs = std::span(neighbour ? told_.of_edges : told_.of_vertices).subspan(1);
  const auto column = std::ranges::find(inputs, name, &VertexColumn::name);
  if (column == inputs.end()) {
    throw std::logic_error(fmt::format("the checker asks for the input '{}', which {} do not have",
                                       name, neighbour ? "edges" : "vertices"));
  }
  const auto as_text = [](const auto& cell) { return cell ? fmt::format("{}", *cell) : ""; };
  if (column->kind == VertexColumn::Kind::text) return as_text(column->texts[index]);
  return column->kind == VertexColumn::Kind::real ? as_text(column->reals[index])
                                                  : as_text(column->values[index]);
}

template <class Cells>
typename Cells::value_type Output::cell(Cells VertexColumn::*cells, std::string_view output,
                                        VertexId vertex, std::optional<VertexId> neighbour) const {
  const std::vector<VertexColumn>& columns = neighbour ? outputs_.of_edges : outputs_.of_vertices;
  const std::size_t index = index_of(vertex, neighbour);
  const auto column = std::ranges::find(columns, output, &VertexColumn::name);
  if (column == columns.end() || ((*column).*cells).empty()) {
    throw std::logic_error(
        fmt::format("the checker asks for '{}', but no output of {} has that name and type", output,
                    neighbour ? "edges" : "vertices"));
  }
  return ((*column).*cells)[index];
}

std::optional<std::int64_t> Output::number(std::string_view output, VertexId vertex,
                                           std::optional<VertexId> neighbour) const {
  return cell(&VertexColumn::values, output, vertex, neighbour);
}

std::optional<double> Output::real(std::string_view output, VertexId vertex,
                                   std::optional<VertexId> neighbour) const {
  return cell(&VertexColumn::reals, output, vertex, neighbour);
}

std::optional<std::string> Output::text(std::string_view output, VertexId vertex,
                                        std::optional<VertexId> neighbour) const {
  return cell(&VertexColumn::texts, output, vertex, neighbour);
}

}  // namespace lockstep::problems
