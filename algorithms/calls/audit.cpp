#include "lockstep/algorithms/calls/audit.hpp"

#include <fmt/format.h>

#include <boost/algorithm/string/replace.hpp>

#include "lockstep/algorithms/calls/command_settings.hpp"
#include "lockstep/algorithms/spanners/check/audit.hpp"
#include "lockstep/algorithms/spanners/check/plan_check.hpp"
#include "lockstep/algorithms/spanners/problem/candidates.hpp"
#include "lockstep/algorithms/spanners/problem/plan_files.hpp"
#include "lockstep/algorithms/spanners/problem/plan_terms.hpp"
#include "lockstep/algorithms/spanners/problem/spanner.hpp"
#include "lockstep/experiments/record/admission.hpp"
#include "lockstep/experiments/record/file_names.hpp"
#include "lockstep/experiments/record/load.hpp"
#include "lockstep/experiments/report/drawing.hpp"
#include "lockstep/experiments/report/page.hpp"
#include "lockstep/graph/io/labels.hpp"
#include "lockstep/support/error.hpp"

namespace lockstep {
namespace detail {

/// Compiled in from the scripts in spanners/problem.
extern const std::string_view spanner_script;

namespace {

using experiments::Json;

constexpr std::string_view audit_file = "audit.json";
constexpr std::uint32_t most_audited_faults = 100;
constexpr std::size_t most_drawn_links = 100'000;

class Auditing {
 public:
  /// Collective.
  Auditing(const LoadedGraph& graph, const Settings& settings)
      : graph_(graph),
        settings_(settings),
        has_spanner_(graph.shard.ranks().max(graph.edge_sets.contains("keep")) != 0),
        against_intact_(!has_spanner_ && !adds_candidates(settings)) {
    if (settings.count("faults") > most_audited_faults)
      throw InputError(fmt::format("an audit takes at most {} faults", most_audited_faults));
    // The links are ranked whatever fails, so that parallel ones always count.
    Settings of_links = settings;
    of_links.set("fault_kind", "edge");
    of_links.set("faults", std::int64_t{1});
    links_ = all_links(graph, of_links);
    if (against_intact_) links_.chosen.assign(links_.chosen.size(), true);
    if (const auto rows = graph.edge_sets.find("keep"); rows != graph.edge_sets.end())
      links_.chosen = match_links(links_, rows->second).links;
  }

  /// On the root, as is the page.
  Json figures(unsigned threads, const std::function<void(std::string)>& note) const {
    const Brief brief = brief_of(graph_, settings_, links_, note);
    const NetworkAudit found = audit_network(brief, links_.chosen, against_intact_, threads);
    const auto listed = [&](const std::vector<Damage>& damages) {
      Json list = Json::array();
      for (const Damage& damage : damages) list.push_back(damage_as_json(brief, damage));
      return list;
    };
    Json worst = Json::array();
    for (const auto& [sets, disconnecting, damage] : found.levels) {
      Json level = {{"faults", worst.size()},
                    {"stretch", {}},
                    {"disconnecting", disconnecting},
                    {"sets", sets}};
      level.update(damage_as_json(brief, damage.value_or(Damage{.stretch = HUGE_VAL})));
      level.erase("pairs_cut");
      worst.push_back(std::move(level));
    }
    Json critical = {{"vertices", listed(found.vertices)}, {"links", listed(found.links)}};
    if (!found.groups.empty()) critical["groups"] = listed(found.groups);
    return {{"vertices", links_.graph.vertex_count()},
            {"links", std::count(links_.chosen.begin(), links_.chosen.end(), true)},
            {"fault_kind", settings_.text("fault_kind")},
            {"against", against_intact_ ? "intact" : "graph"},
            {"in_hops", is_in_hops()},
            {"scope", scope(brief)},
            {"worst", std::move(worst)},
            {"cut_count", found.cut_count},
            {"cuts", listed(found.cuts)},
            {"critical", std::move(critical)}};
  }

  std::string page(const Json& figures, const std::string& title) const {
    Json data = {{"audit", figures}, {"graph", title}};
    Json spanner = {{"fault_kind", settings_.text("fault_kind")},
                    {"weights_are", is_in_hops() ? "costs" : "lengths"},
                    {"against_intact", against_intact_}};
    data["summary"] = {{"graph",
                        {{"directed", links_.graph.directed()},
                         {"unlisted_pairs", graph_.attributes.points.has_value()}}},
                       {"phases", Json::array()},
                       {"spanner", std::move(spanner)}};
    if (const auto demands = brief_of(graph_, settings_, links_).terms.demands) {
      for (const Demand& demand : *demands)
        data["pairs"].push_back({demand.ends.source, demand.ends.target});
    }
    if (links_.graph.edge_count() <= most_drawn_links && links_.graph.vertex_count() > 0) {
      data["drawing"] = experiments::detail::drawing_of(
          {links_.graph, graph_.names, {}, {}, graph_.attributes}, links_.chosen);
    }
    return experiments::detail::report_page("renderAudit", data, spanner_script);
  }

 private:
  bool is_in_hops() const { return !request_from(settings_).has_lengths(links_.graph.shape()); }

  std::string scope(const Brief& brief) const {
    const std::string& kind = settings_.text("fault_kind");
    const std::string candidates = experiments::candidates_of(graph_);
    return fmt::format("against {}{}{}, as {}{} fail{}",
                       against_intact_              ? "the intact network"
                       : adds_candidates(settings_) ? "straight lines"
                       : candidates.empty()         ? "the whole graph"
                                                    : "the graph of " + candidates,
                       is_in_hops() ? " in hops" : "",
                       brief.terms.demands ? ", for the listed pairs" : "",
                       kind == "vertex" ? "vertices"
                       : kind == "edge" ? "links"
                                        : "groups",
                       kind != "group" && !brief.terms.groups.empty() ? " or groups" : "",
                       brief.terms.reliable.empty() ? "" : " that are not reliable");
  }

  Json damage_as_json(const Brief& brief, const Damage& damage) const {
    const NameOf name_of = [&](VertexId vertex) { return graph_.names.name(vertex); };
    const NameOf label_of = [&](VertexId vertex) {
      return labelled_name(graph_.names, graph_.attributes, vertex);
    };
    const auto pair_by = [&](const NameOf& name) {
      return damage.pair ? Json::array({name(damage.pair->source), name(damage.pair->target)})
                         : Json();
    };
    const Witness failed = witness_of(brief, links_.chosen, {}, damage.faults);
    Json json = {
        {"failure", damage.faults.empty() ? "nothing" : failures_in_brief(failed, label_of)},
        {"pairs_cut", damage.pairs_cut},
        {"stretch", damage.disconnects ? Json() : experiments::figure(damage.stretch)},
        {"pair", pair_by(name_of)},
        {"pair_labels", pair_by(label_of)}};
    json.update(failures_as_json(failed, name_of));
    return json;
  }

  const LoadedGraph& graph_;
  const Settings& settings_;
  bool has_spanner_;
  bool against_intact_;
  Links links_;
};

Settings audit_settings(experiments::Config given) {
  if (given.find("faults") == nullptr) given.set({"faults", {"1"}, "--faults"});
  std::vector<SettingSpec> specs =
      loading_settings_with({"faults", "fault_kind", "weights_are", "threads", "candidates",
                             "demands", "reliable", "risk_groups"});
  specs.push_back(SettingSpec::text("out", "", ""));
  Settings settings = settings_from(given, specs);
  // What only a design has use for is left at its default.
  for (const SettingSpec& spec : spanner_settings()) settings.declare(spec);
  settings.set("stretch", 1.0);
  return settings;
}

void admit_audit(const experiments::detail::Folder& folder, bool force) {
  const std::string place = folder.path().string();
  if (holds_record(folder))
    throw InputError(fmt::format("{} holds a run or a sweep; choose another --out", place));
  if (!force && !folder.entries().empty())
    throw InputError(
        fmt::format("{} already exists; choose another --out, or write there with --force", place));
}

}  // namespace

Json audit_figures(const LoadedGraph& graph, const Settings& settings) {
  return Auditing(graph, settings)
      .figures(graph.shard.ranks().threads(settings.count("threads")), {});
}

}  // namespace detail

spanners::Audit spanners::audit(const experiments::Context& context, const AuditRequest& request) {
  using namespace experiments::detail;
  const Communicator& ranks = context.ranks;
  const Settings settings = detail::audit_settings(request.settings);
  std::string out = settings.text("out");
  ranks.on_root([&] {
    if (!out.empty()) detail::admit_audit(Folder::at(out), request.force);
  });
  GraphSource source = experiments::graph_source(settings);
  source.needs_lengths = adds_candidates(settings);
  source.may_leave_pairs_unlisted = detail::counts_lengths(settings);
  LoadedGraph graph = load_and_remark(context, source, settings);
  refuse_negative_weights(graph);

  // The network's links are read as links that exist are, and so may have routes of their own.
  std::vector<experiments::SideFile> files = detail::plan_files(settings);
  if (!request.spanner_file.empty()) files.push_back({"keep", request.spanner_file});
  std::optional<detail::Auditing> auditing;
  try {
    ranks.on_root([&] { add_side_files(graph, files, settings); });
    auditing.emplace(graph, settings);
  } catch (const InputError& error) {
    std::string message = error.what();
    boost::algorithm::replace_all(message, "keep's", "its");
    if (message.starts_with("keep:")) message.replace(0, message.find(':'), "--spanner");
    ranks.agree([&] { throw InputError(message); });
  }

  const unsigned threads = ranks.threads(settings.count("threads"));
  experiments::Json figures;
  ranks.on_root([&] {
    detail::Progress progress(context.shows_progress_here());
    progress.show_during("trying the failures", [&] {
      figures =
          auditing.value().figures(threads, [&](const std::string& note) { context.note(note); });
    });
    progress.clear();
    if (out.empty() && request.always_stored) out = claim_directory("audit");
    if (out.empty()) return;
    Folder folder(out, [&](std::string_view text) { context.note(text); });
    folder.lock();
    const std::filesystem::path named =
        request.spanner_file.empty() ? source.spec : request.spanner_file;
    folder.write(detail::audit_file, experiments::to_json_text(figures));
    folder.write(run_file::report, auditing.value().page(figures, named.filename()));
  });
  return {from_root(ranks, figures), ranks.broadcast_text(out)};
}

}  // namespace lockstep
