#include "lockstep/algorithms/sequential/certify/certified_spanner.hpp"

#include <algorithm>

namespace lockstep::detail {

CertifiedSpanner::CertifiedSpanner(const Scope& scope, const EdgeSet& draft, const EdgeSet& valid,
                                   std::span<const EdgeIndex> order)
    : scope_(scope),
      subgraph_(scope.graph, draft),
      certifier_(subgraph_, scope.request, scope.rule),
      claims_(scope.graph.edge_count()),
      versions_(scope.graph.edge_count()) {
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
  dropped_ = edge;
  next_claim_ = 0;
  bought_.clear();
  renewals_.clear();
  renewed_edges_.clear();
}

EdgeIndex CertifiedSpanner::next_broken() {
  if (renewals_.empty() && !renew(dropped_)) return dropped_;
  std::vector<Claim>& claims = claims_[dropped_];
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
  bought_.push_back(edge);
}

void CertifiedSpanner::commit() {
  claims_[dropped_].clear();
  std::size_t first = 0;
  for (const auto [demand, end] : renewals_) {
    record(demand, std::span(renewed_edges_).subspan(first, end - first));
    first = end;
  }
  for (const EdgeIndex edge : bought_) ++versions_[edge];
}

void CertifiedSpanner::roll_back() {
  for (const EdgeIndex edge : bought_) subgraph_.remove(edge);
  subgraph_.add(dropped_);
  // The demand that stopped this change is the likeliest to stop the next, so it is asked first.
  std::vector<Claim>& claims = claims_[dropped_];
  if (next_claim_ < claims.size()) {
    const auto culprit = claims.begin() + static_cast<std::ptrdiff_t>(next_claim_);
    std::rotate(claims.begin(), culprit, culprit + 1);
  }
}

bool CertifiedSpanner::renew(EdgeIndex demand) {
  if (!certifier_.certify(demand, Certifier::hasty)) return false;
  const std::span<const EdgeIndex> certificate = certifier_.certificate();
  renewed_edges_.insert(renewed_edges_.end(), certificate.begin(), certificate.end());
  renewals_.push_back({demand, renewed_edges_.size()});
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
