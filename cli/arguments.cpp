#include "lockstep/cli/arguments.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <CLI/CLI.hpp>

#include "lockstep/cli/identity.hpp"
#include "lockstep/cli/terminal.hpp"
#include "lockstep/support/error.hpp"

namespace lockstep::detail {
namespace {

using Command = ExitStatus (*)(const Invocation&);

auto remark_as(std::string_view prefix) {
  return [prefix](std::string_view text) { remark(fmt::format("{}{}", prefix, text)); };
}

class Parser {
 public:
  Parser(const Registry& registry, const Communicator& ranks)
      : given_{registry, {registry, ranks, remark_as("note: "), remark_as("warning: "), true}} {
    app_.set_version_flag("--version", fmt::format("lockstep {}", build_identity()));
    app_.require_subcommand(0, 1);
    add_run(registry);

    add("replay", "Run a stored run, or a row of a sweep, again and compare", replay_command);
    current_->add_option("DIR", given_.path, "a run's or a sweep's directory")->required();
    current_
        ->add_option_function<std::int64_t>(
            "--row", [this](std::int64_t row) { given_.row = row; },
            "the sweep's run to repeat, as results.csv numbers it")
        ->type_name("N")
        ->check(CLI::Range(1, 1'000'000'000));
    add_setting("out", "DIR", "keep that run as a run directory");
    current_->add_flag("--force", given_.force, "replace the run there");
    add_set_option();
    current_->add_flag("--recompute", given_.recompute, "solve the stored LPs and searches again");
    current_->add_option_function<std::string>(
        "--vertex", [this](const std::string& name) { given_.vertex = name; },
        "print what this vertex received and sent");
    current_->add_flag("--cone", given_.cone, "run only what can influence that vertex");

    add("sweep", "Run every combination of a config's lists, and fit growth laws", sweep_command);
    current_->add_option("CONFIG", given_.path,
                         "a TOML file of settings; --set overrides it, and takes lists too");
    add_out_options("where results go, and are carried on from (default: runs/CONFIG)");
    add_set_option();

    add("report", "Write report.html, and a sweep's charts, again", report_command);
    current_->add_option("DIR", given_.path, "a run's or a sweep's directory")->required();

    add("verify", "Check a spanner exactly", verify_command);
    add_graph_options();
    current_->add_option("--spanner", given_.spanner_file, "its edges, in any graph format")
        ->required();
    add_setting("stretch", "K", "how much longer a distance may become");
    add_setting("faults", "R", "how many failures it must survive (default 0)");
    add_switch("lower-bound", "prove how far from the optimum it can be");

    add("audit", "Find how well a network stands up to failures", audit_command);
    add_graph_options();
    current_->add_option(
        "--spanner", given_.spanner_file,
        "the network's links, to compare with the graph (default: the graph is the "
        "network, and is compared with itself intact)");
    add_setting("faults", "R", "the most failures at once (default 1)");
    add_setting("out", "DIR", "for the page and the figures (default: a new one under runs/)");
    current_->add_flag("--force", given_.force, "replace the audit in DIR");
    current_->add_flag("--json", given_.json, "print JSON, and write files only with --out");

    add("lp", "Solve the fault-tolerant 2-spanner LP", lp_command);
    add_graph_options();
    add_setting("faults", "R", "how many failures (default 0)");
    add_setting("solver", "NAME", "first-order (default), simplex or integer");
    add_setting("gap", "X", "where the first-order solver stops (default 0.01)");
    add_setting("relaxation", "NAME", "knapsack-cover (default), triangle, plain or dk10");
    add_setting("mps", "FILE", "write the program there, for other solvers; - is standard output");
    add_switch("force", "overwrite that file");
    add_setting("time-limit", "SECONDS", "for the solver (default: 60 for integer, else none)");
    add_setting("threads", "N", "default: the free cores");
    current_->add_flag("--json", given_.json, "print JSON");

    add("info", "Describe a graph", info_command);
    add_graph_options();
    current_->add_flag("--json", given_.json, "print JSON");

    add("generate", "Write a generated graph, a converted file, or the spanner of a run directory",
        generate_command);
    add_graph_options();
    add_setting("out", "FILE", "its extension gives the format; - is standard output")->required();
    current_->add_flag("--force", given_.force, "overwrite the file");

    add("algorithms", "List the algorithms, their settings, and the generators",
        algorithms_command);
  }

  ExitStatus run(int argc, char** argv) {
    const bool is_root = given_.context.ranks.is_root();
    try {
      app_.parse(argc, argv);
    } catch (const CLI::Success& request) {
      if (is_root) app_.exit(request);
      return ExitStatus::success;
    } catch (const CLI::ParseError& error) {
      throw InputError(fmt::format("{}; see --help", error.what()));
    }
    if (chosen_ != nullptr) return chosen_(given_);
    if (is_root) remark(app_.help());
    return ExitStatus::bad_input;
  }

 private:
  void add(const std::string& name, const std::string& summary, Command command) {
    current_ = app_.add_subcommand(name, summary);
    current_->callback([this, command] { chosen_ = command; });
  }

  CLI::Option* add_setting(const std::string& name, const std::string& value_name,
                           const std::string& help) {
    const auto store = [this, name](const std::string& value) {
      given_.settings.set({name, {value}, "--" + name});
    };
    return current_->add_option_function<std::string>("--" + name, store, help)
        ->type_name(value_name)
        ->multi_option_policy(CLI::MultiOptionPolicy::TakeLast);
  }

  CLI::Option* add_switch(const std::string& name, const std::string& help) {
    return current_->add_flag_callback(
        "--" + name,
        [this, name] {
          given_.settings.set({name, {"true"}, "--" + name});
        },
        help);
  }

  void add_set_option() {
    const auto store = [this](const std::vector<std::string>& pairs) {
      for (const std::string& pair : pairs) {
        const std::size_t equals = pair.find('=');
        if (equals == std::string::npos) {
          throw InputError(fmt::format("--set takes KEY=VALUE, not '{}'", pair));
        }
        given_.settings.set({pair.substr(0, equals), {pair.substr(equals + 1)}, "--set"});
      }
    };
    current_->add_option_function<std::vector<std::string>>("--set", store, "any setting")
        ->type_name("KEY=VALUE")
        ->allow_extra_args(false);
  }

  void add_out_options(const std::string& help) {
    add_setting("out", "DIR", help);
    current_
        ->add_option("--default-out", given_.default_out,
                     "for job scripts: the directory if neither --out nor the config names one")
        ->type_name("DIR");
  }

  void add_graph_options() {
    add_setting("graph", "G",
                "a file, - for standard input, a run's directory, or a generator such as "
                "grid:rows=9,cols=9");
    add_setting("format", "NAME", "the file's format, if its name and content do not tell");
    CLI::Option* directed = add_switch("directed", "take the edges as arcs");
    add_switch("undirected", "ignore directions")->excludes(directed);
    add_switch("unweighted", "ignore weights");
    add_set_option();
  }

  void add_run(const Registry& registry) {
    add("run", "Run an algorithm, check the result, and store the run", run_command);
    current_->add_option("CONFIG", given_.path, "a TOML file of settings; flags override it");
    add_graph_options();
    add_setting("algorithm", "NAME", fmt::format("{}", fmt::join(registry.names(), ", ")));
    add_setting("stretch", "K", "how much longer a distance may become (default 3; 2 for ft2-*)");
    add_setting("faults", "R", "how many failures the spanner must survive (default 0)");
    add_setting("seed", "S", "fixes every random draw (default 1)");
    add_switch("refine", "repair, prune and search afterwards");
    current_->add_flag("--check", given_.check,
                       "look for mistakes in the node program, in two orders of the nodes");
    add_out_options("the run directory (default: a new one under runs/)");
    CLI::Option* resume = current_->add_flag("--resume", given_.resume, "finish the run in DIR");
    current_
        ->add_flag("--force", given_.force, "replace the run in DIR, once this one has finished")
        ->excludes(resume);
  }

  CLI::App app_{"Lockstep: a simulator of the LOCAL model, and a tool for fault-tolerant spanners",
                "lockstep"};
  CLI::App* current_ = nullptr;
  Invocation given_;
  Command chosen_ = nullptr;
};

}  // namespace

ExitStatus parse_and_run(int argc, char** argv, const Registry& registry,
                         const Communicator& ranks) {
  return Parser(registry, ranks).run(argc, argv);
}

}  // namespace lockstep::detail
