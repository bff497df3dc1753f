#include "lockstep/python/binding/program.hpp"

#include <fmt/format.h>

#include <limits>

#include "lockstep/algorithms/builtin.hpp"
#include "lockstep/algorithms/classic/checkers.hpp"
#include "lockstep/algorithms/spanners/spanner_algorithm.hpp"
#include "lockstep/experiments/settings/general_settings.hpp"
#include "lockstep/python/binding/generator.hpp"
#include "lockstep/python/binding/outputs.hpp"
#include "lockstep/sim/engine/protocol_steps.hpp"
#include "lockstep/support/error.hpp"

namespace lockstep::python::detail {
namespace {

/// Set while a run is repeated to find the step that drew from a shared generator.
thread_local bool watches_each_step = false;

/// What all nodes of a run have in common.
struct ProgramInRun {
  py::handle program;
  /// From a Node to its generator.
  py::handle start;
  PythonNode::Messages messages;
  /// A lockstep._randomness.SharedGenerators. Null for an old record, which may have used them.
  py::object shared;

  /// Empty if no shared generator has been used.
  std::string shared_draw() const {
    const py::object used = shared ? shared.attr("first_used")() : py::none();
    if (used.is_none()) return {};
    return fmt::format(
        "the program drew from {}, which the nodes share and the run's seed does not fix; draw "
        "from node.random, or for NumPy from numpy.random.default_rng(node.random.getrandbits(64))",
        used.cast<std::string>());
  }

  void watch() const {
    if (const std::string found = watches_each_step ? shared_draw() : ""; !found.empty())
      throw lockstep::detail::Mistake(found);
  }
};

struct GeneratorProgram {
  static constexpr bool stays_on_one_thread = true;

  const ProgramInRun* run;
  py::object own_node{};
  const PythonNode* own = nullptr;
  py::object generator{};
  std::optional<ProtocolSteps<py::object>> steps{};
  /// A lockstep._decisions.Decision, once the node has made one.
  py::object decision{};

  void step(Node& node) {
    with_traceback(run->program, [&] {
      if (!steps) begin();
      steps.value().step(node);
      if (own->decided_on() && !decision)
        decision = run->program.attr("_decision")(generator, own->decided_on());
    });
    run->watch();
  }

  void begin() {
    own_node = py::cast(PythonNode(run->messages));
    own = own_node.cast<const PythonNode*>();
    generator = run->start(own_node);
    steps.emplace([in_python = own_node, started = generator](Node& node) {
      return run_generator(node, in_python, started);
    });
  }

  /// Null unless the node has finished.
  py::object result() const { return steps ? steps->result : py::object(); }
};

py::dict arguments_from(Experiment& experiment, py::handle program,
                        const std::set<std::string>& vertices) {
  py::dict arguments;
  const Settings& settings = experiment.settings();
  const py::object parameters = program.attr("_parameters");
  for (const auto& [spec, value] : settings.entries()) {
    if (!parameters.contains(spec.name)) continue;
    const py::str name(spec.name);
    const bool is_set = settings.has(spec.name);
    if (vertices.contains(spec.name)) {
      arguments[name] =
          is_set ? experiment.vertex_named(settings.text(spec.name)) : experiment.first_vertex();
    } else if (is_set) {
      arguments[name] = py::cast(value);
    }
  }
  return arguments;
}

void set_spanner(Experiment& experiment, const std::vector<py::object>& results) {
  std::vector<KeptEdges> kept(results.size());
  for (std::size_t place = 0; place < results.size(); ++place) {
    if (!results[place]) continue;
    for (const py::handle port : results[place]) kept[place].keep(Port{port.cast<std::uint32_t>()});
  }
  experiment.set_subgraph(std::move(kept));
}

/// Collective. Comparing the generators after every step is too slow for a run that is right, so a
/// wrong one is repeated to find the vertex.
void refuse_shared_draws(Experiment& experiment, const ProgramInRun& run) {
  const std::string found = run.shared_draw();
  if (experiment.ranks().max(found.size()) == 0) return;
  if (!watches_each_step && !experiment.simulation().cone()) {
    const auto unset = [](bool* flag) { *flag = false; };
    const std::unique_ptr<bool, decltype(unset)> watching(&(watches_each_step = true));
    try {
      experiment.registry().perform(experiment.loaded(), experiment.settings(), {});
    } catch (const InputError&) {  // NOLINT(bugprone-empty-catch): its input files may have gone.
    }
  }
  experiment.ranks().agree([&] {
    if (!found.empty()) throw ModelViolation(found);
  });
}

/// Gives each node's result.
std::vector<py::object> run_nodes(Experiment& experiment, py::handle program, py::handle start) {
  using enum PythonNode::Messages;
  const bool is_old = experiment.settings().old_rules().old_python_values;
  Simulation& simulation = experiment.simulation();
  const ProgramInRun run{program, start,
                         program.attr("raw").cast<bool>() ? raw
                         : is_old                         ? old_cbor
                                                          : cbor,
                         is_old ? py::object()
                                : py::module_::import("lockstep._randomness")
                                      .attr("SharedGenerators")(program.attr("function"))};
  std::vector<GeneratorProgram> nodes(experiment.graph().local_count(), {&run});
  const PythonJobs jobs(program, [&] { run.watch(); });
  simulation.run_each(nodes);
  refuse_shared_draws(experiment, run);
  simulation.check_decisions([&](std::size_t place, const lockstep::detail::Decision& /*made*/) {
    const GeneratorProgram& node = nodes[place];
    return node.decision.attr("was_kept")(node.result()).cast<std::optional<bool>>();
  });
  std::vector<py::object> results;
  py::list terms;
  for (const GeneratorProgram& node : nodes) {
    const LocalIndex place{static_cast<std::uint32_t>(results.size())};
    results.push_back(node.result());
    if (node.own != nullptr && !node.own->figures().empty() && experiment.has_finished(place))
      terms.attr("extend")(node.own->figures());
  }
  report_figures(experiment, terms);
  return results;
}

void run_program(Experiment& experiment, py::handle program, bool builds_spanner) {
  const py::gil_scoped_acquire locked;
  const auto vertices = program.attr("vertices").cast<std::set<std::string>>();
  const py::dict arguments = arguments_from(experiment, program, vertices);
  const py::object start =
      with_traceback(program, [&] { return program.attr("_starter")(arguments); });
  const std::vector<py::object> results = run_nodes(experiment, program, start);
  builds_spanner
      ? set_spanner(experiment, results)
      : report_outputs(experiment, results, vertices, program.attr("output").cast<std::string>());
}

SettingSpec setting_from(const std::string& name, const std::string& type,
                         const py::handle fallback) {
  constexpr double most_real = std::numeric_limits<double>::max();
  if (type == "bool")
    return SettingSpec::flag(name, !fallback.is_none() && fallback.cast<bool>(), "");
  if (type == "int")
    return SettingSpec::whole(name, fallback.cast<std::optional<std::int64_t>>(), -0x1p63, 0x1p63,
                              "");
  if (type == "float")
    return SettingSpec::real(name, fallback.cast<std::optional<double>>(), -most_real, most_real,
                             "");
  return SettingSpec::text(name, fallback.cast<std::optional<std::string>>(), "");
}

problems::Checker checker_of(py::handle program, const std::string& problem) {
  const auto output = program.attr("output").cast<std::string>();
  if (problem == "colouring") return problems::colouring(output);
  if (problem == "independent set") return problems::independent_set(output);
  if (problem == "dominating set") return problems::dominating_set(output);
  if (problem == "mst") return problems::minimum_spanning_forest(output);
  if (problem == "matching") return problems::matching(output);
  if (problem == "bfs") return problems::bfs(output);
  if (problem == "decomposition") return problems::decomposition(output);
  if (problem.empty() || problem == "spanner") return nullptr;
  return problems::checked_by(problem, [program](const problems::Output& whole) {
    const py::gil_scoped_acquire locked;
    return with_traceback(program, [&] {
      return program.attr("_find_fault")(in_python(whole)).cast<std::optional<std::string>>();
    });
  });
}

/// Whether a parameter of this name reads one of Lockstep's own settings.
bool reads_a_setting(const std::string& name, bool builds_spanner) {
  if (builds_spanner && (name == "stretch" || name == "faults" || name == "fault_kind"))
    return true;
  return Settings(experiments::graph_settings()).knows(name) ||
         Settings(experiments::execution_settings()).knows(name);
}

/// A parameter that does so cannot give the setting another meaning.
void require_usual_default(const SettingSpec& parameter, const Settings& usual) {
  const std::optional<SettingValue>& value = usual.value(parameter.name);
  if (!parameter.fallback || !value || to_text(*value) == to_text(*parameter.fallback)) return;
  throw InputError(
      fmt::format("the parameter '{}' of {} is a setting of every run, whose default is {}; "
                  "rename it, or give it that default",
                  parameter.name, usual.text("algorithm"), to_text(*value)));
}

void add_program(Registry& registry, py::handle program) {
  const auto name = program.attr("name").cast<std::string>();
  const auto problem = program.attr("_problem").cast<std::string>();
  const bool builds_spanner = problem == "spanner";
  const auto run = [=](Experiment& experiment) {
    run_program(experiment, program, builds_spanner);
  };
  Algorithm algorithm =
      builds_spanner ? as_algorithm({.name = name, .run = run})
                     : Algorithm{.name = name, .run = run, .problem = checker_of(program, problem)};
  std::vector<SettingSpec> read;
  for (const auto [key, parameter] : program.attr("_parameters").cast<py::dict>()) {
    const auto [type, fallback] = parameter.cast<std::pair<std::string, py::object>>();
    const SettingSpec spec = setting_from(key.cast<std::string>(), type, fallback);
    (reads_a_setting(spec.name, builds_spanner) ? read : algorithm.settings).push_back(spec);
    if (builds_spanner && spec.name == "stretch" && spec.fallback)
      algorithm.defaults.emplace_back("stretch", *spec.fallback);
  }
  registry.add(std::move(algorithm));
  for (const SettingSpec& parameter : read)
    require_usual_default(parameter, registry.settings_for(name));
}

}  // namespace

Registry registry_with(const py::list& programs) {
  Registry registry = builtin_algorithms();
  for (const py::handle program : programs) add_program(registry, program);
  return registry;
}

}  // namespace lockstep::python::detail
