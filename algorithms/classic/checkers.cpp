#include "lockstep/algorithms/classic/checkers.hpp"

#include <fmt/format.h>
#include <algorithm>
#include <boost/pending/disjoint_sets.hpp>
#include <map>

#include "lockstep/algorithms/classic/local_check.hpp"
#include "lockstep/experiments/algorithm/experiment.hpp"
#include "lockstep/sim/shard/collect.hpp"

namespace lockstep::problems {

namespace {

using detail::Complaint;
using detail::Label;
using detail::Surroundings;
using experiments::Check;
using experiments::Result;
using Finding = std::optional<Complaint>;
using CheckFunction = std::function<Check(const LoadedGraph&, const Result&)>;

/// A problem that is only its checker.
class CheckedProblem final : public experiments::Problem {
 public:
  CheckedProblem(std::string problem, CheckFunction function, bool sees_all)
      : name_(std::move(problem)), check_(std::move(function)), sees_all_(sees_all) {}
  std::string name() const override { return name_; }
  bool needs_what_was_told() const override { return sees_all_; }
  Check check(const LoadedGraph& graph, const Result& result,
              detail::Progress* /*progress*/) const override {
    return check_(graph, result);
  }

 private:
  std::string name_;
  CheckFunction check_;
  bool sees_all_;
};

Checker checker(std::string problem, CheckFunction function, bool sees_all = false) {
  return std::make_shared<CheckedProblem>(std::move(problem), std::move(function), sees_all);
}

/// The first neighbour whose label passes the test.
template <class Test>
std::optional<VertexId> neighbour_with(const Surroundings& at, Test test) {
  const auto found = std::ranges::find_if(at.labels, test);
  if (found == at.labels.end()) return std::nullopt;
  return at.neighbours[found - at.labels.begin()];
}

/// The mate of a vertex that has marked more than one edge.
constexpr std::int64_t several_mates = -2;

std::vector<Label> mates_in(const Shard& graph, const Result& result, const std::string& output) {
  const std::vector<VertexColumn>& of_edges = result.findings.edge_columns;
  const auto marks = std::ranges::find(of_edges, output, &VertexColumn::name);
  if (marks == of_edges.end()) return detail::labels_in(result, output);
  std::vector<Label> mates(graph.local_count());
  for (const LocalIndex vertex : graph.vertices()) {
    std::size_t position = graph.first_port(vertex);
    Label& mate = mates[raw(vertex)];
    for (const VertexId neighbour : graph.neighbours(vertex)) {
      if (marks->values.at(position++).value_or(0) != 0) mate = mate ? several_mates : neighbour;
    }
  }
  return mates;
}

/// A vertex whose mate has crashed is free, and one that has crashed is not.
std::vector<Label> surviving_mates(const Shard& graph, const Result& result,
                                   const std::string& output) {
  constexpr std::int64_t gone = -3;
  std::vector<Label> mates = mates_in(graph, result, output);
  for (std::uint32_t place = 0;
       result.toll && place < std::min<std::size_t>(mates.size(), graph.local_count()); ++place) {
    Label& mate = mates[place];
    if (mate >= 0 && mate < graph.shape().vertices &&
        result.has_crashed(static_cast<VertexId>(mate.value_or(0))))
      mate.reset();
    if (result.has_crashed(graph.ids()[place])) mate = gone;
  }
  return mates;
}

Finding fault_in_matching(const Surroundings& at, Size size) {
  if (!at.label) {
    const auto free = neighbour_with(at, [](const Label& mate) { return !mate; });
    if (!free || size == Size::any) return std::nullopt;
    return Complaint{"the neighbours {0} and {1} are both unmatched", *free};
  }
  if (at.label == several_mates) return Complaint{"{0} has more than one mate"};
  const auto mate = std::ranges::find(at.neighbours, *at.label);
  if (mate == at.neighbours.end()) return Complaint{"the mate of {0} is not its neighbour"};
  if (at.labels[mate - at.neighbours.begin()] == at.vertex) return std::nullopt;
  return Complaint{"{0} has the mate {1}, but not the other way round", *mate};
}

Finding fault_in_distances(const Shard& graph, VertexId source, const Surroundings& at) {
  Label due;
  for (std::uint32_t port = 0; port < at.labels.size(); ++port) {
    // A label that no distance can be is its own vertex's fault.
    const std::int64_t before = at.labels[port].value_or(-1);
    if (before < 0 || before >= graph.shape().vertices || !graph.has(at.place, Port{port}, Arc::in))
      continue;
    due = std::min(due.value_or(before + 1), before + 1);
  }
  if (at.vertex == source) due = 0;
  if (at.label == due) return std::nullopt;
  const auto words = [](const Label& hops) {
    return hops ? fmt::format("distance {}", *hops) : "no distance";
  };
  return Complaint{fmt::format("{{0}} has {}, where {} {}", words(at.label),
                               at.vertex == source ? "the source has" : "its neighbours give it",
                               words(due))};
}

/// One of `members` that is over `radius` hops from `centre`, by way of the vertices that
/// `may_pass`. `reached_from` is working memory.
std::optional<VertexId> member_too_far(const Output& output, VertexId centre,
                                       const std::vector<VertexId>& members, std::int64_t radius,
                                       const std::function<bool(VertexId)>& may_pass,
                                       std::vector<std::optional<VertexId>>& reached_from) {
  std::vector<VertexId> level = {centre};
  reached_from[centre] = centre;
  auto missing = members.begin();
  for (std::int64_t hops = 0;; ++hops) {
    missing = std::find_if(missing, members.end(),
                           [&](VertexId member) { return reached_from[member] != centre; });
    if (missing == members.end()) return std::nullopt;
    if (hops == radius || level.empty()) return *missing;
    for (const VertexId vertex : std::exchange(level, {})) {
      for (const VertexId next : output.neighbours(vertex)) {
        if (may_pass(next) && std::exchange(reached_from[next], centre) != centre)
          level.push_back(next);
      }
    }
  }
}

std::optional<std::string> fault_in_decomposition(const Output& output, const std::string& centre,
                                                  std::int64_t radius, Paths paths) {
  const VertexId vertices = output.graph().vertex_count();
  std::map<VertexId, std::vector<VertexId>> clusters;
  for (VertexId vertex = 0; vertex < vertices; ++vertex) {
    const std::int64_t own = output.number(centre, vertex).value_or(-1);
    if (own < 0 || own >= vertices) return output.name(vertex) + " is in no cluster";
    clusters[static_cast<VertexId>(own)].push_back(vertex);
    // A survivor cannot tell a neighbour that has crashed from one in another cluster.
    if (!output.has("padded") || output.had_faults()) continue;
    const bool is_padded = std::ranges::all_of(output.neighbours(vertex), [&](VertexId other) {
      return output.number(centre, other) == own;
    });
    if (output.number("padded", vertex) != (is_padded ? 1 : 0)) {
      return fmt::format("{} is {}padded, but does not say so", output.name(vertex),
                         is_padded ? "" : "not ");
    }
  }
  std::vector<std::optional<VertexId>> reached_from(vertices);
  for (const auto& [own, members] : clusters) {
    const auto may_pass = [&, cluster = own](VertexId vertex) {
      return paths == Paths::anywhere || output.number(centre, vertex) == cluster;
    };
    if (!may_pass(own))
      return fmt::format("the centre {} is not in its own cluster", output.name(own));
    if (const auto far = member_too_far(output, own, members, radius, may_pass, reached_from)) {
      return fmt::format("{} is not within {} hops of its centre {}{}", output.name(*far), radius,
                         output.name(own), paths == Paths::inside ? " inside its cluster" : "");
    }
  }
  return std::nullopt;
}

bool is_in(const Label& label) { return label.value_or(0) != 0; }

/// `last` is the highest colour allowed, if they are numbered.
Finding fault_in_colouring(const Surroundings& at, std::optional<std::int64_t> last) {
  if (!at.label) return Complaint{"{0} has no colour"};
  if (last && (*at.label < 0 || *at.label > *last))
    return Complaint{fmt::format("the colour of {{0}} is not one of 0 to {}", *last)};
  const auto alike = neighbour_with(at, [&](const Label& other) { return other == at.label; });
  return alike ? Finding({"the neighbours {0} and {1} have the same colour", *alike})
               : std::nullopt;
}

Finding fault_in_domination(const Surroundings& at) {
  if (is_in(at.label) || neighbour_with(at, is_in)) return std::nullopt;
  return Complaint{"neither {0} nor any of its neighbours is in the set"};
}

/// Kruskal's algorithm takes just the marked edges, if those go first among edges of one weight.
std::optional<std::string> fault_in_forest(const Output& output, const std::string& member) {
  std::vector<std::tuple<double, bool, VertexId, VertexId>> edges;
  for (const auto& [source, target, weight] : output.graph().edges()) {
    const bool is_marked = is_in(output.number(member, source, target));
    if (is_marked != is_in(output.number(member, target, source))) {
      return fmt::format("only one end has the edge ({}, {}) in the forest", output.name(source),
                         output.name(target));
    }
    edges.emplace_back(weight, !is_marked, source, target);
  }
  std::ranges::sort(edges);
  boost::disjoint_sets_with_storage<> trees(output.graph().vertex_count());
  for (const auto& [weight, is_left_out, source, target] : edges) {
    const bool closes_cycle = trees.find_set(source) == trees.find_set(target);
    if (closes_cycle != is_left_out) {
      return fmt::format(
          fmt::runtime(closes_cycle
                           ? "the edge ({}, {}) is the heaviest on a cycle "
                             "of the forest's edges"
                           : "the edge ({}, {}) is left out, but no path of "
                             "the forest's edges that are as light or lighter joins its ends"),
          output.name(source), output.name(target));
    }
    trees.union_set(source, target);
  }
  return std::nullopt;
}

}  // namespace

Checker colouring(std::string colour, Palette palette) {
  return checker("colouring", [colour = std::move(colour), palette](const LoadedGraph& graph,
                                                                    const Result& result) {
    const std::int64_t largest_degree = max_degree(graph.shard);
    return detail::check_locally(
        graph, result, detail::labels_in(result, colour), [&](const Surroundings& at) {
          if (palette == Palette::any) return fault_in_colouring(at, std::nullopt);
          return fault_in_colouring(
              at, palette == Palette::degree ? std::ssize(at.neighbours) : largest_degree);
        });
  });
}

Checker colouring(std::string colour, std::int64_t colours) {
  return checker("colouring", [colour = std::move(colour), colours](const LoadedGraph& graph,
                                                                    const Result& result) {
    return detail::check_locally(
        graph, result, detail::labels_in(result, colour),
        [&](const Surroundings& at) { return fault_in_colouring(at, colours - 1); });
  });
}

Checker dominating_set(std::string member) {
  return checker("dominating set",
                 [member = std::move(member)](const LoadedGraph& graph, const Result& result) {
                   return detail::check_locally(graph, result, detail::labels_in(result, member),
                                                fault_in_domination);
                 });
}

Checker minimum_spanning_forest(std::string member) {
  return checked_by("minimum spanning forest", [member = std::move(member)](const Output& output) {
    return fault_in_forest(output, member);
  });
}

Checker independent_set(std::string member, Size size) {
  return checker("independent set", [member = std::move(member), size](const LoadedGraph& graph,
                                                                       const Result& result) {
    return detail::check_locally(
        graph, result, detail::labels_in(result, member), [&](const Surroundings& at) -> Finding {
          const auto other = neighbour_with(at, is_in);
          if (is_in(at.label) && other)
            return Complaint{"the neighbours {0} and {1} are both in the set", *other};
          return size == Size::any ? std::nullopt : fault_in_domination(at);
        });
  });
}

Checker matching(std::string mate, Size size) {
  return checker("matching",
                 [mate = std::move(mate), size](const LoadedGraph& graph, const Result& result) {
                   return detail::check_locally(
                       graph, result, surviving_mates(graph.shard, result, mate),
                       [&](const Surroundings& at) { return fault_in_matching(at, size); });
                 });
}

Checker bfs(std::string distance, std::string source_setting) {
  return checker("bfs", [distance = std::move(distance), setting = std::move(source_setting)](
                            const LoadedGraph& graph, const Result& result) {
    const Settings& settings = result.settings;
    const VertexId source = settings.knows(setting) && settings.has(setting)
                                ? find_vertex(graph, settings.text(setting))
                                : 0;
    return detail::check_locally(
        graph, result, detail::labels_in(result, distance),
        [&](const Surroundings& at) { return fault_in_distances(graph.shard, source, at); });
  });
}

Checker decomposition(std::string centre, std::string radius_setting, Paths paths) {
  return checked_by(
      "decomposition", [centre = std::move(centre), setting = std::move(radius_setting),
                        paths](const Output& output) {
        const Settings& settings = output.settings();
        const bool is_limited = settings.knows(setting) && settings.has(setting);
        return fault_in_decomposition(
            output, centre, is_limited ? settings.whole(setting) : output.graph().vertex_count(),
            paths);
      });
}

Checker checked_by(std::string problem,
                   std::function<std::optional<std::string>(const Output&)> find_fault) {
  return checker(
      std::move(problem),
      [find_fault = std::move(find_fault)](const LoadedGraph& graph,
                                           const Result& result) -> Check {
        const Communicator& ranks = graph.shard.ranks();
        const Output output(graph, result);
        std::optional<std::string> fault;
        ranks.on_root([&] { fault = find_fault(output); });
        if (ranks.max(fault.has_value()) == 0) return {};
        return {.validity = experiments::Validity::invalid,
                .reason = ranks.broadcast_text(fault.value_or("")),
                .witness = output.vertices_named_in(fault.value_or(""))};
      },
      /*sees_all=*/true);
}

}  // namespace lockstep::problems
