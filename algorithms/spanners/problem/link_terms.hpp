// A spanner problem's links, where the simple graph does not show them all.
#pragma once

#include <optional>
#include <span>

#include "lockstep/algorithms/sequential/request/network.hpp"
#include "lockstep/algorithms/sequential/request/spanner_request.hpp"
#include "lockstep/experiments/input/links.hpp"
#include "lockstep/experiments/input/load_shard.hpp"
#include "lockstep/experiments/settings/settings.hpp"

namespace lockstep::detail {

using experiments::Links;

/// Whether these settings could make a link count beside a shorter one.
bool tells_links_apart(const Settings& settings);
bool counts_lengths(const Settings& settings);

/// Collective: with their costs, and those of `keep` as existing and chosen. Throws InputError on
/// one without a cost, on a row of `keep` that names none, and if it is open which rows are links.
Links all_links(const LoadedGraph& loaded, const Settings& settings);

/// The same, or none if the lightest link between each two vertices is all that a plain spanner
/// needs.
std::optional<Links> links_that_matter(const LoadedGraph& loaded, const Settings& settings);

struct LinkMatch {
  EdgeSet links;
  /// Rows that name no link. A row that only repeats another is not among them.
  std::vector<ListedEdge> strays{};
  /// For each row that does, the link that it names again.
  std::vector<EdgeIndex> repeated{};
  /// The ends of a row that may as well mean a link of another length, or of another cost.
  std::optional<Edge> length_in_doubt{};
  std::optional<Edge> cost_in_doubt{};
};

/// Gives each row a link of its own: of those that fit it, one that exists, or else the cheapest.
LinkMatch match_links(const Links& links, std::span<const ListedEdge> rows);

/// The same for a spanner's rows, whose lengths count only where links of several join their ends.
LinkMatch match_spanner_rows(const Links& links, std::vector<ListedEdge> rows);

/// Puts into `links` those of the unlisted pairs that `rows` name.
void list_pairs(Links& links, const PointSet& points, std::span<const ListedEdge> rows);

/// Of the chosen links that did not exist already.
double cost_of_chosen(const Links& links);

inline Network network_of(const Links& links, const SpannerRequest& request) {
  return {links.graph, request, links.costs, links.existing};
}

}  // namespace lockstep::detail
