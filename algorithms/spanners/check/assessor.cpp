#include "lockstep/algorithms/spanners/check/assessor.hpp"

#include <set>

namespace lockstep::detail {
namespace {

void keep_worse(Damage& worst, const Damage& other) {
  if (severity(other) > severity(worst)) worst = other;
}

}  // namespace

AuditedNetwork::AuditedNetwork(const Brief& asked, Risks of_graph, const EdgeSet& links,
                               bool is_own_yardstick)
    : brief(asked),
      risks(std::move(of_graph)),
      against_intact(is_own_yardstick),
      network(brief.graph(), risks, links),
      yardstick(brief.graph(), risks, against_intact ? links : EdgeSet(links.size(), true)),
      demands(brief.graph().vertex_count()),
      sources_at_risk(risks.size()) {
  for (const Demand& demand : brief.terms.demands.value_or(std::vector<Demand>()))
    demands[demand.ends.source].push_back(demand);
  for (EdgeIndex link = 0; link < links.size() && !brief.terms.demands && !against_intact; ++link) {
    const Edge ends = brief.graph().edge(link).ends();
    if (!links[link]) demands[ends.source].push_back({.ends = ends, .link = link});
  }
  Assessor assessor(*this);
  for (VertexId source = 0; source < demands.size(); ++source) {
    if (demands[source].empty()) continue;
    intact.emplace_back(source, assessor.assess_from(source, demands[source]));
    for (const Risk risk : assessor.risks_of(demands[source]))
      sources_at_risk[risk].push_back(source);
  }
  std::ranges::stable_sort(intact, std::greater(),
                           [](const auto& of) { return severity(of.second); });
}

Assessor::Assessor(const AuditedNetwork& audited)
    : audited_(audited), in_network_(audited.network), in_yardstick_(audited.yardstick) {}

void Assessor::fail(std::span<const Risk> faults) {
  faults_.assign(faults.begin(), faults.end());
  in_network_.fail(faults);
  if (!audited_.against_intact) in_yardstick_.fail(faults);
}

bool Assessor::has_lapsed(const Demand& demand) const {
  return std::ranges::any_of(faults_,
                             [&](Risk risk) { return audited_.risks.voids(risk, demand); });
}

Damage Assessor::assess_from(VertexId source, std::span<const Demand> demands) {
  own_steps_ += 4 * demands.size();
  targets_.clear();
  for (const Demand& demand : demands) {
    if (!has_lapsed(demand)) targets_.push_back(demand.ends.target);
  }
  Damage worst;
  if (targets_.empty()) return worst;
  const bool are_links = demands.front().link != Demand::no_link;
  in_network_.measure_from(source, targets_);
  if (!are_links) in_yardstick_.measure_from(source, targets_);
  for (const Demand& demand : demands) {
    const double had = in_network_.to(demand.ends.target);
    const double best =
        are_links ? audited_.brief.length(demand.link) : in_yardstick_.to(demand.ends.target);
    if (had <= best * (1 + length_tolerance) || has_lapsed(demand)) continue;
    keep_worse(worst, {{}, had == HUGE_VAL, had == HUGE_VAL ? 1 : had / best, demand.ends});
  }
  return worst;
}

std::vector<Risk> Assessor::risks_of(std::span<const Demand> demands) const {
  std::vector<Risk> risks;
  for (const Demand& demand : demands) {
    in_network_.append_risks(demand.ends.target, risks);
    if (demand.link == Demand::no_link) {
      in_yardstick_.append_risks(demand.ends.target, risks);
    } else {
      std::ranges::copy(audited_.risks.of(demand.link), std::back_inserter(risks));
    }
  }
  std::ranges::sort(risks);
  risks.erase(std::unique(risks.begin(), risks.end()), risks.end());
  return risks;
}

// A path that the failures cut is mended piece by piece, so no pair suffers more than some pair
// of the vertices beside them.
Damage Assessor::assess_around_faults() {
  std::set<VertexId> beside;
  for (const Risk risk : faults_) {
    for (const EdgeIndex edge : audited_.network.risks.links_of(risk)) {
      const WeightedEdge& ends = audited_.network.searchable.graph.edge(edge);
      beside.insert({ends.source, ends.target});
    }
  }
  Damage worst;
  std::vector<Demand> pairs;
  for (const VertexId source : beside) {
    pairs.clear();
    for (const VertexId target : beside) {
      if (audited_.brief.graph().directed() ? target != source : target > source)
        pairs.push_back({{source, target}});
    }
    keep_worse(worst, assess_from(source, pairs));
    if (worst.disconnects) break;
  }
  return worst;
}

Damage Assessor::assess(std::span<const Risk> faults) {
  fail(faults);
  own_steps_ += 50;
  Damage worst;
  if (audited_.against_intact && !audited_.brief.terms.demands) worst = assess_around_faults();
  std::set<VertexId> affected;
  for (const Risk risk : faults)
    affected.insert(audited_.sources_at_risk[risk].begin(), audited_.sources_at_risk[risk].end());
  const auto unaffected = std::ranges::find_if(
      audited_.intact, [&](const auto& of) { return !affected.contains(of.first); });
  if (unaffected != audited_.intact.end()) keep_worse(worst, unaffected->second);
  for (const VertexId source : affected) {
    if (!worst.disconnects) keep_worse(worst, assess_from(source, audited_.demands[source]));
  }
  worst.faults = faults_;
  return worst;
}

std::uint64_t Assessor::count_pairs_cut(std::span<const Risk> faults) {
  fail(faults);
  const bool is_listed = audited_.brief.terms.demands.has_value();
  const bool is_symmetric = !is_listed && !audited_.brief.graph().directed();
  const auto is_cut = [&](VertexId target) {
    return in_yardstick_.to(target) != HUGE_VAL && in_network_.to(target) == HUGE_VAL &&
           !has_failed(target);
  };
  std::vector<bool> is_done(audited_.demands.size());
  std::uint64_t count = 0;
  for (VertexId source = 0; source < is_done.size(); ++source) {
    const std::vector<Demand>& listed = audited_.demands[source];
    if (is_done[source] || has_failed(source) || (is_listed && listed.empty())) continue;
    in_network_.measure_from(source);
    in_yardstick_.measure_from(source);
    std::set<VertexId> lost;
    for (const Demand& demand : is_listed ? listed : std::span<const Demand>()) {
      if (is_cut(demand.ends.target)) lost.insert(demand.ends.target);
    }
    const std::uint64_t from_here =
        is_listed ? lost.size() : std::ranges::count_if(in_yardstick_.reached(), is_cut);
    // Vertices that reach each other lose the same others.
    for (const VertexId member : is_listed ? std::vector{source} : in_network_.strong_component()) {
      count += from_here;
      is_done[member] = true;
    }
  }
  return is_symmetric ? count / 2 : count;
}

}  // namespace lockstep::detail
