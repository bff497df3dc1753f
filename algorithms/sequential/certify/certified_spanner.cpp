#include "lockstep/algorithms/sequential/certify/certified_spanner.hpp"

#include <algorithm>
#include <array>
#include <utility>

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
    : CertifiedSpanner(scope, Subgraph(scope.graph, draft), std::make_shared<Claims>(draft.size()),
                       std::vector<std::uint32_t>(draft.size())) {}

CertifiedSpanner::CertifiedSpanner(const Scope& scope, Subgraph subgraph,
                                   std::shared_ptr<Claims> claims,
                                   std::vector<std::uint32_t> versions)
    : scope_(scope),
      subgraph_(std::move(subgraph)),
      certifier_(subgraph_, scope.request, scope.rule),
      shared_claims_(std::move(claims)),
      claims_(*shared_claims_),
      versions_(std::move(versions)) {}

std::unique_ptr<CertifiedSpanner> CertifiedSpanner::replica() const {
  return std::unique_ptr<CertifiedSpanner>(
      new CertifiedSpanner(scope_, subgraph_, shared_claims_, versions_));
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

void CertifiedSpanner::commit() { record(std::array{&std::as_const(change_)}, every_edge); }

void CertifiedSpanner::list_filings(std::span<const Change* const> changes, Share share) {
  std::size_t most = 0;
  for (const Change* change : changes) most += change->renewed_edges.size();
  filings_.resize(most);
  std::size_t count = 0;
  std::uint32_t renewal = 0;
  for (const Change* change : changes) {
    std::size_t at = 0;
    for (const auto [demand, end] : change->renewals) {
      __builtin_prefetch(&versions_[demand]);
      for (; at < end; ++at) {
        filings_[count] = {change->renewed_edges[at], renewal};
        count += share.has(change->renewed_edges[at]) ? 1 : 0;
      }
      ++renewal;
    }
  }
  filings_.resize(count);
}

// Nearly every claim misses the cache twice, so they are listed first and fetched ahead.
void CertifiedSpanner::record(std::span<const Change* const> changes, Share share) {
  constexpr std::size_t near = 8;
  constexpr std::size_t far = 16;
  list_filings(changes, share);
  std::size_t next = 0;
  std::uint32_t renewal = 0;
  for (const Change* change : changes) {
    if (change->dropped != no_edge && share.has(change->dropped)) claims_[change->dropped].clear();
    for (const auto [demand, end] : change->renewals) {
      const Claim claim{demand, ++versions_[demand]};
      for (; next < filings_.size() && filings_[next].renewal == renewal; ++next) {
        if (next + far < filings_.size()) {
          __builtin_prefetch(&claims_[filings_[next + far].edge]);
          const std::vector<Claim>& soon = claims_[filings_[next + near].edge];
          if (!soon.empty()) __builtin_prefetch(&soon.back());
        }
        file(filings_[next].edge, claim);
      }
      ++renewal;
    }
    for (const EdgeIndex edge : change->bought) ++versions_[edge];
  }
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
  for (const EdgeIndex edge : certificate) file(edge, claim);
}

void CertifiedSpanner::file(EdgeIndex edge, Claim claim) {
  if (!scope_.free[edge]) return;
  std::vector<Claim>& claims = claims_[edge];
  if (!claims.empty() && claims.back().demand == claim.demand) claims.pop_back();
  if (claims.size() == claims.capacity()) {
    std::erase_if(claims, [this](const Claim& old) { return lapsed(old); });
    claims.reserve(2 * claims.size() + 2);
  }
  claims.push_back(claim);
}

}  // namespace lockstep::detail
