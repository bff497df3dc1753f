#include "lockstep/graph/generators/generator.hpp"

#include <fmt/format.h>

#include <cmath>
#include <filesystem>
#include <stdexcept>

#include "lockstep/graph/generators/family.hpp"
#include "lockstep/graph/io/limits.hpp"
#include "lockstep/graph/io/points/places.hpp"
#include "lockstep/graph/io/tokens.hpp"
#include "lockstep/support/error.hpp"
#include "lockstep/support/machine.hpp"
#include "lockstep/support/random.hpp"

namespace lockstep {
namespace {

using namespace detail;

struct Family {
  std::string_view name;
  std::string_view keys;
  std::string_view example;
  std::string_view description;
  Blueprint (*plan)(const Parameters&);
};

constexpr Family families[] = {
    {"path", "n oriented", "n=100", "a path; oriented=true gives arcs along it", path_graph},
    {"cycle", "n oriented", "n=100", "a cycle; oriented=true gives arcs round it", cycle_graph},
    {"grid", "rows cols", "rows=100,cols=100", "a square lattice", grid_graph},
    {"torus", "rows cols", "rows=100,cols=100", "a grid that wraps around", torus_graph},
    {"hypercube", "dim", "dim=10", "the cube on 2^dim vertices", hypercube_graph},
    {"tree", "n arity random oriented", "n=100,arity=2",
     "balanced, or with random=true recursive; oriented=true gives arcs to parents", tree_graph},
    {"star", "n", "n=100", "one vertex joined to the n - 1 others", hub_and_leaves},
    {"complete", "n", "n=10", "all pairs", complete_graph},
    {"ring-of-cliques", "cliques size n", "cliques=10,size=5",
     "cliques, each joined to the next by one edge", ring_of_cliques},
    {"gadget", "r cost", "r=3,cost=100",
     "a costly arc beside r two-hop paths: the plain LP's integrality gap", gap_gadget},
    {"projective-plane", "order", "order=7",
     "the points and lines of a finite plane: the densest graph of girth 6", projective_plane},
    {"gnm", "n m", "n=1000,m=8000", "exactly m random edges", gnm_graph},
    {"gnp", "n p", "n=1000,p=0.01", "each edge with probability p", gnp_graph},
    {"rgg", "n degree radius", "n=1000,degree=14",
     "random points in a square, joined when close; degree or radius", geometric_graph},
    {"delaunay", "n", "n=1000", "the Delaunay triangulation of random points in a square",
     delaunay_graph},
    {"hyperbolic", "n degree exponent", "n=1000,degree=10",
     "random points in a hyperbolic disk, joined when close: hubs and triangles", hyperbolic_graph},
    {"small-world", "n degree rewire", "n=1000,degree=6",
     "a ring lattice, of whose edges the share `rewire` go to random vertices", small_world_graph},
    {"regular", "n degree", "n=1000,degree=4", "a random regular graph", regular_graph},
    {"preferential-attachment", "n attach", "n=1000,attach=4",
     "each new vertex draws `attach` earlier ones by their degree", preferential_attachment_graph},
    {"rmat", "scale m a b c", "scale=10,m=16000",
     "m R-MAT draws on 2^scale vertices; a, b, c as in Graph500", rmat_graph}};

std::string family_name(std::string_view spec) {
  std::string name = lower_case(trim(spec.substr(0, spec.find(':'))));
  std::replace(name.begin(), name.end(), '_', '-');
  return name;
}

const Family* find_family(std::string_view name) {
  for (const Family& family : families) {
    if (family.name == name) return &family;
  }
  return nullptr;
}

/// weights=LOW..HIGH: whole numbers if both bounds are written as such, and reals otherwise.
class RandomWeights {
 public:
  RandomWeights(const Parameters& parameters, std::string_view range) : seed_(parameters.seed()) {
    const std::size_t dots = range.find("..");
    const std::string_view low = range.substr(0, dots);
    const std::string_view high = dots == range.npos ? "" : range.substr(dots + 2);
    low_ = parse_real(low).value_or(-1);
    width_ = parse_real(high).value_or(-1) - low_;
    whole_ = parse_unsigned(low) && parse_unsigned(high);
    if (!(low_ >= 0 && width_ >= 0 && low_ + width_ <= 1e15)) {
      parameters.fail(
          fmt::format("weights must be a range within 0..1e15, such as 1..100 or 0.5..2.0, not {}",
                      excerpt(range)));
    }
  }

  double operator()(VertexId source, VertexId target) const {
    RandomStream random(seed_, "edge weight", source, target);
    if (!whole_) return low_ + width_ * random.uniform();
    return low_ + static_cast<double>(random.below(static_cast<std::uint64_t>(width_) + 1));
  }

 private:
  std::uint64_t seed_;
  double low_;
  double width_;
  bool whole_;
};

}  // namespace

struct Generator::Plan {
  Blueprint blueprint;
  GraphShape shape;
  std::optional<RandomWeights> weights;
  std::string spec;
  std::optional<Places> places{};
};

bool is_generator(std::string_view spec) {
  const std::string name = family_name(spec);
  const bool known = find_family(name) != nullptr;
  const bool has_parameters = contains(spec, ':') && contains(spec, '=');
  if (known && has_parameters) return true;
  std::error_code ignored;
  return (known || (has_parameters && !contains(name, '/'))) &&
         !std::filesystem::exists(spec, ignored);
}

Generator::Generator(const GraphSource& source) {
  const Family* family = find_family(family_name(source.spec));
  if (family == nullptr) {
    std::string names;
    for (const Family& known : families) names.append(names.empty() ? "" : ", ").append(known.name);
    throw InputError(
        fmt::format("{}: no such file or generator; the generators are {}", source.spec, names));
  }
  const Parameters parameters(source.spec, fmt::format("{}:{}", family->name, family->example),
                              family->keys);
  Plan plan{family->plan(parameters), {}, {}, source.spec};
  const Blueprint& blueprint = plan.blueprint;
  if (blueprint.vertices > max_vertices) {
    parameters.fail(
        fmt::format("{} vertices are more than the limit of {}", blueprint.vertices, max_vertices));
  }
  if (const auto range = parameters.find("weights")) {
    if (blueprint.emits_weights) parameters.fail("this family has weights of its own");
    plan.weights.emplace(parameters, *range);
  }
  if (!source.vertex_table.empty()) parameters.fail("vertex_table is for files; leave it out");
  if (source.neighbours != 0) parameters.fail("neighbours is for files of points; leave it out");
  if (source.lengths_from != LengthsFrom::none) {
    if (!blueprint.places || plan.weights)
      parameters.fail("lengths_from needs a family with coordinates, such as rgg, and no weights");
    plan.places.emplace(source, VertexNames::numbered(static_cast<VertexId>(blueprint.vertices)),
                        coordinate_attributes(blueprint.places()));
  }
  const bool directed_as_given = parameters.flag("directed") || blueprint.emits_arcs;
  plan.shape = {
      .vertices = static_cast<VertexId>(blueprint.vertices),
      .directed = source.direction == Direction::as_given ? directed_as_given
                                                          : source.direction == Direction::directed,
      .weighted = (plan.weights || plan.places || blueprint.emits_weights) && !source.unweighted};
  plan_ = std::make_shared<const Plan>(std::move(plan));
}

GraphShape Generator::shape() const { return plan_->shape; }

void Generator::require_room(unsigned ranks, unsigned ranks_on_host,
                             double bytes_per_vertex) const {
  const Plan& plan = *plan_;
  const double edges =
      plan.blueprint.edges * (plan.shape.directed && !plan.blueprint.emits_arcs ? 2 : 1);
  const double bytes =
      (edges * sizeof(WeightedEdge) + bytes_per_vertex * plan.shape.vertices) / ranks;
  const auto room = static_cast<double>(memory_for_process(ranks_on_host));
  if (bytes <= room && 2 * edges / ranks < 0x1p31) return;
  throw InputError(fmt::format(
      "{} is too large: it has {} vertices and about {:.3g} edges, for which each of {} rank(s) "
      "needs over {:.3g} "
      "GiB, and a rank has {:.3g} GiB and holds under 2^30 edges; choose a smaller graph, or run "
      "on more hosts",
      plan.spec, plan.shape.vertices, edges, ranks, bytes / 0x1p30, room / 0x1p30));
}

Attributes Generator::attributes() const {
  return plan_->blueprint.places ? coordinate_attributes(plan_->blueprint.places()) : Attributes{};
}

void Generator::generate(unsigned part, unsigned parts, const EdgeSink& sink) const {
  if (part >= parts) throw std::invalid_argument("a generator's part must be below its parts");
  const Plan& plan = *plan_;
  const bool arcs = plan.blueprint.emits_arcs;
  EdgeBatcher finished(sink);
  const EdgeSink finish = [&](std::span<const WeightedEdge> batch) {
    for (auto [source, target, weight] : batch) {
      if (!arcs && source > target) std::swap(source, target);
      if (!plan.shape.weighted) {
        weight = 1;
      } else if (plan.weights) {
        weight = (*plan.weights)(source, target);
      } else if (plan.places) {
        weight = plan.places->distance(source, target);
      }
      finished.add(source, target, weight);
      if (plan.shape.directed && !arcs && source != target) finished.add(target, source, weight);
    }
  };
  EdgeOutput output(finish);
  plan.blueprint.emit({part, parts}, output);
  output.flush();
  finished.flush();
}

std::vector<GeneratorHelp> generator_help() {
  std::vector<GeneratorHelp> help;
  for (const Family& family : families) {
    help.push_back({std::string(family.name), fmt::format("{}:{}", family.name, family.example),
                    std::string(family.description)});
  }
  return help;
}

}  // namespace lockstep
