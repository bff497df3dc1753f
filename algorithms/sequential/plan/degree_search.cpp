// It takes a link that would serve a broken demand, and tries the designs with it and those
// without. A branch ends when even all the links that are still allowed leave some demand broken.
#include "lockstep/algorithms/sequential/plan/degree_search.hpp"

#include "lockstep/algorithms/sequential/bound/cut_bound.hpp"
#include "lockstep/algorithms/sequential/plan/risk_finder.hpp"
#include "lockstep/support/job_progress.hpp"

namespace lockstep::detail {
namespace {

constexpr double branching_steps = 2e8;

class DegreeBranching {
 public:
  DegreeBranching(Survey& survey, double share, double effort)
      : survey_(survey),
        brief_(survey.brief()),
        share_(share),
        most_steps_(effort * branching_steps),
        degrees_(brief_.degrees(brief_.network.existing)),
        chosen_(brief_.graph(), brief_.network.existing),
        allowed_(survey.links()),
        of_chosen_(survey, chosen_, share),
        of_allowed_(survey, allowed_, share) {}

  DegreeSearch run() {
    for (VertexId vertex = 0; vertex < degrees_.size(); ++vertex) close_if_full(vertex);
    if (completes(survey_.order())) return {chosen_.edges()};
    return {std::nullopt, !has_given_up_};
  }

 private:
  void close_if_full(VertexId vertex) {
    if (degrees_[vertex] < brief_.terms.degree_limits[vertex]) return;
    for (const Heading heading : {forward, backward}) {
      for (const HalfEdge& arc : survey_.links().arcs(vertex, heading)) {
        if (allowed_.contains(arc.edge) && !chosen_.contains(arc.edge)) close(arc.edge);
      }
    }
  }

  void close(EdgeIndex link) {
    allowed_.remove(link);
    closed_.push_back(link);
  }

  void reopen(std::size_t count_left) {
    for (; closed_.size() > count_left; closed_.pop_back()) allowed_.add(closed_.back());
  }

  /// The certifier may also have given up, so its witness is tried.
  bool is_out_of_reach(DemandIndex demand) {
    if (of_allowed_.certify(demand, PlanCertifier::thorough)) return false;
    const std::span<const Risk> faults = of_allowed_.witness();
    has_given_up_ |= survey_.shortest(brief_.demands[demand].ends, allowed_, faults) <=
                     share_ * survey_.limit(demand, faults);
    return true;
  }

  bool completes(std::span<const DemandIndex> open) {
    has_given_up_ |= static_cast<double>(of_chosen_.steps() + of_allowed_.steps()) > most_steps_ ||
                     ProgressSpan::must_end();
    while (!open.empty() && of_chosen_.certify(open.front(), PlanCertifier::thorough))
      open = open.subspan(1);
    if (open.empty()) return true;
    if (has_given_up_ ||
        std::ranges::any_of(open, [&](DemandIndex demand) { return is_out_of_reach(demand); }))
      return false;

    survey_.shortest(brief_.demands[open.front()].ends, allowed_, of_chosen_.witness());
    const std::span<const EdgeIndex> path = survey_.path();
    const auto lacking =
        std::ranges::find_if(path, [&](EdgeIndex link) { return !chosen_.contains(link); });
    has_given_up_ |= lacking == path.end();
    return !has_given_up_ && completes_with_or_without(*lacking, open);
  }

  bool completes_with_or_without(EdgeIndex link, std::span<const DemandIndex> open) {
    const std::array ends{brief_.graph().edge(link).source, brief_.graph().edge(link).target};
    const std::size_t closed_before = closed_.size();
    chosen_.add(link);
    for (const VertexId end : ends) ++degrees_[end];
    for (const VertexId end : ends) close_if_full(end);
    if (completes(open)) return true;
    reopen(closed_before);
    for (const VertexId end : ends) --degrees_[end];
    chosen_.remove(link);
    close(link);
    if (completes(open)) return true;
    reopen(closed_before);
    return false;
  }

  Survey& survey_;
  const Brief& brief_;
  double share_;
  double most_steps_;
  std::vector<std::uint32_t> degrees_;
  Subgraph chosen_;
  Subgraph allowed_;
  std::vector<EdgeIndex> closed_;
  PlanCertifier of_chosen_;
  PlanCertifier of_allowed_;
  bool has_given_up_ = false;
};

}  // namespace

DegreeSearch search_within_degrees(Survey& survey, double share, double effort) {
  const Brief& brief = survey.brief();
  if (brief.excess(brief.network.existing) > 0) return {std::nullopt, true};
  if (brief.graph().edge_count() > most_branched_edges) return {};
  return DegreeBranching(survey, share, effort).run();
}

}  // namespace lockstep::detail
