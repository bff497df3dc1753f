#include "lockstep/algorithms/sequential/certify/certified_spanner.hpp"

#include <algorithm>

namespace lockstep::detail {

CertifiedSpanner::CertifiedSpanner(const Scope& scope, const EdgeSet& draft, const EdgeSet& valid,
                                   std::span<const EdgeIndex> order)
    : CertifiedSpanner(scope, draft) {
  const Subgraph original(scope.graph, valid);
  Certifier original_certifier(original, scope.request, scope.rule);
  for (const EdgeIndex demand : order) {
    if (subgraph_.contains(demand)) continue;
    // Giving up early is harmless only where buying the edge restores what `valid` had.
    const bool had = scope.free[demand] && valid[demand];
    if (certifier_.certify(demand, had ? Certifier::hasty : Certifier::thorough)) {
      record(demand, certifier_.certificate());
    } else if (scope.free[demand]) {
      subgraph_.add(demand);
    } else {
      // The same call succeeded when the scope was found.
      original_certifier.certify(demand, Certifier::thorough);
      for (const EdgeIndex edge : original_certifier.certificate()) {
        if (subgraph_.contains(edge)) continue;
        subgraph_.add(edge);
        ++versions_[edge];
      }
      record(demand, original_certifier.certificate());
    }
  }
}

CertifiedSpanner::CertifiedSpanner(const Scope& scope, const EdgeSet& draft)
    : CertifiedSpanner(
          scope, Subgraph(scope.graph, draft),
          std::make_shared<Ledger>(Ledger{std::vector<std::vector<Claim>>(draft.size()),
                                          std::vector<std::uint32_t>(draft.size())})) {}

CertifiedSpanner::CertifiedSpanner(const Scope& scope, Subgraph subgraph,
                                   std::shared_ptr<Ledger> ledger)
    : scope_(scope),
      subgraph_(std::move(subgraph)),
      certifier_(subgraph_, scope.request, scope.rule),
      ledger_(std::move(ledger)),
      claims_(ledger_->claims),
      versions_(ledger_->versions) {}

std::unique_ptr<CertifiedSpanner> CertifiedSpanner::replica() const {
  return std::unique_ptr<CertifiedSpanner>(new CertifiedSpanner(scope_, subgraph_, ledger_));
}

void CertifiedSpanner::prune(std::span<const EdgeIndex> order) {
  for (; !order.empty(); order = order.first(order.size() - 1)) {
    const EdgeIndex edge = order.back();
    if (!scope_.free[edge] || !subgraph_.contains(edge)) continue;
    drop(edge);
    if (next_broken() == no_edge) {
      commit();
    } else {
      roll_back();
    }
  }
}

void CertifiedSpanner::drop(EdgeIndex edge) {
  subgraph_.remove(edge);
  change_.dropped = edge;
  next_claim_ = 0;
  change_.bought.clear();
  change_.renewals.clear();
  change_.renewed_edges.clear();
}

EdgeIndex CertifiedSpanner::next_broken() {
  if (change_.renewals.empty() && !renew(change_.dropped)) return change_.dropped;
  std::vector<Claim>& claims = claims_[change_.dropped];
  while (next_claim_ < claims.size()) {
    const Claim claim = claims[next_claim_];
    if (lapsed(claim)) {
      claims[next_claim_] = claims.back();
      claims.pop_back();
    } else if (subgraph_.contains(claim.demand) || renew(claim.demand)) {
      ++next_claim_;
    } else {
      return claim.demand;
    }
  }
  return no_edge;
}

void CertifiedSpanner::buy(EdgeIndex edge) {
  subgraph_.add(edge);
  change_.bought.push_back(edge);
}

void CertifiedSpanner::commit() { record_all(change_); }

void CertifiedSpanner::record_all(const Change& change) {
  if (change.dropped != no_edge) claims_[change.dropped].clear();
  std::size_t first = 0;
  for (const auto [demand, end] : change.renewals) {
    record(demand, std::span(change.renewed_edges).subspan(first, end - first));
    first = end;
  }
  for (const EdgeIndex edge : change.bought) ++versions_[edge];
}

void CertifiedSpanner::roll_back() {
  for (const EdgeIndex edge : change_.bought) subgraph_.remove(edge);
  subgraph_.add(change_.dropped);
  ask_culprit_first();
}

const CertifiedSpanner::Change& CertifiedSpanner::withdraw() {
  for (std::size_t left = change_.bought.size(); left > 0; --left)
    subgraph_.remove(change_.bought[left - 1]);
  subgraph_.restore(change_.dropped);
  ask_culprit_first();
  return change_;
}

// The demand that stopped this change is the likeliest to stop the next.
void CertifiedSpanner::ask_culprit_first() {
  std::vector<Claim>& claims = claims_[change_.dropped];
  if (next_claim_ < claims.size()) {
    const auto culprit = claims.begin() + static_cast<std::ptrdiff_t>(next_claim_);
    std::rotate(claims.begin(), culprit, culprit + 1);
  }
}

void CertifiedSpanner::apply(const Change& change) {
  mirror(change);
  record_all(change);
}

void CertifiedSpanner::mirror(const Change& change) {
  if (change.dropped != no_edge) subgraph_.remove(change.dropped);
  for (const EdgeIndex edge : change.bought) {
    if (!subgraph_.contains(edge)) subgraph_.add(edge);
  }
}

bool CertifiedSpanner::renew(EdgeIndex demand) {
  if (!certifier_.certify(demand, Certifier::hasty)) return false;
  const std::span<const EdgeIndex> certificate = certifier_.certificate();
  change_.renewed_edges.insert(change_.renewed_edges.end(), certificate.begin(), certificate.end());
  change_.renewals.push_back({demand, change_.renewed_edges.size()});
  return true;
}

void CertifiedSpanner::record(EdgeIndex demand, std::span<const EdgeIndex> certificate) {
  const Claim claim{demand, ++versions_[demand]};
  for (const EdgeIndex edge : certificate) {
    if (!scope_.free[edge]) continue;
    std::vector<Claim>& claims = claims_[edge];
    if (!claims.empty() && claims.back().demand == demand) claims.pop_back();
    if (claims.size() == claims.capacity()) {
      std::erase_if(claims, [this](const Claim& old) { return lapsed(old); });
      claims.reserve(2 * claims.size() + 2);
    }
    claims.push_back(claim);
  }
}

}  // namespace lockstep::detail
