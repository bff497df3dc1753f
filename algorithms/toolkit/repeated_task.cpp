#include "lockstep/algorithms/toolkit/repeated_task.hpp"

#include "lockstep/algorithms/toolkit/petition.hpp"

namespace lockstep::clusters {
namespace {

using detail::TreeRoutes;

/// What all copies at a node have in common.
struct SharedTask {
  const Neighbourhood& neighbourhood;
  const ClusterTask& task;
  std::span<const std::uint8_t> marks;
};

/// solve_in_clusters as a step program, which needs no coroutine frames. With R for the radius, the
/// flood takes rounds 1 to R, comparing centres one more, and gathering and scattering R each.
class TaskCopy {
 public:
  explicit TaskCopy(const SharedTask& shared) : shared_(&shared) {}

  void step(Node& node) {
    if (node.round() <= radius()) return flood(node);
    if (node.round() < scatter_start()) return gather(node);
    if (node.round() == scatter_start() && !turn_round(node)) return;
    scatter(node);
  }

  ClusterAnswer take_answer() {
    const bool padded = std::ranges::count(values_, ClusterAnswer::between_clusters) == 0;
    return {std::move(values_), centre_id_, padded, centre_ ? std::move(centre_->remark) : Bytes()};
  }

 private:
  struct Centre {
    std::optional<detail::Petition> petition;
    std::optional<JobTicket> ticket;
    std::uint32_t radius = 0;
    Bytes replies;
    Bytes remark;
  };

  const ClusterTask& task() const { return shared_->task; }
  std::uint32_t radius() const { return task().decomposition.max_radius; }
  Round gather_start() const { return Round{radius()} + 1; }
  Round scatter_start() const { return gather_start() + radius(); }

  void flood(Node& node) {
    const bool scrambled = task().decomposition.scrambled;
    if (node.round() == 0) detail::begin_cluster_phase(node, task(), "decompose");
    const std::uint32_t next = detail::flood(node, task().decomposition,
                                             static_cast<std::uint32_t>(node.round()), tokens_);
    if (node.round() < radius()) return node.sleep_until(next);
    centre_id_ = detail::announce_centre(node, tokens_, scrambled);
    own_turn_ = tokens_.front().hops_left;
    tokens_.shrink_to_fit();
  }

  Bytes own_record(const Node& node) const {
    Membership membership{.tokens = {}, .same_cluster = std::vector<bool>(node.degree())};
    for (std::size_t edge = 0; edge < values_.size(); ++edge) {
      membership.same_cluster[raw(shared_->neighbourhood.edges[edge].port)] =
          values_[edge] != ClusterAnswer::between_clusters;
    }
    return describe_member(node, shared_->neighbourhood, membership, shared_->marks);
  }

  void gather(Node& node) {
    const auto hops_left = static_cast<std::uint32_t>(node.round() - gather_start());
    if (hops_left == 0) {
      values_ =
          detail::blank_values(shared_->neighbourhood, detail::ports_with_centre(node, centre_id_));
      detail::begin_cluster_phase(node, task(), "gather");
      node.describe_messages(detail::gather_layout);
    }
    const detail::Bundle records = routes_.climb(
        node, tokens_, hops_left, hops_left == own_turn_ ? own_record(node) : Bytes());
    if (records.count > 0) {
      centre_ = std::make_unique<Centre>();
      centre_->radius = TreeRoutes::own_radius(tokens_);
      centre_->petition.emplace(node, shared_->neighbourhood, task(), records);
    }
    if (hops_left < radius())
      node.sleep_until(gather_start() + (hops_left < own_turn_ ? own_turn_ : radius()));
  }

  /// The last step of gathering, and a centre's job. False while that is being solved.
  bool turn_round(Node& node) {
    if (!centre_ || !centre_->ticket) gather(node);
    tokens_ = std::vector<Membership::Token>();
    if (centre_) {
      if (centre_->petition->needs_job() && !centre_->ticket) {
        centre_->ticket = node.submit(*task().job, centre_->petition->job_input());
        return false;
      }
      centre_->replies = centre_->petition->replies(
          centre_->ticket ? node.result(*centre_->ticket) : ByteView(), centre_->remark);
      centre_->petition.reset();
    }
    detail::begin_cluster_phase(node, task(), "scatter");
    node.describe_messages(detail::layout_of_values(task()));
    return true;
  }

  void scatter(Node& node) {
    const Round end = scatter_start() + radius();
    const auto hops_left = static_cast<std::uint32_t>(end - node.round());
    const auto pass_on = [&](ByteView content) {
      if (const auto own = routes_.descend(node, own_turn_, hops_left, content, true))
        detail::fill_values(values_, *own);
    };
    if (centre_ && hops_left == centre_->radius) {
      pass_on(std::exchange(centre_->replies, {}));
    } else if (hops_left != radius()) {
      for (const Message message : node.inbox()) pass_on(message.bytes());
    }
    if (hops_left > 0)
      return node.sleep_until(centre_ && centre_->radius < hops_left ? end - centre_->radius : end);
    detail::show_values(node, shared_->neighbourhood, task(), values_);
    node.halt();
  }

  const SharedTask* shared_;
  std::vector<Membership::Token> tokens_;
  TreeRoutes routes_;
  std::vector<std::uint32_t> values_;
  VertexId centre_id_ = 0;
  std::uint32_t own_turn_ = 0;
  std::unique_ptr<Centre> centre_;
};

}  // namespace

Protocol<std::vector<ClusterAnswer>> repeat_task(Node& node, CopyPlan plan,
                                                 const Neighbourhood& neighbourhood,
                                                 const ClusterTask& task,
                                                 std::span<const std::uint8_t> marks) {
  if (plan.schedule == Schedule::sequential || plan.induced || task.solve != compute) {
    const ProtocolStart<ClusterAnswer> one = [&](Node& copy) {
      return solve_in_clusters(copy, neighbourhood, task, marks);
    };
    plan.only_results_count = true;
    co_return co_await repeat(node, plan, one);
  }
  const SharedTask shared{neighbourhood, task, marks};
  std::vector<TaskCopy> copies;
  copies.reserve(plan.copies);
  while (copies.size() < plan.copies) copies.emplace_back(shared);
  co_await side_by_side::run(node, plan, copies);
  std::vector<ClusterAnswer> answers(plan.copies);
  std::ranges::transform(copies, answers.begin(), &TaskCopy::take_answer);
  co_return answers;
}

}  // namespace lockstep::clusters
