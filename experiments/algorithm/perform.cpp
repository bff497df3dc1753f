// One whole run: the algorithm, its outputs put back under the user's names, and the check.
#include <algorithm>
#include <charconv>
#include <numeric>

#include "lockstep/experiments/algorithm/experiment.hpp"
#include "lockstep/sim/engine/audit.hpp"
#include "lockstep/sim/shard/collect.hpp"
#include "lockstep/support/memory_limit.hpp"

namespace lockstep::experiments {
namespace {

/// Collective: the k-th least of all ranks' values, from 0, by bisection.
Round kth_least(const Communicator& ranks, const std::vector<Round>& sorted, std::uint64_t k,
                Round most) {
  Round low = 0;
  while (low < most) {
    const Round middle = std::midpoint(low, most);
    if (ranks.sum(std::ranges::upper_bound(sorted, middle) - sorted.begin()) > k) {
      most = middle;
    } else {
      low = middle + 1;
    }
  }
  return low;
}

/// Of the vertices that have an entry in `column`.
Decisions decisions_of(const Communicator& ranks, VertexColumn column) {
  std::vector<Round> rounds;
  rounds.reserve(column.values.size());
  for (const auto& round : column.values) {
    if (round) rounds.push_back(*round);
  }
  Decisions decided{.rounds = std::move(column)};
  const std::uint64_t count = ranks.sum(rounds.size());
  if (count == 0) return decided;
  std::ranges::sort(rounds);
  decided.max = ranks.max(rounds.empty() ? 0 : rounds.back());
  // In two halves, neither of whose sums can overflow.
  std::array<std::uint64_t, 2> halves{};
  for (const Round round : rounds) {
    halves[0] += round & 0xffffffff;
    halves[1] += round >> 32;
  }
  ranks.sum(halves);
  decided.mean = (static_cast<double>(halves[0]) + 0x1p32 * static_cast<double>(halves[1])) /
                 static_cast<double>(count);
  for (const std::uint64_t k : {(count - 1) / 2, count / 2}) {
    decided.median += static_cast<double>(kth_least(ranks, rounds, k, decided.max)) / 2;
  }
  return decided;
}

/// Collective.
std::uint64_t digest_of_subgraph(const Result& result) {
  const Shard& subgraph = result.subgraph.value();
  if (!result.links) return graph_digest(subgraph);
  const Graph chosen = result.links->chosen_graph();
  lockstep::detail::GraphDigest digest;
  for (const WeightedEdge& link : chosen.edges()) digest.add(link);
  digest.sum = subgraph.ranks().sum(digest.sum);
  return digest.value(subgraph.shape());
}

void blank(VertexColumn& column, std::size_t first, std::size_t count) {
  const auto clear = [&](auto& cells) {
    if (first + count <= cells.size()) std::fill_n(cells.begin() + first, count, std::nullopt);
  };
  clear(column.values);
  clear(column.reals);
  clear(column.texts);
}

VertexColumn column_of(const lockstep::detail::Knowledge::Input& input) {
  using Type = lockstep::detail::Knowledge::Input::Type;
  VertexColumn column{input.name, VertexColumn::Kind::text, {}};
  if (input.type == Type::vertex) column.kind = VertexColumn::Kind::vertex;
  if (input.type == Type::real) column.kind = VertexColumn::Kind::real;
  column.has_long_numbers = input.type == Type::whole;
  for (const std::string& text : input.values) {
    const auto cell = [&]<class Number>(Number number) {
      const bool is_read =
          std::from_chars(text.data(), text.data() + text.size(), number).ec == std::errc();
      return is_read ? std::optional(number) : std::nullopt;
    };
    if (input.type == Type::vertex) {
      column.values.push_back(cell(std::int64_t{}));
    } else if (input.type == Type::real) {
      column.reals.push_back(cell(0.0));
    } else {
      column.texts.push_back(text.empty() && column.has_long_numbers ? std::nullopt
                                                                     : std::optional(text));
    }
  }
  return column;
}

}  // namespace

void Experiment::collect_told(Result& result) const {
  VertexColumn ids{"id", VertexColumn::Kind::number, {}};
  VertexColumn ports{"port", VertexColumn::Kind::number, {}};
  for (const LocalIndex vertex : graph().vertices()) {
    ids.values.emplace_back(graph().id(vertex));
    for (std::uint32_t port = 0; port < graph().degree(vertex); ++port)
      ports.values.emplace_back(port);
  }
  result.told_of_vertices.push_back(std::move(ids));
  result.told_of_edges.push_back(std::move(ports));
  for (const auto& input : inputs_)
    (input.is_of_edges ? result.told_of_edges : result.told_of_vertices)
        .push_back(column_of(input));
  for (VertexColumn& column : result.told_of_vertices) labelling_.restore_vertex_column(column);
  for (VertexColumn& column : result.told_of_edges) labelling_.restore_edge_column(column);
}

// Whatever the algorithm reported for a vertex that did not finish is no output.
void Experiment::collect_toll(Result& result) {
  faults::Toll& toll = result.toll.emplace(simulation().toll());
  for (const LocalIndex vertex : graph().vertices()) {
    if (has_finished(vertex)) continue;
    for (VertexColumn& column : findings_.columns) blank(column, raw(vertex), 1);
    for (VertexColumn& column : findings_.edge_columns)
      blank(column, graph().first_port(vertex), graph().degree(vertex));
  }
  if (result.has_stalled()) subgraph_.reset();
  if (subgraph_) subgraph_ = faults::between_survivors(*subgraph_, toll);
  for (faults::Crash& crash : toll.crashed) crash.vertex = labelling_.vertex_of(crash.vertex);
  std::ranges::sort(toll.crashed);
}

void Experiment::collect_decisions(Result& result) {
  // A step program's decision is confirmed only if every one of its outputs could be compared.
  if (simulation().copied_program() != nullptr &&
      (subgraph_ ||
       compared_columns_ != findings_.columns.size() + findings_.edge_columns.size())) {
    simulation().check_decisions([](std::size_t, const auto&) { return std::nullopt; });
  }
  const lockstep::detail::DecisionLog& log = simulation().engine().decisions();
  VertexColumn column{"round", VertexColumn::Kind::number, {}};
  if (const auto& cone = simulation().cone()) {
    for (const LocalIndex vertex : cone->remaining())
      column.values.emplace_back(log.round_of(vertex));
    result.decided = {.rounds = std::move(column)};
    return;
  }
  std::uint64_t doubted = 0;
  column.values.resize(graph().local_count());
  for (const LocalIndex vertex : graph().vertices()) {
    if (!has_finished(vertex)) continue;
    column.values[raw(vertex)] = log.round_of(vertex);
    doubted += log.doubts(vertex) ? 1 : 0;
  }
  result.decided = decisions_of(ranks(), std::move(column));
  result.decided->unconfirmed = ranks().sum(doubted);
}

void Experiment::collect(Result& result) {
  lockstep::detail::Engine& engine = simulation().engine();
  result.statistics = simulation().statistics();
  result.digest = result.statistics.digest;
  result.trace = simulation().trace();
  result.senders_by_active_round = engine.observer().senders_by_active_round();
  result.effort.bytes_between_ranks = ranks().sum(engine.bytes_to_other_ranks());
  result.effort.jobs_solved = engine.job_runner().solved();
  result.effort.jobs_reused = engine.job_runner().reused();
  if (simulation().cone()) result.cone = labelling_.original();
  if (!sequential_) collect_decisions(result);
  if (has_faults_) collect_toll(result);
  if (auto* film = engine.observer().film()) result.film = film->take();
  // The engine's memory goes back before the check takes its own.
  simulation_.reset();

  result.settings = settings_;
  result.sequential = sequential_;
  result.shares_seed = settings_.was_read("seed") && !result.statistics.phases.empty();
  for (const auto& input : inputs_) result.inputs.push_back(input.name);
  result.findings = std::move(findings_);
  if (links_) {
    const Graph chosen = links_->chosen_graph();
    result.subgraph.emplace(ranks(), shape(), loaded_.shard.partition(),
                            EdgePile{{chosen.edges().begin(), chosen.edges().end()}});
    result.links = std::move(links_);
  } else if (subgraph_) {
    result.subgraph = labelling_.restored(std::move(*subgraph_));
  }
  if (result.decided) labelling_.restore_vertex_column(result.decided->rounds);
  for (VertexColumn& column : result.findings.columns) labelling_.restore_vertex_column(column);
  for (VertexColumn& column : result.findings.edge_columns) labelling_.restore_edge_column(column);
  if (!labelling_.vertices_by_id().empty()) restore_names(result);
}

void Experiment::restore_names(Result& result) const {
  for (auto& message : result.film.messages) {
    message.from = labelling_.vertex_of(message.from);
    if (message.to) message.to = labelling_.vertex_of(*message.to);
  }
  for (auto& shown : result.film.shown) {
    if (shown.vertex) shown.vertex = labelling_.vertex_of(*shown.vertex);
    if (shown.other) shown.other = labelling_.vertex_of(*shown.other);
  }
  result.film.sort();
  if (hooks_.watched || hooks_.record_film) result.vertices_by_id = labelling_.vertices_by_id();
  for (TracedMessage& message : result.trace) {
    message.neighbour = labelling_.vertex_of(message.neighbour);
  }
  for (std::vector<VertexId>& senders : result.senders_by_active_round) {
    for (VertexId& sender : senders) sender = labelling_.vertex_of(sender);
    std::ranges::sort(senders);
  }
}

Result Experiment::perform(const std::function<void(Experiment&)>& algorithm,
                           const Problem* problem) {
  using lockstep::detail::OutOfMemory;
  if (problem != nullptr) problem->admit(loaded_);
  const auto phase = [&] {
    return std::string(started() ? simulation().engine().current_phase() : "start");
  };
  Result result;
  try {
    algorithm(*this);
    begin_work();
  } catch (const lockstep::detail::UnrecordedJob&) {
    result.left_record_in_phase = phase();
  } catch (const std::bad_alloc&) {
    throw OutOfMemory(phase());
  }
  result.effort.simulate_s = clock_.seconds();
  collect(result);
  const bool is_rehearsal = hooks_.audit != nullptr && hooks_.audit->is_rehearsal();
  if (result.left_record_in_phase || result.cone || result.has_stalled() || is_rehearsal)
    return result;

  const lockstep::detail::Stopwatch check_clock;
  relabelled_terms_.reset();
  own_edges_.reset();
  result.terms.emplace(std::move(terms_.value()));
  result.head_start = head_start_.get();
  result.job_store = hooks_.job_store;
  result.clock = hooks_.clock;
  try {
    if (problem != nullptr && problem->needs_what_was_told()) collect_told(result);
    if (problem != nullptr) result.check = problem->check(loaded_, result, hooks_.progress);
  } catch (const std::bad_alloc&) {
    throw OutOfMemory("verify");
  }
  result.terms.reset();
  result.head_start = nullptr;
  head_start_.reset();
  result.job_store = nullptr;
  if (result.subgraph) {
    result.digest = lockstep::detail::mix(result.digest, digest_of_subgraph(result));
  }
  result.effort.verify_s = check_clock.seconds();
  return result;
}

}  // namespace lockstep::experiments
