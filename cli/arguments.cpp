#include "lockstep/cli/arguments.hpp"

#include <fmt/format.h>

#include <CLI/CLI.hpp>

#include "lockstep/cli/identity.hpp"
#include "lockstep/sim/support/error.hpp"

namespace lockstep::detail {
namespace {

using Command = ExitStatus (*)(const CommandContext&, const Arguments&);

class Parser {
 public:
  explicit Parser(const Registry& registry) {
    app_.set_version_flag("--version", fmt::format("lockstep {}", build_identity()));
    app_.require_subcommand(0, 1);
    add_run(registry);

    add("replay", "Run a stored run again, and compare", replay_command);
    current_->add_option("DIR", arguments_.path, "the run directory")->required();
    current_->add_flag("--recompute", arguments_.recompute,
                       "solve the stored LPs and searches again");
    current_->add_option_function<std::string>(
        "--vertex", [this](const std::string& name) { arguments_.vertex = name; },
        "print what this vertex received and sent");

    add("sweep", "Run every combination of a config's lists, and fit growth laws", sweep_command);
    current_->add_option("CONFIG", arguments_.path, "a TOML file of settings")->required();
    add_setting("out", "DIR", "where results go, and are carried on from (default: runs/CONFIG)");
    add_set_option();

    add("report", "Write report.html again", report_command);
    current_->add_option("DIR", arguments_.path, "a run's or a sweep's directory")->required();

    add("verify", "Check a spanner exactly", verify_command);
    add_graph_options();
    current_->add_option("--spanner", arguments_.spanner_file, "its edges, in any graph format")
        ->required();
    add_setting("stretch", "K", "how much longer a distance may become")->required();
    add_setting("faults", "R", "how many failures it must survive (default 0)");

    add("lp", "Solve the fault-tolerant 2-spanner LP", lp_command);
    add_graph_options();
    add_setting("faults", "R", "how many failures (default 0)");
    add_setting("solver", "NAME", "first-order (default), simplex or integer");
    add_setting("gap", "X", "where the first-order solver stops (default 0.01)");
    add_setting("relaxation", "NAME", "knapsack-cover (default), plain or dk10");
    add_setting("time-limit", "SECONDS", "for the integer solver (default 60)");
    add_setting("threads", "N", "default: the free cores");
    current_->add_flag("--json", arguments_.json, "print JSON");

    add("info", "Describe a graph", info_command);
    add_graph_options();
    current_->add_flag("--json", arguments_.json, "print JSON");

    add("generate", "Write a generated graph, a converted file, or the spanner of a run directory",
        generate_command);
    add_graph_options();
    add_setting("out", "FILE", "its extension gives the format")->required();
    current_->add_flag("--force", arguments_.force, "overwrite the file");

    add("algorithms", "List the algorithms, their settings, and the generators",
        algorithms_command);
  }

  ExitStatus run(int argc, char** argv, const CommandContext& context) {
    try {
      app_.parse(argc, argv);
    } catch (const CLI::Success& request) {
      if (context.ranks.is_root()) app_.exit(request);
      return ExitStatus::success;
    } catch (const CLI::ParseError& error) {
      throw InputError(fmt::format("{}; see --help", error.what()));
    }
    if (chosen_ != nullptr) return chosen_(context, arguments_);
    if (context.ranks.is_root()) fmt::print(stderr, "{}", app_.help());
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
      arguments_.overrides.set({setting_name(name), {value}, "--" + name});
    };
    return current_->add_option_function<std::string>("--" + name, store, help)
        ->type_name(value_name)
        ->multi_option_policy(CLI::MultiOptionPolicy::TakeLast);
  }

  CLI::Option* add_switch(const std::string& name, const std::string& help) {
    return current_->add_flag_callback(
        "--" + name,
        [this, name] {
          arguments_.overrides.set({name, {"true"}, "--" + name});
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
        arguments_.overrides.set(
            {setting_name(pair.substr(0, equals)), {pair.substr(equals + 1)}, "--set"});
      }
    };
    current_->add_option_function<std::vector<std::string>>("--set", store, "any setting")
        ->type_name("KEY=VALUE")
        ->allow_extra_args(false);
  }

  void add_graph_options() {
    add_setting("graph", "G", "a file, or a generator such as grid:rows=9,cols=9");
    add_setting("format", "NAME", "the file's format, if its name and content do not tell");
    CLI::Option* directed = add_switch("directed", "take the edges as arcs");
    add_switch("undirected", "ignore directions")->excludes(directed);
    add_switch("unweighted", "ignore weights");
    add_set_option();
  }

  void add_run(const Registry& registry) {
    std::vector<std::string> names;
    for (const Algorithm& algorithm : registry.algorithms()) names.push_back(algorithm.name);
    add("run", "Run an algorithm, check the result, and store the run", run_command);
    current_->add_option("CONFIG", arguments_.path, "a TOML file of settings; flags override it");
    add_graph_options();
    add_setting("algorithm", "NAME", fmt::format("{}", fmt::join(names, ", ")));
    add_setting("stretch", "K", "how much longer a distance may become (default 3; 2 for ft2-*)");
    add_setting("faults", "R", "how many failures the spanner must survive (default 0)");
    add_setting("seed", "S", "fixes every random draw (default 1)");
    add_switch("refine", "repair, prune and search afterwards");
    add_setting("out", "DIR", "the run directory (default: a new one under runs/)");
    CLI::Option* resume =
        current_->add_flag("--resume", arguments_.resume, "finish the run in DIR");
    current_->add_flag("--force", arguments_.force, "overwrite the run in DIR")->excludes(resume);
  }

  CLI::App app_{"Lockstep: a simulator of the LOCAL model, and a tool for fault-tolerant spanners",
                "lockstep"};
  CLI::App* current_ = nullptr;
  Arguments arguments_;
  Command chosen_ = nullptr;
};

}  // namespace

ExitStatus parse_and_run(int argc, char** argv, const CommandContext& context) {
  return Parser(context.registry).run(argc, argv, context);
}

}  // namespace lockstep::detail
