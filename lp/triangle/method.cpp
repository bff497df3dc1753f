#include "lockstep/lp/triangle/method.hpp"

#include <array>
#include <bit>
#include <utility>

#include "lockstep/lp/first_order/iterate.hpp"
#include "lockstep/lp/triangle/proof.hpp"

namespace lockstep::lp::detail {
namespace {

// The number of steps changes little when any of these is halved or doubled.
constexpr float first_toll_per_guess = 0.8F;
constexpr float least_x_scale = 0.2F;
constexpr float least_flow_scale = 0.5F;
constexpr float cap_weight_per_price = 0.2F;
constexpr float toll_weight_per_price = 0.05F;
constexpr float price_weight_per_repair_cost = 3;
constexpr float cut_weight_per_price = 0.15F;

std::size_t slices_for(const Triangles& triangles) {
  constexpr std::size_t fewest_blocks = 512;
  // Every slice costs a pass over all edges, so sparse problems get few.
  const std::size_t affordable =
      std::clamp<std::size_t>(triangles.corners() / triangles.need.size() / 8, 2, 16);
  return std::bit_floor(std::clamp<std::size_t>(triangles.blocks() / fewest_blocks, 1, affordable));
}

}  // namespace

TriangleMethod::TriangleMethod(const Covering& covering, Team& team)
    : covering_(covering),
      team_(team),
      triangles_(covering),
      cost_unit_(covering.dearest_demand()) {
  const std::size_t edges = triangles_.need.size();
  for (std::vector<float>* by_edge :
       {&cost_, &guessed_toll_, &guessed_price_, &repair_weight_, &x_, &x_step_, &mean_x_, &load_,
        &price_, &price_step_, &mean_price_}) {
    by_edge->resize(edges);
  }
  for_corners_.resize(edges);
  std::vector arrays = {&flows_.now, &flows_.step, &flows_.mean,
                        &tolls_.now, &tolls_.step, &tolls_.mean};
  if (std::ranges::max(triangles_.need) > 1) arrays.insert(arrays.end(), {&caps_.now, &caps_.step});
  const auto clear = [&](std::size_t index) { arrays[index]->assign(triangles_.corners(), 0); };
  slice_sums_.assign(slices_for(triangles_), std::vector<EdgeSums>(edges));
  team_.for_each(arrays.size(), clear);
  guess_duals();
  fit_steps();
}

// Every edge shares its cost equally among its triangles.
void TriangleMethod::guess_duals() {
  for (EdgeId edge = 0; edge < covering_.size(); ++edge) {
    cost_[edge] = static_cast<float>(
        std::clamp<double>(covering_.cost[edge] / cost_unit_, negligible, unlimited));
    guessed_toll_[edge] = cost_[edge] / static_cast<float>(triangles_.triangle_count[edge] + 1);
  }
  for (Corner corner = 0; corner < triangles_.corners(); ++corner) {
    tolls_.now[corner] = first_toll_per_guess * guessed_toll_[triangles_.edge_at[corner]];
  }
  tolls_.mean = tolls_.now;
  const EdgePrices prices = edge_prices(triangles_, tolls_.mean, {});
  for (EdgeId edge = 0; edge < covering_.size(); ++edge) {
    load_[edge] = static_cast<float>(prices.load[edge]);
    if (triangles_.need[edge] == 0) continue;
    const float worth = std::min(cost_[edge], static_cast<float>(prices.worth[edge]));
    guessed_price_[edge] = std::max(negligible, worth / static_cast<float>(triangles_.need[edge]));
  }
  mean_price_ = price_ = guessed_price_;
}

[[gnu::flatten]] void TriangleMethod::fit_steps() {
  const std::size_t corners = triangles_.corners();
  struct Fit {
    float x_scale = 0;
    float flow_scale = 0;
    float price_weight = 0;
    float cap_weight = 0;
    /// The sums over an edge's column of x, and over the row of its demand.
    float hold = 0;
    float reach = 0;
  };
  std::vector<Fit> fits(triangles_.need.size());
  for (EdgeId edge = 0; edge < covering_.size(); ++edge) {
    Fit& fit = fits[edge];
    const auto need = static_cast<float>(triangles_.need[edge]);
    fit.x_scale = least_x_scale + std::min(mean_x_[edge], 1 - mean_x_[edge]);
    if (need == 0) continue;
    fit.flow_scale = least_flow_scale * need / static_cast<float>(triangles_.triangle_count[edge]);
    fit.price_weight = guessed_price_[edge] + mean_price_[edge] + repair_weight_[edge];
    fit.cap_weight =
        need > 1 ? cap_weight_per_price * (guessed_price_[edge] + repair_weight_[edge]) : 0;
    fit.hold = need * fit.price_weight;
    fit.reach = need * fit.x_scale;
  }
  const auto fit_at = [&](Corner corner) -> Fit& { return fits[triangles_.edge_at[corner]]; };
  const auto flow_scale = [&](Corner corner) {
    return fit_at(corner).flow_scale + flows_.mean[corner];
  };
  std::vector<float> cut_holds(pulls_.size());
  if (takes_cuts()) {
    std::vector<float> scales(pulls_.size());
    for (Corner corner = 0; corner < corners; ++corner) scales[corner] = flow_scale(corner);
    for (EdgeId edge = 0; edge < covering_.size(); ++edge)
      scales[corners + edge] = fits[edge].x_scale;
    cuts_.fit_steps(scales, cut_holds);
  }
  const auto cut_hold = [&](std::size_t variable) {
    return takes_cuts() ? cut_holds[variable] : 0;
  };

  triangles_.for_each_triangle([&](const std::array<Corner, 3>& corner) {
    std::array<float, 3> scales{};
    std::array<float, 3> toll_weights{};
    for_each_side([&](std::size_t own, std::size_t one, std::size_t other) {
      scales[own] = flow_scale(corner[own]);
      const EdgeId edge = triangles_.edge_at[corner[own]];
      if (edge == triangles_.stand_in) return;
      toll_weights[own] = guessed_toll_[edge] + tolls_.mean[corner[own]] +
                          toll_weight_per_price * (fit_at(corner[one]).price_weight +
                                                   fit_at(corner[other]).price_weight);
    });
    for_each_side([&](std::size_t side, std::size_t one, std::size_t other) {
      const Corner own = corner[side];
      if (triangles_.edge_at[own] == triangles_.stand_in) return;
      Fit& fit = fit_at(own);
      tolls_.step[own] = toll_weights[side] / (fit.x_scale + scales[one] + scales[other]);
      const float cap_weight =
          fit.cap_weight > 0 ? fit.cap_weight + std::max(0.0F, caps_.now[own]) : 0;
      fit.hold += toll_weights[side] + cap_weight;
      if (fit.flow_scale == 0) return;
      fit.reach += scales[side];
      flows_.step[own] = scales[side] / (toll_weights[one] + toll_weights[other] +
                                         fit.price_weight + cap_weight + cut_hold(own));
      if (cap_weight > 0) caps_.step[own] = cap_weight / (fit.x_scale + scales[side]);
    });
  });
  for (EdgeId edge = 0; edge < covering_.size(); ++edge) {
    const Fit& fit = fits[edge];
    x_step_[edge] = fit.x_scale / (fit.hold + cut_hold(corners + edge));
    if (fit.reach > 0) price_step_[edge] = fit.price_weight / fit.reach;
  }
}

void TriangleMethod::move_edges(float mean_share) {
  for (EdgeId edge = 0; edge < covering_.size(); ++edge) {
    const float gain =
        load_[edge] + static_cast<float>(triangles_.need[edge]) * price_[edge] - cost_[edge];
    const float next = std::min(std::max(x_[edge] + x_step_[edge] * gain, 0.0F), 1.0F);
    for_corners_[edge] = {price_[edge], next + (next - x_[edge])};
    relax(x_[edge], mean_x_[edge], next, mean_share);
  }
}

void TriangleMethod::move_prices(float mean_share) {
  for (EdgeId edge = 0; edge < covering_.size(); ++edge) {
    float load = takes_cuts() ? std::exchange(pulls_[triangles_.corners() + edge], 0.0F) : 0;
    float lack = static_cast<float>(triangles_.need[edge]) * (1 - for_corners_[edge].x_ahead);
    for (std::vector<EdgeSums>& sums : slice_sums_) {
      load += sums[edge].load;
      lack -= std::exchange(sums[edge], {}).flow_ahead;
    }
    load_[edge] = load;
    relax(price_[edge], mean_price_[edge], std::max(0.0F, price_[edge] + price_step_[edge] * lack),
          mean_share);
  }
}

// The halves are the same on any number of threads, and so are the sums.
void TriangleMethod::move_cuts(float mean_share) {
  constexpr std::size_t fewest_shared_terms = 30'000;
  std::ranges::transform(for_corners_, ahead_.data() + triangles_.corners(), &EdgeState::x_ahead);
  if (cuts_.term_count() < std::max(fewest_shared_terms, pulls_.size() / 2))
    return cuts_.step(ahead_, mean_share, pulls_);
  if (second_pulls_.empty()) second_pulls_.assign(pulls_.size(), 0);
  const std::array rows{std::size_t{0}, cuts_.middle(), cuts_.size()};
  team_.for_each(2, [&](std::size_t half) {
    cuts_.step(rows[half], rows[half + 1], ahead_, mean_share, half == 0 ? pulls_ : second_pulls_);
  });
  for (std::size_t variable = 0; variable < pulls_.size(); ++variable)
    pulls_[variable] += std::exchange(second_pulls_[variable], 0.0F);
}

void TriangleMethod::advance(std::uint64_t steps, std::uint64_t memory) {
  for (const std::uint64_t last = steps_ + steps; steps_ < last;) {
    ++steps_;
    // To save memory traffic, only some steps enter the means. Steps overshoot in turn, so it is
    // every third and not every other.
    const float mean_share = steps_ % 3 == 0 ? mean_share_after(std::min(steps_, memory) / 3) : 0;
    move_edges(mean_share);
    const Sweep sweep{triangles_,    for_corners_.data(),
                      flows_,        tolls_,
                      caps_,         takes_cuts() ? pulls_.data() : nullptr,
                      ahead_.data(), mean_share};
    const std::size_t slices = slice_sums_.size();
    team_.for_each(slices, [&](std::size_t slice) {
      sweep_blocks(sweep, triangles_.blocks() * slice / slices,
                   triangles_.blocks() * (slice + 1) / slices, slice_sums_[slice].data());
    });
    if (takes_cuts()) move_cuts(mean_share);
    move_prices(mean_share);
  }
}

std::size_t TriangleMethod::replace_cuts(std::span<const Inequality> cuts) {
  if (!takes_cuts()) {
    pulls_.assign(triangles_.corners() + triangles_.need.size(), 0);
    ahead_ = pulls_;
  }
  cuts_.retire_idle();
  const std::size_t before = cuts_.size();
  for (const Inequality& cut : cuts) {
    // No cut is worth more than the cheapest of its flows.
    float guess = unlimited;
    for (const Term term : cut.terms) {
      if (term.variable >= triangles_.corners() || !triangles_.has_flow(term.variable)) continue;
      const EdgeId edge = triangles_.edge_at[term.variable];
      guess = std::min(guess, guessed_price_[edge] + mean_price_[edge]);
    }
    cuts_.add(cut, cut_weight_per_price * guess);
  }
  fit_steps();
  return cuts_.size() - before;
}

std::vector<double> TriangleMethod::feasible_solution() {
  const std::vector<double> covers = covers_of(triangles_, mean_x(), mean_flows());
  for (EdgeId edge = 0; edge < covering_.size(); ++edge) {
    const float unmet = std::max(0.0F, 1 - mean_x_[edge] - static_cast<float>(covers[edge]));
    // No demand costs more than one unit to meet through its paths.
    repair_weight_[edge] = price_weight_per_repair_cost * unmet * std::min(1.0F, cost_[edge]);
  }
  return scaled_and_repaired(covering_, mean_x(), covers);
}

double TriangleMethod::proved_bound() const {
  std::vector<double> pulls(pulls_.size());
  const PricedRows::Prices of_cuts = cuts_.add_prices(pulls);
  EdgePrices prices = edge_prices(triangles_, tolls_.mean, pulls);
  prices.floors += of_cuts.floors;
  prices.turnover += of_cuts.turnover;
  prices.terms += cuts_.term_count();
  return bound_from(covering_, prices, cost_unit_);
}

}  // namespace lockstep::lp::detail
