// What an algorithm is asked for. A problem brings its checker, its figures and its part of the
// report; the framework knows nothing else of it.
#pragma once

#include <filesystem>
#include <functional>
#include <nlohmann/json_fwd.hpp>
#include <string>
#include <string_view>
#include <vector>

#include "lockstep/experiments/algorithm/result.hpp"
#include "lockstep/experiments/input/edge_files.hpp"
#include "lockstep/experiments/input/load_shard.hpp"
#include "lockstep/support/progress.hpp"

namespace lockstep {
class Registry;
}

namespace lockstep::experiments {

using Json = nlohmann::ordered_json;

/// One line of a run's description.
struct Line {
  std::string label;
  std::string text;
};

/// A figure of the graph to judge runs by, such as an optimum. The observer works it out only for
/// a sweep that names it.
struct Reference {
  std::string name;
  /// The settings that it depends on, besides the graph.
  std::vector<std::string> settings;
  std::function<double(const Graph&, const Settings&, const Registry&)> compute;
};

inline constexpr std::string_view usual_subgraph_file = "subgraph.csv";

class Problem {
 public:
  Problem() = default;
  Problem(const Problem&) = delete;
  Problem& operator=(const Problem&) = delete;
  virtual ~Problem() = default;

  virtual std::string name() const = 0;

  /// Those that every algorithm for this problem takes.
  virtual std::vector<SettingSpec> settings() const { return {}; }
  /// Of those, the ones that every sweep's table has a column for. A problem with any also has a
  /// member in every summary.
  virtual std::vector<SettingSpec> headline_settings() const { return {}; }
  /// Changes the defaults to what a record of an older format meant by leaving a setting out.
  virtual void restore_defaults(int /*format_version*/, Settings& /*settings*/) const {}

  /// Whether the graph is to be read with its parallel links, and whether all pairs of a set of
  /// points may be left unlisted. Experiment::links() has them then.
  virtual bool tells_links_apart(const Settings& /*settings*/) const { return false; }
  virtual bool takes_unlisted_pairs(const Settings& /*settings*/) const { return false; }
  /// See GraphSource::needs_lengths.
  virtual bool needs_lengths(const Settings& /*settings*/) const { return false; }

  /// Collective, and before the run: throws InputError if the problem makes no sense on the graph.
  virtual void admit(const LoadedGraph& /*graph*/) const {}

  /// Those that these settings name. They are read into the LoadedGraph, and stored.
  virtual std::vector<SideFile> side_files(const Settings& /*settings*/) const { return {}; }
  /// What the user should know before relying on a result.
  virtual std::vector<std::string> warnings(const GraphShape& /*shape*/,
                                            const Settings& /*settings*/) const {
    return {};
  }
  /// Whether check() reads Result::told_of_vertices and told_of_edges.
  virtual bool needs_what_was_told() const { return false; }
  /// Collective. `progress` may be null. Only the vertices that have not crashed are to be judged.
  virtual Check check(const LoadedGraph& graph, const Result& result,
                      lockstep::detail::Progress* progress) const = 0;

  /// Where a run directory keeps Result::subgraph.
  virtual std::string subgraph_file() const { return std::string(usual_subgraph_file); }

  /// Collective: further files of a checked run, by name, with their text on the root. They follow
  /// from the others, so a replay does not compare them.
  virtual std::map<std::string, std::string> tables(const LoadedGraph& /*graph*/,
                                                    const Result& /*result*/) const {
    return {};
  }

  /// Adds to summary.json, on the root.
  virtual void add_figures(const Result& /*result*/, const VertexNames& /*names*/,
                           Json& /*summary*/) const {}
  /// Check::reason again, for a stored summary that has only the figures.
  virtual std::string reason_from_figures(const Json& /*summary*/) const { return {}; }
  /// Adds to a run's row of a sweep's results.csv.
  virtual void add_columns(const Json& /*summary*/, Json& /*row*/) const {}
  /// The figures in words, and whether these already tell of a metric.
  virtual std::vector<Line> describe(const Json& /*summary*/) const { return {}; }
  virtual bool describes_metric(std::string_view /*name*/) const { return false; }
  /// Whether the run was made for its output, so that those lines come before its counts.
  virtual bool is_about_output(const Json& /*summary*/) const { return false; }

  virtual std::vector<Reference> references() const { return {}; }
  /// An expression over a sweep's columns that says how good an output is, or "".
  virtual std::string quality() const { return {}; }

  /// JavaScript that fills in PROBLEM for a run's report; see experiments/report/page/run.js.
  virtual std::string_view report_script() const { return {}; }
  /// Adds what that script needs to the report's data, where the graph is small enough to hold.
  virtual void add_report_data(const Json& /*summary*/, const std::filesystem::path& /*run*/,
                               const NamedGraph& /*graph*/, const EdgeSet& /*subgraph*/,
                               Json& /*data*/) const {}
};

/// `problem` may be null.
inline std::string subgraph_file_of(const Problem* problem) {
  return problem != nullptr ? problem->subgraph_file() : std::string(usual_subgraph_file);
}

inline std::vector<SideFile> side_files_of(const Problem* problem, const Settings& settings) {
  return problem != nullptr ? problem->side_files(settings) : std::vector<SideFile>();
}

/// The same edges with the input's labels and attributes, where it has any.
inline std::string attributed_subgraph_file_of(const Problem* problem) {
  return std::filesystem::path(subgraph_file_of(problem)).replace_extension(".graphml");
}

}  // namespace lockstep::experiments
