#include "lockstep/algorithms/sequential/plan/lookout.hpp"

#include "lockstep/algorithms/sequential/certify/scope.hpp"

namespace lockstep::detail {
namespace {

constexpr std::size_t few_demands = 300;
/// A graph is dense if it has this many links for each of a design.
constexpr std::uint64_t dense_ratio = 4;
/// A link's demand is near its limit if it needs more than this share of the stretch beyond 1.
constexpr double comfortable_share_of_slack = 0.6;
/// A listed pair is if it needs more than this share of its limit.
constexpr double comfortable_share_of_limit = 0.93;

/// A demand that broke unseen may have to be served by its own link, which must then be allowed.
/// Where hops are counted, hardly any demand has room to spare.
bool must_watch_all(const Brief& brief, const EdgeSet& usual) {
  if (brief.demands.size() <= few_demands) return true;
  return !brief.terms.demands &&
         (brief.counts_hops || brief.hop_limit < brief.graph().vertex_count() ||
          edge_count(brief.barred) > 0 || usual.size() < dense_ratio * edge_count(usual));
}

}  // namespace

// One group could take several paths of a fan. Without a tolerance, rounding could mislead it.
std::optional<PairLengths> lengths_for_fans(const Brief& brief) {
  if (brief.terms.demands || !brief.terms.groups.empty() ||
      brief.network.request.search_tolerance == 0)
    return std::nullopt;
  return pair_lengths_of(brief.graph());
}

Lookout::Lookout(const Survey& survey, const EdgeSet& usual)
    : survey_(survey),
      brief_(survey.brief()),
      watches_all_(must_watch_all(brief_, usual)),
      is_watched_(brief_.demands.size(), watches_all_),
      pair_lengths_(watches_all_ ? std::nullopt : lengths_for_fans(brief_)) {}

double Lookout::comfortable_share() const {
  if (brief_.terms.demands) return comfortable_share_of_limit;
  return (1 + comfortable_share_of_slack * (survey_.stretch - 1)) / survey_.stretch;
}

void Lookout::begin_look() {
  SpannerRequest strict = brief_.network.request;
  strict.stretch = comfortable_share() * survey_.stretch;
  if (pair_lengths_) fans_.emplace(*pair_lengths_, strict);
}

void Lookout::look_at(DemandIndex demand, Draft& draft) {
  if (is_watched_[demand]) return;
  if (fans_ && fans_->settle(draft.links(), brief_.graph().edge(brief_.demands[demand].link)))
    return;
  RiskFinder& finder = draft.certifier().finder();
  finder.share = comfortable_share();
  is_watched_[demand] = !draft.certifier().certify(demand, PlanCertifier::hasty);
  finder.share = 1;
}

}  // namespace lockstep::detail
