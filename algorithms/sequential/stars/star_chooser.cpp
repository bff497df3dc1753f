#include "lockstep/algorithms/sequential/stars/star_chooser.hpp"

#include <algorithm>
#include <bit>
#include <utility>

namespace lockstep::detail {
namespace {

Grade grade_of(std::uint64_t edges, std::size_t members) {
  if (edges == 0 || edges < members) return Grade::below_one;
  return edges == members ? Grade::one : Grade(1 + std::bit_width(edges / members));
}

DenseSet star_of(const std::vector<Edge>& edges) {
  DenseSet star{{}, edges.size()};
  for (const auto [source, target] : edges)
    star.members.insert(star.members.end(), {source, target});
  std::ranges::sort(star.members);
  star.members.erase(std::unique(star.members.begin(), star.members.end()), star.members.end());
  return star;
}

}  // namespace

void StarChooser::cover(const std::vector<Edge>& edges) {
  std::vector<Edge> left;
  std::ranges::set_difference(uncovered_, edges, std::back_inserter(left));
  uncovered_ = std::move(left);
}

// A density never rises, so the grade stands for as long as its witness has it.
Grade StarChooser::grade() {
  if (has_looked_ && (grade_ == Grade::below_one ||
                      grade_of(edges_within(witness_).size(), witness_.size()) == grade_))
    return grade_;
  DenseSet densest = densest_subgraph(neighbours_, uncovered_);
  has_looked_ = true;
  grade_ = grade_of(densest.edges, densest.members.size());
  witness_ = std::move(densest.members);
  return grade_;
}

const DenseSet& StarChooser::choose() {
  if (std::exchange(star_exponent_, rounded_exponent(grade_)) == rounded_exponent(grade_)) {
    std::vector<Edge> spanned = edges_within(star_.members);
    star_ = star_of(spanned);
    if (!is_dense_enough(star_.edges, star_.members.size())) star_ = grown(std::move(spanned));
    if (star_.edges != 0) return star_;
  }
  return star_ = grown(uncovered_);
}

std::vector<Edge> StarChooser::edges_within(const std::vector<VertexId>& members) const {
  std::vector<bool> is_member(neighbours_);
  for (const VertexId member : members) is_member[member] = true;
  std::vector<Edge> within;
  std::ranges::copy_if(uncovered_, std::back_inserter(within),
                       [&](Edge edge) { return is_member[edge.source] && is_member[edge.target]; });
  return within;
}

bool StarChooser::is_dense_enough(std::uint64_t edges, std::size_t members) const {
  return edges != 0 && 4 * edges >= std::uint64_t{members} << star_exponent_;
}

// From the densest star among `edges`, adds every neighbour and every disjoint star that is dense
// enough by what it brings. Empty if there is no such star.
DenseSet StarChooser::grown(std::vector<Edge> edges) const {
  std::vector<bool> is_member(neighbours_);
  for (std::vector<Edge> apart = edges;;) {
    const DenseSet next = densest_subgraph(neighbours_, apart);
    if (!is_dense_enough(next.edges, next.members.size())) break;
    for (std::vector<VertexId> joining = next.members; !joining.empty();) {
      for (const VertexId member : std::exchange(joining, {})) is_member[member] = true;
      std::vector<std::uint32_t> brings(neighbours_);
      for (const auto [source, target] : edges) {
        if (is_member[source] != is_member[target]) ++brings[is_member[source] ? target : source];
      }
      for (VertexId neighbour = 0; neighbour < neighbours_; ++neighbour) {
        if (is_dense_enough(brings[neighbour], 1)) joining.push_back(neighbour);
      }
    }
    std::erase_if(apart,
                  [&](Edge edge) { return is_member[edge.source] || is_member[edge.target]; });
  }
  std::erase_if(edges,
                [&](Edge edge) { return !is_member[edge.source] || !is_member[edge.target]; });
  return star_of(edges);
}

}  // namespace lockstep::detail
