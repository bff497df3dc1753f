// Whatever one fault can be, as the links that it takes: a vertex, a link, or a group of links.
#pragma once

#include <algorithm>
#include <span>
#include <vector>

#include "lockstep/algorithms/sequential/request/plan_terms.hpp"
#include "lockstep/algorithms/sequential/request/spanner_request.hpp"

namespace lockstep::detail {

/// The vertices come first, so that a vertex is its own risk, then the links, and then the groups.
using Risk = std::uint32_t;

class Risks {
 public:
  enum class Kind : std::uint8_t { vertex, link, group };

  Risks(const Graph& graph, FaultKind kind, const PlanTerms& terms);

  /// The same risks, for the graph of these links alone.
  Risks within(const EdgeSet& links) const;

  Risk size() const { return size_; }
  Kind kind(Risk risk) const {
    return risk < first_link_ ? Kind::vertex : risk < first_group_ ? Kind::link : Kind::group;
  }
  /// Among those of its kind.
  std::uint32_t index(Risk risk) const {
    return risk - (risk < first_link_ ? 0 : risk < first_group_ ? first_link_ : first_group_);
  }

  /// Empty for what cannot fail.
  std::span<const EdgeIndex> links_of(Risk risk) const { return by_risk_[risk]; }
  bool can_fail(Risk risk) const { return !links_of(risk).empty(); }
  std::span<const Risk> of(EdgeIndex link) const { return by_link_[link]; }

  /// Whether the demand lapses with this fault.
  bool voids(Risk risk, const Demand& demand) const {
    return risk == demand.ends.source || risk == demand.ends.target ||
           (demand.link != Demand::no_link && std::ranges::count(of(demand.link), risk) != 0);
  }

 private:
  struct Lists {
    std::vector<std::size_t> starts;
    std::vector<std::uint32_t> items;

    std::span<const std::uint32_t> operator[](std::size_t owner) const {
      return {items.data() + starts[owner], items.data() + starts[owner + 1]};
    }
  };
  using Exposure = std::pair<Risk, EdgeIndex>;

  void index_exposures(std::span<const Exposure> exposures, std::size_t links);

  Risk first_link_;
  Risk first_group_;
  Risk size_;
  Lists by_risk_;
  Lists by_link_;
};

}  // namespace lockstep::detail
