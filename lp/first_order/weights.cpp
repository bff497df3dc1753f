#include "lockstep/lp/first_order/weights.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "lockstep/lp/first_order/cheapest_paths.hpp"

namespace lockstep::lp::detail {
namespace {

// The number of steps changes little when any of these is halved or doubled.
constexpr float first_weight_per_guess = 12;
constexpr float weight_per_guess = 3.6F;
constexpr float weight_per_price = 6;
/// An unmet demand is repaired by buying its edge, which can cost far more than its price.
constexpr float weight_per_repair_cost = 12;
/// More paths than this for each one needed make flows thin, which calls for a firmer hold.
constexpr float usual_choice = 8;

/// Square roots are rounded the same way everywhere, and std::pow is not.
float fourth_root(float value) { return std::sqrt(std::sqrt(value)); }

}  // namespace

Weights::Weights(const Layout& layout, Team& team, Iterate& iterate)
    : layout_(layout), team_(team), iterate_(iterate), guessed_price_(layout.slots()) {
  // The guess: every edge shares its cost equally among the demands that could use it.
  std::vector<float> share = sum_over_paths(std::vector<float>(layout.slots(), 1));
  for (std::size_t slot = 0; slot < share.size(); ++slot) {
    share[slot] = iterate.cost[slot] / (share[slot] + 1);
  }
  share.resize(layout.slots_and_stand_ins());

  team.for_each(layout.slices(), [&](std::size_t slice) {
    for_each_cheapest(
        layout, slice,
        [&](std::size_t row, std::size_t lane) {
          const Row<Slot>& edges = layout.rows[row];
          return share[edges.first[lane]] + share[edges.second[lane]];
        },
        [&](std::size_t slot, float cheapest) {
          guessed_price_[slot] =
              std::max(negligible, std::min(cheapest, iterate.cost[slot]) / layout.need[slot]);
          iterate.weight[slot] = first_weight_per_guess * guessed_price_[slot];
        });
  });
  set_step_sizes();
}

void Weights::adapt() {
  const Iterate::Mean& mean = iterate_.mean;
  team_.for_each(layout_.stripes(), [&](std::size_t stripe) {
    for (const std::size_t slot : layout_.slots_of(stripe)) {
      float& weight = iterate_.weight[slot];
      if (weight == 0) continue;
      const float need = layout_.need[slot];
      const float unmet = std::max(0.0F, 1 - mean.x[slot] - mean.cover[slot]);
      // No demand costs more than one unit to meet through its paths.
      const float repair_cost = unmet * std::min(1.0F, iterate_.cost[slot]);
      const float target =
          (weight_per_guess * guessed_price_[slot] + weight_per_price * mean.worth[slot] / need +
           weight_per_repair_cost * repair_cost) *
          fourth_root(layout_.path_count[slot] / (need * usual_choice));
      const float adapted = target * fourth_root(weight / target);
      iterate_.rescale[slot] *= weight / adapted;
      weight = adapted;
    }
  });
  set_step_sizes();
}

std::vector<float> Weights::sum_over_paths(const std::vector<float>& by_demand) {
  // Between steps the loads of the slices are all 0, and free to borrow.
  team_.for_each(layout_.slices(), [&](std::size_t slice) {
    float* sums = iterate_.slice_loads[slice].data();
    for (const std::size_t index : layout_.blocks_of(slice)) {
      const Block& block = layout_.blocks[index];
      const float* terms = &by_demand[index * block_lanes];
      for (const Row<Slot>& edges : std::span(layout_.rows.data() + block.first_row, block.rows)) {
        for (std::size_t lane = 0; lane < block_lanes; ++lane) {
          sums[edges.first[lane]] += terms[lane];
          sums[edges.second[lane]] += terms[lane];
        }
      }
    }
  });
  std::vector<float> totals(layout_.slots());
  team_.for_each(layout_.stripes(), [&](std::size_t stripe) {
    for (std::vector<float>& sums : iterate_.slice_loads) {
      for (const std::size_t slot : layout_.slots_of(stripe)) {
        totals[slot] += std::exchange(sums[slot], 0.0F);
      }
    }
  });
  return totals;
}

void Weights::set_step_sizes() {
  const std::vector<float> on_paths = sum_over_paths(iterate_.weight);
  for (std::size_t slot = 0; slot < layout_.edge_at.size(); ++slot) {
    iterate_.step_size[slot] = 1 / (on_paths[slot] + layout_.need[slot] * iterate_.weight[slot]);
  }
}

}  // namespace lockstep::lp::detail
