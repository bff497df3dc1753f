#include "lockstep/algorithms/spanners/check/audit.hpp"

#include <fmt/format.h>

#include <atomic>

#include "lockstep/algorithms/spanners/check/assessor.hpp"
#include "lockstep/support/error.hpp"
#include "lockstep/support/parallel_for.hpp"

namespace lockstep::detail {
namespace {

/// About ten minutes of one core.
constexpr double most_audit_steps = 2e11;
constexpr std::size_t sampled_risks = 16;
constexpr std::size_t most_listed_cuts = 200;

/// Those that can come true, of a kind if one is given. A link that the network lacks cannot.
std::vector<Risk> possible_risks(const AuditedNetwork& audited, bool do_vertices_fail,
                                 std::optional<Risks::Kind> kind) {
  std::vector<Risk> possible;
  for (Risk risk = 0; risk < audited.risks.size(); ++risk) {
    const Risks::Kind own = audited.risks.kind(risk);
    const bool can_fail =
        own == Risks::Kind::vertex
            ? do_vertices_fail && !std::ranges::binary_search(audited.brief.terms.reliable, risk)
            : own == Risks::Kind::group || !audited.network.risks.links_of(risk).empty();
    if (can_fail && own == kind.value_or(own)) possible.push_back(risk);
  }
  return possible;
}

/// Calls `work(assessor, index)` for the indices below `count`.
template <class Work>
void assess_each(const AuditedNetwork& audited, std::size_t count, unsigned threads, Work work) {
  std::atomic<std::size_t> next = 0;
  parallel_for(threads, threads, [&](std::size_t /*thread*/) {
    Assessor assessor(audited);
    for (std::size_t index = next++; index < count; index = next++) work(assessor, index);
  });
}

/// Judged by a sample of single failures.
void refuse_too_many_sets(const AuditedNetwork& audited, std::span<const Risk> risks,
                          std::uint32_t faults) {
  if (risks.empty()) return;
  Assessor assessor(audited);
  for (std::size_t sample = 0; sample < sampled_risks; ++sample)
    assessor.assess(risks.subspan(sample * risks.size() / sampled_risks, 1));
  const double each = static_cast<double>(assessor.steps()) / sampled_risks;
  double sets = 1;
  for (std::uint32_t size = 1; size <= std::min<std::size_t>(faults, risks.size()); ++size) {
    sets *= static_cast<double>(risks.size() + 1 - size) / size;
    if (sets * size * each <= most_audit_steps) continue;
    throw InputError(fmt::format(
        "an audit tries every set of failures, and this network's {:.3g} sets of {} would take too "
        "long; {}",
        sets, size,
        size > 1 ? fmt::format("use --faults {}", size - 1) : "verify checks one stretch quickly"));
  }
}

std::vector<Damage> ranking(const AuditedNetwork& audited, Risks::Kind kind, unsigned threads) {
  const std::vector<Risk> risks = possible_risks(audited, true, kind);
  refuse_too_many_sets(audited, risks, 1);
  std::vector<Damage> damages(risks.size());
  assess_each(audited, risks.size(), threads, [&](Assessor& assessor, std::size_t index) {
    Damage& damage = damages[index] = assessor.assess({&risks[index], 1});
    if (damage.disconnects) damage.pairs_cut = assessor.count_pairs_cut(damage.faults);
  });
  std::ranges::stable_sort(damages, std::greater(), severity);
  return damages;
}

/// What is found among some of the sets of one size.
struct Tally {
  NetworkAudit::Level level;
  std::vector<Damage> cuts;

  void keep_worse(const std::optional<Damage>& damage) {
    if (damage && (!level.worst || damage->stretch > level.worst->stretch)) level.worst = damage;
  }
};

/// Tries the sets that are `chosen` and `more` of `risks`.
void try_sets(Assessor& assessor, std::vector<Risk>& chosen, std::span<const Risk> risks,
              std::uint32_t more, std::span<const Damage> smaller_cuts, Tally& tally) {
  for (std::size_t next = 0; more > 0 && next < risks.size(); ++next) {
    chosen.push_back(risks[next]);
    try_sets(assessor, chosen, risks.subspan(next + 1), more - 1, smaller_cuts, tally);
    chosen.pop_back();
  }
  if (more > 0) return;
  ++tally.level.sets;
  Damage damage = assessor.assess(chosen);
  if (!damage.disconnects) return tally.keep_worse(damage);
  ++tally.level.disconnecting;
  const auto is_within = [&](const Damage& cut) {
    return std::ranges::includes(chosen, cut.faults);
  };
  if (std::ranges::none_of(smaller_cuts, is_within)) tally.cuts.push_back(std::move(damage));
}

void add_level(const AuditedNetwork& audited, std::span<const Risk> risks, std::uint32_t size,
               unsigned threads, NetworkAudit& audit) {
  // By the first risk of the set.
  std::vector<Tally> parts(size == 0 ? 1 : risks.size());
  assess_each(audited, parts.size(), threads, [&](Assessor& assessor, std::size_t first) {
    std::vector<Risk> chosen;
    if (size == 0) return try_sets(assessor, chosen, {}, 0, {}, parts[0]);
    chosen.push_back(risks[first]);
    try_sets(assessor, chosen, risks.subspan(first + 1), size - 1, audit.cuts, parts[first]);
  });
  Tally all;
  for (Tally& part : parts) {
    all.level.sets += part.level.sets;
    all.level.disconnecting += part.level.disconnecting;
    all.keep_worse(part.level.worst);
    std::ranges::move(part.cuts, std::back_inserter(audit.cuts));
  }
  audit.levels.push_back(std::move(all.level));
}

}  // namespace

NetworkAudit audit_network(const Brief& brief, const EdgeSet& network, bool against_intact,
                           unsigned threads) {
  const SpannerRequest& request = brief.network.request;
  const AuditedNetwork asked(brief, brief.risks, network, against_intact);
  const std::vector<Risk> risks = possible_risks(
      asked, request.fault_kind == FaultKind::vertex && !brief.terms.only_groups_fail,
      std::nullopt);
  refuse_too_many_sets(asked, risks, request.faults);

  NetworkAudit audit;
  PlanTerms anything = brief.terms;
  anything.only_groups_fail = false;
  const auto alone = [&](FaultKind kind, Risks::Kind part) {
    return ranking({brief, {brief.graph(), kind, anything}, network, against_intact}, part,
                   threads);
  };
  audit.links = alone(FaultKind::edge, Risks::Kind::link);
  audit.vertices = alone(FaultKind::vertex, Risks::Kind::vertex);
  audit.groups = ranking(asked, Risks::Kind::group, threads);

  for (std::uint32_t size = 0; size <= request.faults; ++size)
    add_level(asked, risks, size, threads, audit);
  audit.cut_count = audit.cuts.size();
  audit.cuts.resize(std::min(audit.cuts.size(), most_listed_cuts));
  Assessor assessor(asked);
  for (Damage& cut : audit.cuts) cut.pairs_cut = assessor.count_pairs_cut(cut.faults);
  std::ranges::stable_sort(audit.cuts, {}, [](const Damage& cut) {
    return std::pair(cut.faults.size(), ~cut.pairs_cut);
  });
  return audit;
}

}  // namespace lockstep::detail
