#include "lockstep/experiments/algorithm/experiment.hpp"

#include <fmt/format.h>

#include <map>

#include "lockstep/experiments/algorithm/fault_plan.hpp"
#include "lockstep/experiments/input/inputs.hpp"
#include "lockstep/experiments/settings/general_settings.hpp"
#include "lockstep/sim/shard/collect.hpp"
#include "lockstep/support/error.hpp"

lockstep::VertexId lockstep::find_vertex(const LoadedGraph& graph, std::string_view name) {
  const Communicator& ranks = graph.shard.ranks();
  const auto found = ranks.is_root() ? graph.names.find(name) : std::nullopt;
  const std::uint64_t successor = ranks.max(found ? *found + std::uint64_t{1} : 0);
  if (successor == 0) throw InputError(fmt::format("the graph has no vertex named '{}'", name));
  return static_cast<VertexId>(successor - 1);
}

namespace lockstep::experiments {
namespace {

/// Four IDs, and at least a machine word.
std::int64_t default_bandwidth(VertexId vertices) {
  return std::max<std::int64_t>(8, (4 * std::bit_width(vertices) + 7) / 8);
}

}  // namespace

Experiment::Experiment(const LoadedGraph& graph, Settings settings, const Registry& registry,
                       RunHooks hooks)
    : loaded_(graph),
      settings_(std::move(settings)),
      registry_(registry),
      seed_(settings_.whole("seed")),
      hooks_(std::move(hooks)),
      labelling_(graph.shard, settings_),
      terms_(graph.shard),
      has_faults_(detail::asks_for_faults(settings_)) {
  settings_.derive("bandwidth", default_bandwidth(shape().vertices));
  settings_.forget_reads();
}

void Experiment::read_terms() {
  terms_.emplace(loaded_, settings_);
  if (&graph() == &loaded_.shard) return;
  relabelled_terms_.emplace(*terms_, graph(),
                            [this](const Shard& edges) { return labelling_.under_ids(edges); });
}

VertexId Experiment::vertex_named(std::string_view name) const {
  return labelling_.id_of(find_vertex(loaded_, name));
}

void Experiment::plan_rounds(Round rounds) {
  planned_rounds_ += std::min(rounds, ~Round{0} - planned_rounds_);
  if (check_plan_) check_plan_(planned_rounds_);
  const Round limit = settings_.has("max_rounds") ? settings_.whole("max_rounds")
                                                  : lockstep::detail::default_max_rounds(shape());
  if (planned_rounds_ <= limit) return;
  throw InputError(fmt::format(
      "the timetable has {0} rounds, and max_rounds is {1}; to run it, use --set max_rounds={0}",
      planned_rounds_, limit));
}

lockstep::detail::Knowledge Experiment::knowledge() {
  lockstep::detail::Knowledge told;
  told.anonymous = settings_.text("ids") == "none";
  if (settings_.has("id_exponent")) {
    told.identifiers = labelling_.draw_identifiers(settings_.real("id_exponent"));
  }
  if (settings_.flag("knows_max_degree"))
    told.max_degree = hooks_.cone ? hooks_.cone->max_degree : max_degree(graph());
  std::string inputs;
  ranks().on_root([&] {
    inputs = hooks_.inputs
                 ? std::move(*hooks_.inputs)
                 : detail::gather_inputs(loaded_, settings_, detail::read_input_table(settings_));
  });
  inputs_ = detail::share_inputs(loaded_, inputs,
                                 [&](VertexId vertex) { return labelling_.id_of(vertex); });
  for (lockstep::detail::Knowledge::Input& input : inputs_) {
    input.values = labelling_.relabelled(std::move(input.values));
    if (input.is_of_edges) input.values = detail::values_by_port(graph(), input.values);
  }
  told.inputs = inputs_;
  return told;
}

faults::Plan Experiment::fault_plan() const {
  faults::Plan plan = detail::plan_faults(loaded_, settings_, seed_, spared_);
  for (faults::Crash& crash : plan.crashes) crash.vertex = labelling_.id_of(crash.vertex);
  return plan;
}

void Experiment::begin_searching() {
  if (hooks_.on_searching) hooks_.on_searching();
  if (!searched_until_) searched_until_ = started() ? rounds_so_far() : 0;
}

void Experiment::limit_searches(double seconds) {
  if (hooks_.audit != nullptr) {
    throw InputError(
        "--check compares two runs, and under a time limit no two are alike; leave out time_limit");
  }
  end_of_searches_ = lockstep::detail::Deadline(seconds - hooks_.clock.seconds());
}

bool Experiment::give_checker_a_head_start(
    const std::function<std::unique_ptr<HeadStart>(const lockstep::detail::EdgeTerms&,
                                                   const RunHooks&)>& begin) {
  const bool is_replay = hooks_.job_store != nullptr && hooks_.job_store->sealed();
  if (ranks().max(is_replay || hooks_.cone || hooks_.audit != nullptr) != 0) return false;
  head_start_ = begin(terms_.value(), hooks_);
  return ranks().max(head_start_ != nullptr) != 0;
}

// Where the rounds are known, the time is shared out by them, so that later passes get their part.
lockstep::detail::Deadline Experiment::deadline_for_jobs(Round round) {
  if (!searched_until_) return {};
  const Round since = std::exchange(*searched_until_, round);
  if (planned_rounds_ <= round || round == since) return end_of_searches_;
  return end_of_searches_.part(static_cast<double>(round - since) /
                               static_cast<double>(planned_rounds_ - since));
}

void Experiment::begin_work() {
  if (!hooks_.on_start) return;
  std::exchange(hooks_.on_start, nullptr)(settings_);
  // Making the run directory is not the simulation's time.
  clock_ = {};
}

void Experiment::leave_the_model() {
  if (has_faults_) {
    throw InputError(fmt::format(
        "{} works outside the network, where nothing can crash or be lost; to try its result under "
        "faults, store it and give that run's directory as the graph of a node program",
        settings_.text("algorithm")));
  }
  sequential_ = true;
  begin_work();
}

Simulation& Experiment::simulation() {
  if (simulation_) return *simulation_;
  SimulationOptions options;
  options.seed = seed_;
  if (settings_.has("max_rounds")) options.max_rounds = settings_.whole("max_rounds");
  if (settings_.text("model") == "congest") {
    options.max_message_bytes = settings_.whole("bandwidth");
  }
  options.threads = settings_.count("threads");
  if (hooks_.watched) options.watched = labelling_.id_of(*hooks_.watched);
  options.record_senders = hooks_.record_senders;
  options.name_of = [this](VertexId id) { return loaded_.names.name(labelling_.vertex_of(id)); };
  options.job_store = hooks_.job_store;
  options.progress = hooks_.progress;
  options.knowledge = knowledge();
  options.record_decisions = true;
  options.trust_decisions = settings_.old_rules().trusts_decisions;
  options.planned_rounds = &planned_rounds_;
  options.faults = fault_plan();
  options.audit = hooks_.audit;
  options.record_film = hooks_.record_film;
  options.checkpoint_file = hooks_.checkpoint_file;
  options.deadline_for_jobs = [this](Round round) { return deadline_for_jobs(round); };
  if (hooks_.cone) {
    options.cone = {labelling_.relabelled(hooks_.cone->last_rounds),
                    [this](std::span<const LocalIndex> kept) { labelling_.shrink_to(kept); }};
    whole_cone_ = graph();
  }
  options.before_program = [this] { begin_work(); };
  return simulation_.emplace(whole_cone_ ? *whole_cone_ : graph(), std::move(options));
}

void Experiment::work_on_root(const std::function<void()>& work) {
  lockstep::detail::Progress silence;
  lockstep::detail::Progress& progress = hooks_.progress != nullptr ? *hooks_.progress : silence;
  ranks().on_root([&] { progress.show_during("working on rank 0", work); });
}

void Experiment::build_on_root(const std::function<EdgeSet(const Graph&)>& build) {
  leave_the_model();
  const Graph whole = gather_graph(graph());
  EdgePile edges;
  work_on_root([&] {
    const EdgeSet kept = build(whole);
    for (EdgeIndex index = 0; index < whole.edge_count(); ++index) {
      if (kept[index]) add_to(edges, whole.edge(index));
    }
  });
  subgraph_.emplace(ranks(), shape(), graph().partition(), std::move(edges));
}

void Experiment::choose_on_root(const std::function<void(Links&)>& choose) {
  leave_the_model();
  work_on_root([&] { choose(links_.value()); });
}

Bytes Experiment::compute_on_root(const JobKind& kind, Bytes input) {
  leave_the_model();
  return simulation().engine().job_runner().run_for_root(kind, std::move(input));
}

// Each rank adds up the clusters whose centres it holds.
void Experiment::count_clusters(const VertexColumn& centres) {
  std::map<VertexId, std::uint64_t> sizes;
  LocalIndex member{};
  for (const auto& centre : centres.values) {
    const bool counts = has_finished(std::exchange(member, LocalIndex{raw(member) + 1}));
    if (counts && centre && *centre >= 0 && *centre < shape().vertices) {
      ++sizes[static_cast<VertexId>(*centre)];
    }
  }
  std::vector<ByteWriter> parts(ranks().size());
  for (const auto& [centre, size] : std::exchange(sizes, {})) {
    parts[graph().partition().owner(centre)].number(centre).number(size);
  }
  std::uint64_t largest = 0;
  for (const Bytes& part : ranks().all_to_all(lockstep::detail::take_all(parts))) {
    for (ByteReader reader(part); !reader.done();) {
      std::uint64_t& size = sizes[reader.number<VertexId>()];
      largest = std::max(largest, size += reader.number());
    }
  }
  findings_.clusters = {ranks().sum(sizes.size()), ranks().max(largest)};
}

void Experiment::note(std::string text) {
  if (hooks_.on_note && ranks().is_root()) hooks_.on_note(text);
  findings_.notes.push_back(std::move(text));
}

}  // namespace lockstep::experiments
