// One decomposition on its own, optionally with every vertex learning its cluster's members.
#include <algorithm>

#include "lockstep/algorithms/builtin.hpp"
#include "lockstep/algorithms/classic/checkers.hpp"
#include "lockstep/algorithms/toolkit/cluster_tree.hpp"
#include "lockstep/algorithms/toolkit/decomposition_settings.hpp"
#include "lockstep/support/error.hpp"
#include "lockstep/support/portable_math.hpp"

namespace lockstep::detail {
namespace {

struct Placement {
  VertexId centre = 0;
  bool padded = false;
  bool is_first_member = false;
  std::int64_t cluster_size = 0;
};

std::optional<Bytes> member_list(const Bundle& records) {
  if (records.count == 0) return std::nullopt;
  std::vector<VertexId> members;
  for (const ArrivedRecord& arrived : records_by_member(records)) members.push_back(arrived.member);
  return ByteWriter().sorted(members).take();
}

Protocol<Placement> place(Node& node, const Decomposition& decomposition, bool learn_members) {
  node.begin_phase("decompose");
  const Membership membership = co_await decompose(node, decomposition);
  Placement placement{membership.centre, membership.padded()};
  if (!learn_members) co_return placement;

  ClusterTree tree(membership, decomposition);
  node.begin_phase("gather");
  const Bytes own_id = ByteWriter().number(node.id()).take();
  const Bundle records = co_await tree.gather(node, own_id);
  node.begin_phase("scatter");
  node.describe_messages("members:vertices");
  const Bytes list = co_await tree.spread(node, member_list(records));
  const std::vector<VertexId> members = ByteReader(list).sorted();
  placement.is_first_member = members.front() == node.id();
  placement.cluster_size = std::ssize(members);
  co_return placement;
}

void run_decomposition(Experiment& experiment, const PaddedDecomposition& padded,
                       std::string bound_source) {
  const bool learn_members = experiment.settings().flag("members");
  const Decomposition& decomposition = padded.decomposition;
  experiment.plan_rounds(decomposition.rounds() +
                         (learn_members ? 2 * Round{decomposition.max_radius} : 0));
  const std::vector<Placement> nodes = experiment.simulation().run_protocol(
      [&](Node& node) { return place(node, decomposition, learn_members); });

  const auto count = [&](bool Placement::*property) {
    return static_cast<double>(experiment.ranks().sum(std::ranges::count(nodes, true, property)));
  };
  experiment.report_clusters(nodes, &Placement::centre);
  experiment.report_vertices("padded", nodes, &Placement::padded);
  if (learn_members) {
    experiment.report_vertices("cluster_size", nodes, &Placement::cluster_size);
    experiment.report("clusters", count(&Placement::is_first_member));
  }
  const double vertices = std::max<VertexId>(experiment.shape().vertices, 1);
  experiment.report("padded_fraction", count(&Placement::padded) / vertices);
  experiment.report("padding_bound", padded.padding_probability);
  // A radius that is cut off too early leaves the lemma nothing to promise.
  if (padded.padding_probability == 0) return;
  experiment.report_bound({"unpadded fraction",
                           (experiment.shape().vertices - count(&Placement::padded)) / vertices,
                           1 - padded.padding_probability, std::move(bound_source)});
}

void run_padded_decomposition(Experiment& experiment) {
  run_decomposition(experiment, derive_decomposition(experiment),
                    "Lemma 3.7, in expectation: 1 - (1-p)^2 + n (1-p)^(R-1)");
}

void run_miller_peng_xu(Experiment& experiment) {
  Settings& settings = experiment.settings();
  // A stored run has both.
  const double p =
      settings.has("beta") ? 1 - portable_exp(-settings.real("beta")) : usual_stop_probability;
  if (settings.has("beta") && settings.has("p") && settings.real("p") != p)
    throw InputError("give beta or p, not both: 1 - p is exp(-beta)");
  PaddedDecomposition padded = derive_decomposition(experiment, p);
  padded.decomposition.shifted = true;
  run_decomposition(experiment, padded,
                    "Miller, Peng and Xu, in expectation: 1 - exp(-2 beta) + n exp(-beta (R-1))");
}

SettingSpec members_setting() {
  return SettingSpec::flag("members", false, "every vertex also learns who is in its cluster");
}

}  // namespace

Algorithm padded_decomposition_algorithm() {
  Algorithm algorithm{
      .name = "padded-decomposition",
      .summary = "Lemma 3.7: clusters of radius O(log n) that keep neighbourhoods whole",
      .settings = decomposition_settings(),
      .run = run_padded_decomposition,
      .problem = problems::decomposition()};
  algorithm.settings.push_back(members_setting());
  return algorithm;
}

Algorithm miller_peng_xu_algorithm() {
  Algorithm algorithm{
      .name = "miller-peng-xu",
      .summary = "connected clusters of radius O(log n / beta), from exponential shifts",
      .settings = {SettingSpec::real("beta", std::nullopt, 1e-5, 6,
                                     "the shifts' rate; it sets p to 1 - exp(-beta)"),
                   members_setting()},
      .run = run_miller_peng_xu,
      .problem = problems::decomposition("cluster", "radius", problems::Paths::inside)};
  std::ranges::copy(decomposition_settings(), std::back_inserter(algorithm.settings));
  return algorithm;
}

}  // namespace lockstep::detail
