#include "lockstep/algorithms/spanners/problem/link_terms.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "lockstep/algorithms/spanners/problem/candidates.hpp"
#include "lockstep/algorithms/spanners/problem/request.hpp"
#include "lockstep/experiments/input/edge_files.hpp"
#include "lockstep/experiments/settings/general_settings.hpp"
#include "lockstep/graph/io/labels.hpp"
#include "lockstep/graph/io/points/places.hpp"
#include "lockstep/sim/shard/collect.hpp"
#include "lockstep/support/error.hpp"
#include "lockstep/support/exact_sum.hpp"

namespace lockstep::detail {
namespace {

class LinkReader {
 public:
  LinkReader(const LoadedGraph& loaded, const Settings& settings, const Graph& simple)
      : loaded_(loaded),
        settings_(settings),
        links_{loaded.attributes.with_parallel_links(simple)} {}

  Links read() {
    const Graph& graph = links_.graph;
    const Attributes& attributes = loaded_.attributes;
    const AttributeColumn* column = cost_column(loaded_, settings_);
    for (EdgeIndex link = 0; link < graph.edge_count(); ++link) {
      const auto row = links_.attribute_rows.emplace_back(attributes.link_row(graph, link));
      links_.costs.push_back(column == nullptr
                                 ? graph.edge(link).weight
                                 : experiments::detail::cost_in(*column, row).value_or(no_cost));
    }
    links_.existing = links_.chosen = EdgeSet(graph.edge_count());
    links_.has_unlisted_pairs = attributes.points.has_value();
    links_.count = attributes.points ? pairs_among(graph.vertex_count()) : graph.edge_count();
    if (adds_candidates(settings_)) add_candidates(loaded_, settings_, links_);
    if (const auto rows = edges_to_keep(loaded_, settings_)) mark_existing(*rows);
    for (EdgeIndex link = 0; link < graph.edge_count(); ++link) {
      if (links_.costs[link] != no_cost) continue;
      if (!links_.existing[link])
        throw InputError(fmt::format(edge_has_no_cost, text_of(graph.edge(link).ends())));
      links_.costs[link] = 0;
    }
    return std::move(links_);
  }

 private:
  /// Below every cost, as a link without one is likely to be one that exists.
  static constexpr double no_cost = -1;

  std::string text_of(Edge ends) const {
    return labelled_edge(loaded_.names, loaded_.attributes, ends);
  }

  void mark_existing(const std::vector<ListedEdge>& rows) {
    if (const auto& points = loaded_.attributes.points) list_pairs(links_, *points, rows);
    std::vector<WeightedEdge> own_routes;
    const LinkMatch first = match_links(links_, rows);
    for (const ListedEdge& stray : first.strays) own_routes.push_back(own_route(stray));
    if (is_straight() && request_from(settings_).has_edge_faults()) {
      for (const EdgeIndex link : first.repeated) own_routes.push_back(links_.graph.edge(link));
    }
    links_.add(own_routes);
    links_.count += own_routes.size();
    const LinkMatch match = match_links(links_, rows);
    const bool counts_cost = request_from(settings_).minimises_cost();
    if (match.length_in_doubt || (match.cost_in_doubt && counts_cost)) {
      throw InputError(fmt::format(
          "keep: several links join {}, and its row does not tell which exists; give it that "
          "link's {} as the graph has it, or take only the shortest with --set "
          "parallel_links=merge",
          text_of(match.length_in_doubt.value_or(match.cost_in_doubt.value_or(Edge()))),
          match.length_in_doubt ? "length" : "cost"));
    }
    for (EdgeIndex link = 0; link < links_.graph.edge_count(); ++link) {
      if (match.links[link]) links_.existing[link] = links_.chosen[link] = true;
    }
  }

  bool is_straight() const {
    return loaded_.attributes.weights_are_measured || settings_.text("lengths_from") != "none" ||
           adds_candidates(settings_);
  }

  /// Where the graph's lengths are straight lines, a link that exists may run beside one.
  WeightedEdge own_route(const ListedEdge& row) const {
    const auto [first, end] = links_.graph.edges_between(row.ends.source, row.ends.target);
    if (first == end) throw InputError(fmt::format(kept_edge_is_absent, text_of(row.ends)));
    const double length = row.length.value();
    const double in_graph = links_.graph.edge(first).weight;
    if (is_straight() && length >= least_share_of_straight * in_graph)
      return {row.ends.source, row.ends.target, length};
    throw InputError(fmt::format(
        "keep: the edge {} has the length {}, but {} {}; correct it, or leave out keep's lengths "
        "to take the graph's",
        text_of(row.ends), length, is_straight() ? "the straight line is" : "the graph gives it",
        in_graph));
  }

  const LoadedGraph& loaded_;
  const Settings& settings_;
  Links links_;
};

/// Whether some link can do what the lightest beside it cannot.
bool any_parallel_link_counts(const Links& links, const SpannerRequest& request) {
  const auto price = [&](EdgeIndex link) {
    return links.existing[link] ? -1 : request.minimises_cost() ? links.costs[link] : 1;
  };
  for (EdgeIndex link = 1, lightest = 0; link < links.graph.edge_count(); ++link) {
    if (links.graph.edge(link).ends() != links.graph.edge(lightest).ends()) {
      lightest = link;
    } else if (request.has_edge_faults() || links.existing[link] || price(link) < price(lightest)) {
      return true;
    }
  }
  return false;
}

void refuse_doubtful_links(const LoadedGraph& loaded) {
  const std::optional<Edge>& ends = loaded.attributes.doubtful_links;
  if (!ends) return;
  throw InputError(fmt::format(
      "rows in both directions join {}, and it matters here whether they are one link or two; "
      "--set parallel_links=merge leaves one link between two vertices, and --set "
      "parallel_links=keep takes every row for a link",
      labelled_edge(loaded.names, loaded.attributes, *ends)));
}

}  // namespace

bool tells_links_apart(const Settings& settings) {
  const SpannerRequest request = request_from(settings);
  return request.has_edge_faults() || !settings.text_or_empty("keep").empty() ||
         !settings.text("cost_key").empty() || !settings.text_or_empty("risk_groups").empty() ||
         adds_candidates(settings);
}

bool counts_lengths(const Settings& settings) {
  return !request_from(settings).weights_are_costs();
}

Links all_links(const LoadedGraph& loaded, const Settings& settings) {
  const Graph simple = gather_graph(loaded.shard);
  Links links;
  loaded.shard.ranks().on_root([&] {
    links = LinkReader(loaded, settings, simple).read();
    if (any_parallel_link_counts(links, request_from(settings))) refuse_doubtful_links(loaded);
  });
  return links;
}

std::optional<Links> links_that_matter(const LoadedGraph& loaded, const Settings& settings) {
  if (is_plan(settings) || adds_candidates(settings)) return all_links(loaded, settings);
  const Communicator& ranks = loaded.shard.ranks();
  bool may_matter = false;
  ranks.on_root([&] {
    const auto kept = edges_to_keep(loaded, settings).value_or(std::vector<ListedEdge>());
    may_matter =
        loaded.attributes.points || !loaded.attributes.parallel_links.empty() ||
        std::ranges::any_of(kept, [](const auto& row) { return row.length.has_value(); }) ||
        std::ranges::adjacent_find(kept) != kept.end();
  });
  if (ranks.max(may_matter) == 0) return std::nullopt;
  Links links = all_links(loaded, settings);
  if (ranks.max(links.has_unlisted_pairs ||
                any_parallel_link_counts(links, request_from(settings))) == 0)
    return std::nullopt;
  return links;
}

LinkMatch match_links(const Links& links, std::span<const ListedEdge> rows) {
  const Graph& graph = links.graph;
  LinkMatch match{EdgeSet(graph.edge_count())};
  const auto fitting = [&](const ListedEdge& row) {
    std::vector<EdgeIndex> found;
    for (auto [link, end] = graph.edges_between(row.ends.source, row.ends.target); link < end;
         ++link) {
      if (!row.length || are_alike(*row.length, graph.edge(link).weight)) found.push_back(link);
    }
    const auto has_other_cost = [&](EdgeIndex link) { return row.cost != links.costs[link]; };
    if (!std::ranges::all_of(found, has_other_cost)) std::erase_if(found, has_other_cost);
    return found;
  };
  std::vector<std::pair<const ListedEdge*, EdgeIndex>> picks;
  for (const ListedEdge& row : rows) {
    const std::vector<EdgeIndex> found = fitting(row);
    if (found.empty()) {
      match.strays.push_back(row);
      continue;
    }
    const EdgeIndex pick = std::ranges::min(found, {}, [&](EdgeIndex link) {
      return std::tuple<bool, bool, double>(match.links[link], !links.existing[link],
                                            links.costs[link]);
    });
    if (match.links[pick]) match.repeated.push_back(pick);
    match.links[pick] = true;
    if (found.size() > 1 && !links.existing[pick]) picks.emplace_back(&row, pick);
  }
  for (const auto& [row, pick] : picks) {
    for (const EdgeIndex other : fitting(*row)) {
      if (match.links[other]) continue;
      if (!are_alike(graph.edge(other).weight, graph.edge(pick).weight))
        match.length_in_doubt = row->ends;
      if (links.costs[other] != links.costs[pick]) match.cost_in_doubt = row->ends;
    }
  }
  return match;
}

LinkMatch match_spanner_rows(const Links& links, std::vector<ListedEdge> rows) {
  const Graph& graph = links.graph;
  for (ListedEdge& row : rows) {
    const auto [first, end] = graph.edges_between(row.ends.source, row.ends.target);
    if (first == end || graph.edge(first).weight == graph.edge(end - 1).weight) row.length.reset();
  }
  return match_links(links, rows);
}

void list_pairs(Links& links, const PointSet& points, std::span<const ListedEdge> rows) {
  const PairLengths lengths = pair_lengths_of(points);
  std::vector<WeightedEdge> pairs;
  for (const ListedEdge& row : rows) {
    const auto [source, target] = std::minmax(row.ends.source, row.ends.target);
    const auto [first, end] = links.graph.edges_between(source, target);
    if (first == end) pairs.push_back({source, target, lengths.between(source, target)});
  }
  std::ranges::sort(pairs);
  pairs.erase(std::unique(pairs.begin(), pairs.end()), pairs.end());
  links.add(pairs);
}

double cost_of_chosen(const Links& links) {
  ExactSum total;
  for (EdgeIndex link = 0; link < links.graph.edge_count(); ++link) {
    if (links.chosen[link] && !links.existing[link]) total.add(links.costs[link]);
  }
  return total.value();
}

}  // namespace lockstep::detail
