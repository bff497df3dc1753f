#include "lockstep/algorithms/spanners/problem/plan_terms.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <sstream>

#include "lockstep/algorithms/spanners/problem/plan_files.hpp"
#include "lockstep/algorithms/spanners/problem/request.hpp"
#include "lockstep/experiments/input/csv_rows.hpp"
#include "lockstep/graph/io/csv.hpp"
#include "lockstep/graph/io/input/look_alike_names.hpp"
#include "lockstep/graph/io/labels.hpp"
#include "lockstep/graph/io/roles.hpp"
#include "lockstep/graph/io/tokens.hpp"
#include "lockstep/support/error.hpp"

namespace lockstep::detail {
namespace {

/// So that neither sums nor stretches of them overflow.
constexpr double largest_planned_number = 1e200;

using Cells = std::vector<std::string>;

/// Each has at least `width` cells.
std::vector<Cells> rows_in(const std::string& table, std::size_t width) {
  std::vector<Cells> rows;
  std::istringstream text(table);
  experiments::detail::for_each_row(text, "a table", ',', [&](const auto& fields, std::uint64_t) {
    Cells& cells = rows.emplace_back(std::max(width, fields.size()));
    std::ranges::transform(fields, cells.begin(), without_formula_guard);
  });
  return rows;
}

/// Of a row whose ends stand in this column and the next.
Edge ends_in(const std::vector<Cells>& rows, const Cells& row, std::size_t column,
             const VertexLookup& lookup, std::string_view setting, bool directed) {
  if (&row == &rows[1] && !lookup.knows(row[column]) && !lookup.knows(row[column + 1])) {
    throw InputError(
        fmt::format("{}: the graph has no vertex {}{}; if the first row is a header, make it {}",
                    setting, excerpt(row[column]), lookup.suggestion(row[column]),
                    fmt::join(std::span(rows[0]).first(column + 2), ",")));
  }
  Edge ends{lookup.vertex(row[column], setting), lookup.vertex(row[column + 1], setting)};
  if (!directed && ends.source > ends.target) std::swap(ends.source, ends.target);
  return ends;
}

bool says_yes(const std::string& cell) {
  const std::string word = lower_case(cell);
  if (is_one_of(word, {"true", "yes", "y", "1", "x"})) return true;
  if (is_one_of(word, {"false", "no", "n", "0", ""})) return false;
  throw InputError(fmt::format("reliable: {} is neither yes nor no", excerpt(cell)));
}

/// Rows that name no vertex may stand at the top, if the last of them is a header.
std::vector<VertexId> reliable_in(const std::string& table, const VertexLookup& lookup) {
  std::vector<Cells> rows = rows_in(table, 1);
  const auto is_known = [&](const std::string& cell) { return lookup.knows(cell); };
  const auto is_flag = [](const std::string& cell) {
    return column_key(cell).find("reliable") != std::string::npos;
  };
  const auto is_heading = [&](const std::string& cell) {
    const std::string singular = cell.substr(0, cell.size() - (cell.ends_with('s') ? 1 : 0));
    return is_flag(cell) || names_vertices(singular) || column_key(cell) == "vertices";
  };
  auto body = std::ranges::find_if(
      rows, [&](const Cells& row) { return std::ranges::any_of(row, is_known); });
  const Cells header = body == rows.begin() ? Cells() : *std::prev(body);
  if (!header.empty() && std::ranges::none_of(header, is_heading)) {
    throw InputError(fmt::format(
        "reliable: the graph has no vertex {}{}; if that is a heading, make it 'vertex'",
        excerpt(header.front()), lookup.suggestion(header.front())));
  }
  rows.erase(rows.begin(), body);

  std::vector<std::ptrdiff_t> known(header.size());
  for (Cells& row : rows) {
    row.resize(std::max(row.size(), header.size()));
    for (std::size_t column = 0; column < header.size(); ++column) {
      const bool may_name = header.size() == 1 || !is_flag(header[column]);
      known[column] += may_name && is_known(row[column]) ? 1 + is_heading(header[column]) : 0;
    }
  }
  const auto names = static_cast<std::size_t>(std::ranges::max_element(known) - known.begin());
  std::vector<VertexId> vertices;
  for (const Cells& row : rows) {
    bool counts = true;
    for (std::size_t column = 0; column < header.size(); ++column)
      counts = counts && (column == names || !is_flag(header[column]) || says_yes(row[column]));
    for (const std::string& cell : header.size() > 1 ? std::span(&row[names], 1) : row) {
      if (counts && !cell.empty()) vertices.push_back(lookup.vertex(cell, "reliable"));
    }
  }
  std::ranges::sort(vertices);
  vertices.erase(std::unique(vertices.begin(), vertices.end()), vertices.end());
  return vertices;
}

/// A row takes all the links between its ends. Those that name none are counted in `strays`.
std::vector<RiskGroup> groups_in(const std::string& table, const VertexLookup& lookup,
                                 const Graph& graph, std::size_t& strays) {
  const std::vector<Cells> rows = rows_in(table, 3);
  std::map<std::string, RiskGroup> by_name;
  for (const Cells& row : std::span(rows).subspan(1)) {
    const Edge ends = ends_in(rows, row, 1, lookup, "risk_groups", graph.directed());
    RiskGroup& group =
        by_name.try_emplace(folded_name(row[0]), RiskGroup{row[0], {}}).first->second;
    auto [link, end] = graph.edges_between(ends.source, ends.target);
    strays += link == end ? 1 : 0;
    for (; link < end; ++link) group.links.push_back(link);
  }
  const auto name_of = [](const Cells& row) { return row[0]; };
  if (std::ranges::any_of(rows, has_separate_accent, name_of) &&
      std::ranges::any_of(rows, has_accented_letter, name_of))
    throw InputError(
        "risk_groups: accents are written in two ways in the groups' names; write all alike");
  std::vector<RiskGroup> groups;
  for (auto& [name, group] : by_name) {
    std::ranges::sort(group.links);
    group.links.erase(std::unique(group.links.begin(), group.links.end()), group.links.end());
    if (!group.links.empty()) groups.push_back(std::move(group));
  }
  return groups;
}

std::vector<std::uint32_t> degree_limits_from(const std::string& given, const LoadedGraph& loaded) {
  const auto as_limit = [](std::string_view text) -> std::optional<std::uint32_t> {
    const double number = parse_real_or_comma(trim(text)).value_or(-1);
    if (!(number >= 0) || number != std::floor(number)) return std::nullopt;
    return static_cast<std::uint32_t>(std::min<double>(number, PlanTerms::any_degree));
  };
  std::vector<std::uint32_t> limits(loaded.names.size(),
                                    as_limit(given).value_or(PlanTerms::any_degree));
  if (as_limit(given)) return limits;
  const AttributeColumn* column = find_attribute(loaded.attributes.vertices, given);
  if (column == nullptr) {
    std::vector<std::string> known;
    for (const AttributeColumn& other : loaded.attributes.vertices) {
      if (other.name() != given_name_attribute) known.push_back(other.name());
    }
    throw InputError(
        fmt::format("degree_limit must be a whole number or an attribute of the vertices, not {}; "
                    "they have: {}",
                    excerpt(given), excerpts(known)));
  }
  for (VertexId vertex = 0; vertex < limits.size(); ++vertex) {
    const std::string_view cell = column->value(vertex).value_or("");
    if (is_missing_value(cell)) continue;
    const std::optional<std::uint32_t> limit = as_limit(cell);
    if (!limit) {
      throw InputError(fmt::format("degree_limit: {} has the {} {}, which is no whole number",
                                   labelled_name(loaded.names, loaded.attributes, vertex), given,
                                   excerpt(cell)));
    }
    limits[vertex] = *limit;
  }
  return limits;
}

void refuse_unsuited(const Settings& settings, const Links& links) {
  const std::string& kind = settings.text("fault_kind");
  if (kind == "group" && settings.text_or_empty("risk_groups").empty())
    throw InputError(
        "fault_kind=group needs the groups; name their table with --set risk_groups=FILE");
  if (kind != "vertex" && !settings.text_or_empty("reliable").empty()) {
    throw InputError(fmt::format(
        "reliable names vertices that never fail, and with fault_kind={} none does; leave one out",
        kind));
  }
  if (links.count > most_planned_links) {
    throw InputError(
        fmt::format("this takes at most {} possible links, and the graph has {}; for points, --set "
                    "neighbours=24 joins each only to its 24 nearest",
                    fmt::group_digits(most_planned_links), fmt::group_digits(links.count)));
  }
  for (EdgeIndex link = 0; link < links.costs.size() && is_plan(settings); ++link) {
    if (std::max(links.costs[link], links.graph.edge(link).weight) > largest_planned_number)
      throw InputError(
          fmt::format("for a plan, lengths and costs are at most {}", largest_planned_number));
  }
}

void remark_on_terms(const Brief& brief, std::size_t stray_rows,
                     const std::function<void(std::string)>& note) {
  const PlanTerms& terms = brief.terms;
  if (stray_rows > 0)
    note(fmt::format("risk_groups: {} row(s) name no link of the graph",
                     fmt::group_digits(stray_rows)));
  std::size_t unfailing = 0;
  for (EdgeIndex link = 0; link < brief.graph().edge_count() && terms.only_groups_fail; ++link)
    unfailing += brief.risks.of(link).empty() ? 1 : 0;
  if (unfailing > 0) {
    note(
        fmt::format("{} link(s) are in no group, and so never fail; with --set fault_kind=edge, a "
                    "fault is a group or any one link",
                    fmt::group_digits(unfailing)));
  }
  if (const auto open = std::ranges::count(terms.degree_limits, PlanTerms::any_degree); open > 0)
    note(fmt::format("degree_limit: {} of the vertices have none", fmt::group_digits(open)));
  if (brief.network.request.faults == 0 && (!terms.groups.empty() || !terms.reliable.empty()))
    note("nothing fails, since --faults is 0");
}

}  // namespace

std::vector<Demand> demands_in(const std::string& table, const VertexLookup& lookup,
                               bool directed) {
  const std::vector<Cells> rows = rows_in(table, 4);
  std::vector<Demand> demands;
  for (const Cells& row : std::span(rows).subspan(1)) {
    const Edge ends = ends_in(rows, row, 0, lookup, "demands", directed);
    if (ends.source == ends.target) continue;
    const std::optional<double> limit = parse_real(row[3]);
    // Without any stretch, the pair would not even have to stay connected.
    const double stretch =
        std::min(parse_real(row[2]).value_or(Demand::as_requested), Brief::loosest_stretch);
    const bool is_limit_all = row[2].empty() && limit.value_or(HUGE_VAL) != HUGE_VAL;
    demands.push_back(
        {ends, is_limit_all ? Demand::unlimited : stretch, limit.value_or(Demand::unlimited)});
  }
  std::ranges::sort(demands, {}, [](const Demand& demand) {
    return std::tuple(demand.ends, demand.stretch, demand.limit);
  });
  return demands;
}

Brief brief_of(const LoadedGraph& loaded, const Settings& settings, const Links& links,
               const std::function<void(std::string)>& note) {
  refuse_unsuited(settings, links);
  PlanTerms terms{.only_groups_fail = settings.text("fault_kind") == "group"};
  std::size_t stray_rows = 0;
  for (const experiments::SideFile& file : plan_files(settings)) {
    const VertexLookup lookup(loaded.names, loaded.attributes);
    const std::string& table = loaded.side_tables.at(file.setting);
    if (file.setting == "demands")
      terms.demands = demands_in(table, lookup, links.graph.directed());
    if (file.setting == "reliable") terms.reliable = reliable_in(table, lookup);
    if (file.setting == "risk_groups")
      terms.groups = groups_in(table, lookup, links.graph, stray_rows);
  }
  if (const std::string limit = settings.text_or_empty("degree_limit"); !limit.empty())
    terms.degree_limits = degree_limits_from(limit, loaded);
  if (settings.has("budget")) terms.budget = settings.real("budget");
  Brief brief(network_of(links, request_from(settings)), std::move(terms));
  if (note) remark_on_terms(brief, stray_rows, note);
  return brief;
}

}  // namespace lockstep::detail
