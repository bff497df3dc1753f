// If links C meet every short path of a demand that some faults leave, a design has one of them.
// Without faults, and if the limit cannot grow, it has one that cannot fail or else more than r.
#include "lockstep/algorithms/sequential/plan/plan_bound.hpp"

#include "lockstep/algorithms/sequential/bound/path_cuts.hpp"
#include "lockstep/algorithms/sequential/plan/degree_search.hpp"
#include "lockstep/algorithms/sequential/plan/risk_finder.hpp"
#include "lockstep/lp/rows/branch_and_cut.hpp"
#include "lockstep/support/exact_sum.hpp"
#include "lockstep/support/job_progress.hpp"

#include <numeric>

namespace lockstep::detail {
namespace {

using lp::detail::Inequality;

/// At effort 1, in visits to a link.
constexpr double cutting_work_a_link = 2e5;
constexpr double most_cutting_work = 1e9;
constexpr double branching_work_a_link = 4e6;
/// Demands are taken from the shortest up, until their detours hold this share of the work.
constexpr double detours_share = 3e-4;
constexpr std::uint64_t most_steps_for_detours = 100'000;
constexpr std::size_t most_vertices_proved_at = 8;

class PlanSeparator {
 public:
  PlanSeparator(Survey& survey, std::span<const double> prices, double work)
      : survey_(survey),
        brief_(survey.brief()),
        variables_(prices.size(), no_variable),
        x_(prices.size() + 1),
        shares_(x_.size()),
        rounded_(brief_.graph()),
        certifier_(survey, rounded_, PlanCertifier::lenient),
        finder_(brief_.graph(), {PlanCertifier::lenient, brief_.graph().vertex_count(), false}),
        under_faults_({}, brief_.graph().directed(), x_),
        in_all_({}, brief_.graph().directed(), shares_) {
    for (EdgeIndex link = 0; link < prices.size(); ++link) {
      set(link, prices[link] == 0 ? 1 : 0);
      if (prices[link] == 0) continue;
      variables_[link] = static_cast<std::uint32_t>(links.size());
      links.push_back(link);
    }
    double held = 0;
    for (const DemandIndex demand : survey.order()) {
      if (held > detours_share * work || steps() > work || ProgressSpan::must_end()) break;
      if (certifier_.certify(demand, PlanCertifier::hasty)) continue;
      if (auto detours = detours_of(demand, survey.limit(demand, {}))) {
        held += static_cast<double>(detours->links.size() + 4);
        open_.emplace_back(demand, std::move(*detours));
      }
    }
  }

  double separate(std::span<const float> x, std::vector<Inequality>& found) {
    const double before = steps();
    for (std::size_t variable = 0; variable < x.size(); ++variable)
      set(links[variable], x[variable]);
    for (const auto& [demand, detours] : open_) cut(demand, detours, found);
    return steps() - before + 4 * static_cast<double>(x.size());
  }

  /// By variable: those that have a price.
  std::vector<EdgeIndex> links;

 private:
  static constexpr std::uint32_t no_variable = ~std::uint32_t{0};
  using Last = PathCutter::Last;

  double steps() const {
    return static_cast<double>(own_steps_ + under_faults_.steps() + in_all_.steps() +
                               6 * finder_.steps() + 2 * certifier_.steps());
  }
  float need() const {
    return static_cast<float>(std::min(brief_.network.request.faults, 1000U) + 1);
  }

  void set(EdgeIndex link, float x) {
    x_[link] = x;
    shares_[link] = x / need();
    if ((x >= 0.5F) != rounded_.contains(link))
      x >= 0.5F ? rounded_.add(link) : rounded_.remove(link);
  }

  /// A demand's own link is among them, like any other.
  std::optional<Detours> detours_of(DemandIndex demand, double limit) {
    const Edge ends = brief_.demands[demand].ends;
    const auto no_link = static_cast<EdgeIndex>(variables_.size());
    return finder_.find({ends.source, ends.target, limit}, no_link, most_steps_for_detours);
  }

  void cut(DemandIndex demand, const Detours& intact, std::vector<Inequality>& found) {
    if (!certifier_.certify(demand, PlanCertifier::hasty)) {
      const std::span<const Risk> faults = certifier_.witness();
      const double limit = survey_.limit(demand, faults);
      std::optional<Detours> left =
          limit == survey_.limit(demand, {}) ? std::optional(intact) : detours_of(demand, limit);
      if (left && limit != Demand::unlimited) {
        survey_.fail(faults);
        own_steps_ += 10 * left->links.size();
        std::erase_if(left->links,
                      [&](const Detours::Link& link) { return survey_.is_down(link.edge); });
        left->index_links();
        offer(demand, under_faults_.violated(*left, {}, Last::none), 1, found);
      }
    }
    const bool is_fixed = survey_.has_fixed_limit(demand) && need() > 1;
    if (survey_.limit(demand, {}) == Demand::unlimited) return;
    for (const Last last : {Last::at_source, Last::at_target, Last::none}) {
      if (offer(demand, (is_fixed ? in_all_ : under_faults_).violated(intact, {}, last),
                is_fixed ? need() : 1, found))
        return;
    }
  }

  /// Returns whether x violates the cut.
  bool offer(DemandIndex demand, const std::optional<PathCut>& cut, float need,
             std::vector<Inequality>& found) {
    constexpr float least_lack = 0.01F;
    if (!cut) return false;
    const auto is_void = [&](Risk risk) {
      return brief_.risks.voids(risk, brief_.demands[demand]);
    };
    Inequality row{{}, need};
    float lack = need;
    for (const EdgeIndex link : cut->edges) {
      const float worth = std::ranges::all_of(brief_.risks.of(link), is_void) ? need : 1;
      lack -= worth * x_[link];
      if (variables_[link] == no_variable) {
        row.floor -= worth;
      } else {
        row.terms.push_back({variables_[link], worth});
      }
    }
    if (lack < least_lack || row.terms.empty()) return false;
    row.normalise();
    found.push_back(std::move(row));
    return true;
  }

  Survey& survey_;
  const Brief& brief_;
  std::vector<std::uint32_t> variables_;
  /// By link, and then a 0 for the demand, as a PathCutter wants one.
  std::vector<float> x_;
  /// The same over r + 1.
  std::vector<float> shares_;
  Subgraph rounded_;
  PlanCertifier certifier_;
  DetourFinder finder_;
  PathCutter under_faults_;
  PathCutter in_all_;
  std::vector<std::pair<DemandIndex, Detours>> open_;
  std::uint64_t own_steps_ = 0;
};

/// How many faults it takes at least to part the pair in the whole graph, up to r + 1.
std::uint64_t connectivity_of(Survey& survey, const Demand& demand) {
  const Brief& brief = survey.brief();
  const std::uint64_t most = std::uint64_t{brief.network.request.faults} + 1;
  std::vector<Risk> used;
  for (std::uint64_t paths = 0; paths < most; ++paths) {
    if (survey.shortest(demand.ends, survey.links(), used) == HUGE_VAL) return paths;
    const std::size_t before = used.size();
    for (const EdgeIndex link : survey.path()) {
      std::ranges::copy_if(brief.risks.of(link), std::back_inserter(used),
                           [&](Risk risk) { return !brief.risks.voids(risk, demand); });
    }
    if (used.size() == before) break;
  }
  return most;
}

/// Each end of a listed pair needs as many links as that, or one that cannot fail. A link has two
/// ends. This serves where the pairs are too far apart for the LP to hold their detours.
double bound_at_ends(Survey& survey, std::span<const double> prices, double work) {
  const Brief& brief = survey.brief();
  std::map<std::pair<VertexId, Heading>, double> least;
  const auto most_steps = survey.steps + static_cast<std::uint64_t>(work);
  for (const Demand& demand : brief.demands) {
    if (demand.link != Demand::no_link || survey.steps > most_steps || ProgressSpan::must_end())
      break;
    const std::uint64_t needed = connectivity_of(survey, demand);
    const auto is_void = [&](Risk risk) { return brief.risks.voids(risk, demand); };
    for (const auto& end :
         {std::pair(demand.ends.source, forward),
          std::pair(demand.ends.target, brief.graph().directed() ? backward : forward)}) {
      std::vector<double> offers;
      double cheapest = HUGE_VAL;
      for (const HalfEdge& arc : survey.links().arcs(end.first, end.second)) {
        offers.push_back(prices[arc.edge]);
        if (std::ranges::all_of(brief.risks.of(arc.edge), is_void))
          cheapest = std::min(cheapest, offers.back());
      }
      std::ranges::sort(offers);
      if (offers.size() >= needed) {
        offers.resize(needed);
        cheapest = std::min(cheapest, std::accumulate(offers.begin(), offers.end(), 0.0));
      }
      least[end] = std::max(least[end], cheapest);
    }
  }
  ExactSum total;
  for (const auto& [end, price] : least) total.add(price);
  return total.value() / 2;
}

}  // namespace

std::vector<double> prices_of(const Brief& brief) {
  std::vector<double> prices(brief.graph().edge_count());
  for (EdgeIndex link = 0; link < prices.size(); ++link) prices[link] = brief.network.price(link);
  return prices;
}

CutBound bound_plan(Survey& survey, std::span<const double> prices, const EdgeSet& design,
                    double effort) {
  constexpr double least_effort = 0.01;
  constexpr double least_links = 100;
  const double size = std::max(least_links, static_cast<double>(prices.size()));
  const double work =
      std::max(effort, least_effort) * std::min(cutting_work_a_link * size, most_cutting_work);
  PlanSeparator separator(survey, prices, work);
  const auto variables = static_cast<double>(separator.links.size());
  lp::detail::CoverProgram program{
      .costs = {},
      .separate = [&](std::span<const float> x,
                      std::vector<Inequality>& found) { return separator.separate(x, found); },
      .cutting_work = work,
      .branching_work =
          variables <= most_branched_edges ? effort * branching_work_a_link * variables : 0,
      .is_known = [&](std::size_t variable) { return design[separator.links[variable]]; }};
  for (const EdgeIndex link : separator.links) program.costs.push_back(prices[link]);
  if (std::ranges::none_of(separator.links, [&](EdgeIndex link) { return design[link]; }))
    return {0, design};
  const double at_ends = bound_at_ends(survey, prices, work);
  const lp::detail::CoverBound found = bound_by_branch_and_cut(program);
  // The solution counts on all the links that are free.
  EdgeSet proposal = found.solution.empty() ? design : EdgeSet(design.size(), true);
  for (std::size_t variable = 0; variable < found.solution.size(); ++variable)
    proposal[separator.links[variable]] = found.solution[variable];
  return {std::max(found.bound, at_ends), std::move(proposal)};
}

bool is_proved_impossible(Survey& survey, const EdgeSet& design, double effort) {
  const Brief& brief = survey.brief();
  if (!brief.is_affordable(brief.network.objective(design)) &&
      !brief.is_affordable(bound_plan(survey, prices_of(brief), design, effort).bound))
    return true;
  if (brief.excess(design) == 0) return false;

  // A vertex may need too many links even if all others are built.
  const std::vector<std::uint32_t>& limits = brief.terms.degree_limits;
  const std::vector<std::uint32_t> degrees = brief.degrees(design);
  const std::vector<std::uint32_t> taken = brief.degrees(brief.network.existing);
  std::vector<VertexId> overfull;
  for (VertexId vertex = 0; vertex < degrees.size(); ++vertex) {
    if (degrees[vertex] > limits[vertex]) overfull.push_back(vertex);
  }
  std::ranges::stable_sort(overfull, std::greater(),
                           [&](VertexId vertex) { return degrees[vertex] - limits[vertex]; });
  overfull.resize(std::min(overfull.size(), most_vertices_proved_at));
  for (const VertexId vertex : overfull) {
    std::vector<double> prices(design.size());
    for (const Heading heading : {forward, backward}) {
      for (const HalfEdge& arc : survey.links().arcs(vertex, heading))
        prices[arc.edge] = brief.network.existing[arc.edge] ? 0 : 1;
    }
    const double needed =
        bound_plan(survey, prices, design, effort / most_vertices_proved_at).bound;
    if (taken[vertex] + needed > limits[vertex]) return true;
  }
  return search_within_degrees(survey, PlanCertifier::lenient, effort).is_impossible;
}

}  // namespace lockstep::detail
