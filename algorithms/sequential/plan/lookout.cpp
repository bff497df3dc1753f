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

Lookout::Lookout(const Survey& survey, const EdgeSet& usual)
    : survey_(survey),
      brief_(survey.brief()),
      watches_all_(must_watch_all(brief_, usual)),
      is_watched_(brief_.demands.size(), watches_all_) {}

double Lookout::comfortable_share() const {
  if (brief_.terms.demands) return comfortable_share_of_limit;
  return (1 + comfortable_share_of_slack * (survey_.stretch - 1)) / survey_.stretch;
}

void Lookout::begin_look() {
  if (!watches_all_) fans_ = survey_.fans_for(comfortable_share() * survey_.stretch);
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
