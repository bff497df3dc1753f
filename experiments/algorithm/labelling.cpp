#include "lockstep/experiments/algorithm/labelling.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "lockstep/experiments/settings/general_settings.hpp"
#include "lockstep/support/portable_math.hpp"
#include "lockstep/support/random.hpp"

namespace lockstep::experiments::detail {
namespace {

/// Collective: the same edges between other numbers.
Shard renumbered(const Shard& graph, const std::vector<VertexId>& numbers, Partition partition) {
  EdgePile edges;
  for (const LocalIndex vertex : graph.vertices()) {
    const auto add = [&](const WeightedEdge& edge, Port = {}) {
      add_to(edges, {numbers[edge.source], numbers[edge.target], edge.weight});
    };
    // In a cone, an edge's source may be missing.
    graph.partition().is_whole() ? graph.for_each_edge_from(vertex, add)
                                 : graph.for_each_edge_at(vertex, add);
  }
  return {graph.ranks(), graph.shape(), std::move(partition), std::move(edges)};
}

/// Whole powers exactly; at least `base`, and at most what 64 bits hold.
std::uint64_t capped_power(std::uint64_t base, double exponent) {
  constexpr auto most = ~std::uint64_t{0};
  const double fraction = exponent - std::floor(exponent);
  const double last_factor = portable_exp(fraction * portable_log(static_cast<double>(base)));
  std::uint64_t power = 1;
  for (auto left = static_cast<unsigned>(exponent); left > 0; --left) {
    if (power > most / base) return most;
    power *= base;
  }
  if (fraction == 0) return power;
  const double product = static_cast<double>(power) * last_factor;
  return product >= 0x1p64 ? most : std::max(base, static_cast<std::uint64_t>(product));
}

}  // namespace

std::vector<VertexId> vertices_in_id_order(std::string_view ids, std::uint64_t seed,
                                           VertexId count) {
  std::vector<VertexId> vertices(ids == "random" || ids == "reversed" ? count : 0);
  std::iota(vertices.rbegin(), vertices.rend(), 0U);
  if (ids == "random") RandomStream(seed, "ids").shuffle(vertices);
  return vertices;
}

std::vector<VertexId> ids_by_vertex(const std::vector<VertexId>& vertices_by_id) {
  std::vector<VertexId> ids(vertices_by_id.size());
  for (VertexId id = 0; id < ids.size(); ++id) ids[vertices_by_id[id]] = id;
  return ids;
}

Labelling::Labelling(const Shard& original, const Settings& settings)
    : original_(&original), seed_(settings.whole("seed")) {
  vertices_ = vertices_in_id_order(settings.text("ids"), seed_, original.shape().vertices);
  if (!vertices_.empty()) renumber();
  if (const std::string& ports = settings.text("ports"); ports != "sorted") {
    arrange_ports(ports);
  }
  // It will shrink in place.
  if (!relabelled_ && !original.partition().is_whole()) relabelled_ = original;
}

void Labelling::renumber() {
  const VertexId count = original_->shape().vertices;
  ids_ = ids_by_vertex(vertices_);
  std::vector<int> owners(count);
  for (VertexId id = 0; id < count; ++id) owners[id] = original_->partition().owner(vertices_[id]);
  const int ranks = original_->ranks().size();
  Partition partition = ranks == 1 ? original_->partition() : Partition::from_owners(owners, ranks);
  if (!partition.is_whole()) {
    std::vector<VertexId> owned;
    for (const VertexId vertex : original_->ids()) owned.push_back(ids_[vertex]);
    std::ranges::sort(owned);
    partition = Partition::of_some(count, std::move(owned));
  }
  relabelled_ = renumbered(*original_, ids_, std::move(partition));
}

void Labelling::shrink_to(std::span<const LocalIndex> kept) {
  relabelled_ = graph().restricted_to(kept);
  std::vector<LocalIndex> places;
  for (const VertexId id : graph().ids()) places.push_back(original_->index_of(vertex_of(id)));
  std::ranges::sort(places);
  shrunk_original_ = original_->restricted_to(places);
  original_ = &*shrunk_original_;
}

void Labelling::arrange_ports(std::string_view order) {
  Shard& shard = relabelled_ ? *relabelled_ : relabelled_.emplace(*original_);
  shard.arrange_ports([&](LocalIndex place, std::vector<Port>& ports) {
    const VertexId vertex = vertex_of(shard.id(place));
    if (order == "random") return RandomStream(seed_, "ports", vertex).shuffle(ports);
    // The difference wraps round, which puts later names first.
    std::ranges::sort(ports, {}, [&](Port port) {
      return vertex_of(shard.neighbours(place)[raw(port)]) - vertex;
    });
  });
}

// Sorted draws with repeats become distinct when each is raised by its place.
std::vector<std::uint64_t> Labelling::draw_identifiers(double exponent) const {
  const VertexId count = original_->shape().vertices;
  const std::uint64_t spare = capped_power(std::max(count, 1U), exponent) - count;
  RandomStream random(seed_, "identifiers");
  std::vector<std::uint64_t> draws(count);
  for (std::uint64_t& draw : draws) draw = random.below(spare + 1);
  std::ranges::sort(draws);
  std::vector<std::uint64_t> identifiers;
  identifiers.reserve(graph().local_count());
  for (const VertexId id : graph().ids()) identifiers.push_back(draws[id] + id);
  return identifiers;
}

void Labelling::restore(VertexColumn& column, const std::vector<std::uint32_t>& sources) const {
  const auto reorder = [&](auto& cells) {
    if (cells.empty()) return;
    auto before = std::exchange(cells, {});
    for (const std::uint32_t source : sources) cells.push_back(std::move(before.at(source)));
  };
  reorder(column.values);
  reorder(column.reals);
  reorder(column.texts);
  if (column.kind != VertexColumn::Kind::vertex || ids_.empty()) return;
  for (auto& value : column.values) {
    if (value && *value >= 0 && *value < std::ssize(vertices_)) value = vertices_[*value];
  }
}

void Labelling::restore_vertex_column(VertexColumn& column) const {
  if (ids_.empty()) return;
  std::vector<std::uint32_t> sources;
  for (const LocalIndex vertex : original_->vertices()) sources.push_back(raw(place_of(vertex)));
  restore(column, sources);
}

void Labelling::restore_edge_column(VertexColumn& column) const {
  if (!relabelled_) return;
  std::vector<std::uint32_t> sources(original_->all_neighbours().size());
  for (const LocalIndex vertex : original_->vertices()) {
    const auto sorted = original_->neighbours(vertex);
    std::uint32_t source = graph().first_port(place_of(vertex));
    for (const VertexId id : graph().neighbours(place_of(vertex))) {
      const auto port = std::ranges::lower_bound(sorted, vertex_of(id)) - sorted.begin();
      sources[original_->first_port(vertex) + port] = source++;
    }
  }
  restore(column, sources);
}

Shard Labelling::under_ids(const Shard& subgraph) const {
  return ids_.empty() ? subgraph : renumbered(subgraph, ids_, graph().partition());
}

Shard Labelling::restored(Shard subgraph) const {
  if (ids_.empty()) return subgraph;
  return renumbered(subgraph, vertices_, original_->partition());
}

}  // namespace lockstep::experiments::detail
