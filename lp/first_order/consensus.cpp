#include "lockstep/lp/first_order/consensus.hpp"

#include <algorithm>
#include <cmath>

#include "lockstep/lp/first_order/kernel.hpp"
#include "lockstep/lp/repair.hpp"

namespace lockstep::lp::detail {
namespace {

template <class F>
std::pair<double, double> best_factor(F f, double sign) {
  std::pair<double, double> best{f(1.0), 1.0};
  for (double d = 1e-6; d < 1; d *= 1.5) {
    double v = f(1 + sign * d);
    if (sign * v < sign * best.first) best = {v, 1 + sign * d};
  }
  return best;
}
}  // namespace

Consensus::Consensus(const Covering& covering, Team& team)
    : covering_(covering),
      team_(team),
      layout_(covering, team),
      cost_unit_(covering.dearest_demand()),
      cost_(layout_.slots()),
      weight_(layout_.slots()),
      own_weight_(layout_.slots(), 1),
      rescale_(layout_.slots(), 1),
      step_(layout_.slots()),
      x_(layout_.slots_and_stand_ins()),
      load_(layout_.slots()),
      relaxed_load_(layout_.slots()),
      own_dual_(layout_.slots()),
      price_(layout_.slots()),
      worth_(layout_.slots()),
      cover_(layout_.slots()),
      slice_loads_(layout_.slices(), std::vector<float>(layout_.slots_and_stand_ins())),
      path_duals_(std::make_unique<Row<float>[]>(layout_.row_count)) {
  for (std::size_t slot = 0; slot < covering.size(); ++slot) {
    cost_[slot] = static_cast<float>(
        std::clamp(covering.cost[layout_.edge_at[slot]] / cost_unit_, 1e-12, 1e12));
  }
  for (std::size_t lane = 0; lane < block_lanes; ++lane) {
    x_[layout_.bought_slot(lane)] = unlimited;
    x_[layout_.padding_slot(lane)] = -unlimited;
  }
  relaxed_x_ = x_;
  choose_weights();
  set_steps();
}

void Consensus::choose_weights() {
  std::vector<double> share(covering_.size(), 1);
  for (const Path path : covering_.paths) {
    ++share[path.first];
    if (path.second != bought) ++share[path.second];
  }
  for (EdgeId e = 0; e < covering_.size(); ++e) share[e] = covering_.cost[e] / share[e];
  std::vector<double> prices;
  for (std::size_t slot = 0; slot < covering_.size(); ++slot) {
    const EdgeId edge = layout_.edge_at[slot];
    if (covering_.need[edge] == 0) continue;
    prices.clear();
    for (const Path path : covering_.paths_of(edge))
      prices.push_back(share[path.first] + (path.second == bought ? 0 : share[path.second]));
    const double k = double(covering_.need[edge]);
    const double price =
        std::min(covering_.cost[edge], sum_of_smallest(prices, covering_.need[edge])) / k /
        cost_unit_;
    weight_[slot] = float(std::max(1e-12, price * 12));
    own_weight_[slot] = float(k);
  }
}

void Consensus::set_steps() {
  std::vector<double> total(layout_.slots_and_stand_ins());
  for (std::size_t b = 0; b < layout_.blocks.size(); ++b) {
    const Block block = layout_.blocks[b];
    for (std::size_t row = block.first_row; row < block.first_row + block.rows; ++row)
      for (std::size_t lane = 0; lane < block_lanes; ++lane) {
        total[layout_.rows[row].first[lane]] += weight_[b * block_lanes + lane];
        total[layout_.rows[row].second[lane]] += weight_[b * block_lanes + lane];
      }
  }
  for (std::size_t slot = 0; slot < covering_.size(); ++slot)
    step_[slot] = float(1 / (total[slot] + weight_[slot] * own_weight_[slot]));
}

void Consensus::rebalance() {}

void Consensus::step(float relaxation) {
  team_.for_each(layout_.slices(), [&](std::size_t slice) {
    std::fill(slice_loads_[slice].begin(), slice_loads_[slice].end(), 0.0F);
    project_demands(layout_, slice,
                    {relaxed_x_.data(), weight_.data(), own_weight_.data(), relaxation,
                     rescale_.data(), path_duals_.get(), own_dual_.data(), price_.data(),
                     worth_.data(), slice_loads_[slice].data()});
  });
  if (rescaled_) std::fill(rescale_.begin(), rescale_.end(), 1.0F);
  rescaled_ = false;
  load_ = worth_;
  for (const auto& loads : slice_loads_)
    for (std::size_t slot = 0; slot < load_.size(); ++slot) load_[slot] += loads[slot];
  for (std::size_t slot = 0; slot < load_.size(); ++slot) {
    const float change = load_[slot] - relaxed_load_[slot];
    x_[slot] = std::min(
        1.0F,
        std::max(0.0F, relaxed_x_[slot] + step_[slot] * (load_[slot] - cost_[slot] + change)));
    relaxed_x_[slot] += relaxation * (x_[slot] - relaxed_x_[slot]);
    relaxed_load_[slot] += relaxation * change;
  }
}

Consensus::Estimate Consensus::estimate() {
  team_.for_each(layout_.slices(), [&](std::size_t slice) {
    measure_cover(layout_, slice, x_.data(), cover_.data());
  });
  const auto [value, pf] = best_factor(
      [&](double s) {
        double sum = 0;
        for (std::size_t i = 0; i < covering_.size(); ++i)
          sum +=
              cost_[i] * std::min(1.0, std::max(s * x_[i], weight_[i] > 0 ? 1 - s * cover_[i] : 0));
        return sum;
      },
      1);
  const auto [bound, df] = best_factor(
      [&](double s) {
        double sum = 0;
        for (std::size_t i = 0; i < covering_.size(); ++i)
          sum += s * worth_[i] + std::min(0.0, cost_[i] - s * load_[i]);
        return sum;
      },
      -1);
  return {value * cost_unit_, bound * cost_unit_, pf, df};
}

std::vector<double> Consensus::feasible_solution(const Estimate& estimate) const {
  std::vector<double> x(covering_.size());
  for (std::size_t slot = 0; slot < x.size(); ++slot) {
    x[layout_.edge_at[slot]] = std::min(1.0, estimate.primal_factor * x_[slot]);
  }
  return repaired(covering_, x, team_);
}

double Consensus::proved_bound(const Estimate& estimate) const {
  std::vector<double> load(layout_.slots_and_stand_ins());
  std::vector<double> worth(covering_.size());
  std::vector<double> prices;
  for (std::size_t slot = 0; slot < covering_.size(); ++slot) {
    const std::size_t lane = slot % block_lanes;
    const std::size_t first_row = layout_.blocks[slot / block_lanes].first_row;
    const double scale = weight_[slot] * estimate.dual_factor * cost_unit_;
    prices.resize(static_cast<std::size_t>(layout_.path_count[slot]));
    for (std::size_t path = 0; path < prices.size(); ++path) {
      const double a = scale * std::max(0.0F, path_duals_[first_row + path].first[lane]);
      const double b = scale * std::max(0.0F, path_duals_[first_row + path].second[lane]);
      load[layout_.rows[first_row + path].first[lane]] += a;
      load[layout_.rows[first_row + path].second[lane]] += b;
      prices[path] = a + b;
    }
    worth[slot] = sum_of_smallest(prices, covering_.need[layout_.edge_at[slot]]);
  }
  double bound = 0;
  for (std::size_t slot = 0; slot < covering_.size(); ++slot) {
    bound += std::min(worth[slot], covering_.cost[layout_.edge_at[slot]] - load[slot]);
  }
  for (std::size_t lane = 0; lane < block_lanes; ++lane) bound -= load[layout_.bought_slot(lane)];
  return bound * (1 - 1e-12);
}

}  // namespace lockstep::lp::detail
