#include "lockstep/experiments/record/resumption.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>

#include "lockstep/experiments/input/edge_files.hpp"
#include "lockstep/experiments/input/inputs.hpp"
#include "lockstep/experiments/record/file_names.hpp"
#include "lockstep/experiments/record/given_inputs.hpp"
#include "lockstep/experiments/record/graph_record.hpp"
#include "lockstep/experiments/record/load.hpp"
#include "lockstep/experiments/record/stored_run.hpp"
#include "lockstep/experiments/settings/general_settings.hpp"
#include "lockstep/graph/generators/generator.hpp"
#include "lockstep/sim/shard/collect.hpp"
#include "lockstep/support/error.hpp"

namespace lockstep::experiments::detail {
namespace {

/// These change how the work is done, or how much more of it.
constexpr std::array<std::string_view, 7> changeable = {"threads",    "partition", "memory_limit",
                                                        "max_rounds", "schedule",  "verify_budget",
                                                        "time_limit"};

/// A pipe cannot be read again, and a file that has gone is what the record's copy is for.
bool must_compare(const std::string& stored, const std::string& wanted) {
  std::error_code absent;
  const std::filesystem::path file = wanted;
  // A config's file is looked for in two folders, so one that has gone may now have another path.
  return !wanted.starts_with("/dev/") &&
         (is_regular_file(file, absent) || is_directory(file, absent) ||
          file.filename() != std::filesystem::path(stored).filename());
}

InputError changed_input(const Folder& folder, const std::string& file) {
  return InputError{fmt::format(
      "{} is not what the run in {} started from; start again with --force in place of --resume, "
      "or put the earlier file back",
      file, folder.path().string())};
}

}  // namespace

void require_same_settings(const Folder& folder, const Settings& stored, const Settings& wanted,
                           const Problem* problem) {
  const std::vector<SideFile> side_files = side_files_of(problem, stored);
  for (const auto& [spec, value] : stored.entries()) {
    const auto entries = wanted.entries();
    const auto other =
        std::ranges::find(entries, spec.name, [](const auto& entry) { return entry.spec.name; });
    if (other == entries.end() || other->value == value ||
        std::ranges::count(changeable, spec.name) != 0) {
      continue;
    }
    const auto is_file = [](const std::optional<SettingValue>& path) {
      return path && !to_text(*path).empty() && !is_generator(to_text(*path));
    };
    const bool is_input = spec.name == "graph" || spec.name == "input_table" ||
                          spec.name == "vertex_table" ||
                          std::ranges::count(side_files, spec.name, &SideFile::setting) != 0;
    if (is_input && is_file(value) && is_file(other->value)) continue;
    throw InputError(fmt::format("the run in {} has {} = {}, which --resume cannot change",
                                 folder.path().string(), spec.name,
                                 to_text(value.value_or("nothing"))));
  }
}

void require_same_inputs(const Context& context, const Folder& folder, const Settings& stored,
                         const Settings& wanted) {
  const Communicator& ranks = context.ranks;
  const auto on_root = [&](const std::function<bool()>& holds) {
    bool result = false;
    ranks.on_root([&] { result = holds(); });
    return ranks.max(result) != 0;
  };
  const std::string& file = wanted.text("graph");
  const std::string& table = wanted.text("input_table");
  const bool compares_graph = on_root([&] {
    const std::string& vertices = wanted.text("vertex_table");
    return folder.holds(run_file::graph) && !is_generator(file) &&
           must_compare(stored.text("graph"), file) &&
           (vertices.empty() || must_compare(stored.text("vertex_table"), vertices));
  });
  const bool compares_table = on_root([&] {
    return folder.holds(run_file::graph) && !table.empty() &&
           must_compare(stored.text("input_table"), table);
  });
  const std::vector<SideFile> side_files =
      side_files_of(context.registry.problem_of(wanted.text("algorithm")), wanted);
  const bool compares_side_files =
      on_root([&] { return folder.holds(run_file::graph) && !side_files.empty(); });
  if (!compares_graph && !compares_table && !compares_side_files) return;

  // Before format 3 files were read by other rules, so that a difference need not be a change.
  const auto compare = [&](const std::string& was, const std::string& is,
                           const std::function<bool()>& is_same) {
    const bool may_read_otherwise = stored.old_rules().files_were_read_otherwise && was == is;
    try {
      if (is_same()) return;
    } catch (const InputError&) {
      if (!may_read_otherwise) throw;
    }
    if (!may_read_otherwise) throw changed_input(folder, is);
    context.note(
        fmt::format("{} has changed, or an earlier release read it otherwise; the run goes on from "
                    "its own copy",
                    is));
  };
  LoadedGraph graph = load_stored_graph(ranks, folder.path());
  if (compares_graph) {
    compare(stored.text("graph"), file, [&] {
      const std::uint64_t digest = graph_digest(graph.shard);
      graph.shard = {};
      LoadedGraph read = load_network(context, context.registry.source_for(wanted), wanted);
      const bool same_edges = graph_digest(read.shard) == digest;
      if (stored.old_rules().files_were_read_otherwise)
        read.attributes.weights_are_measured = false;
      // A record of format 1 has no attributes, whatever its file had.
      const bool same_attributes = graph.attributes.empty() || read.attributes == graph.attributes;
      return on_root([&] { return same_edges && read.names == graph.names && same_attributes; });
    });
    graph = load_stored_graph(ranks, folder.path());
  }
  ranks.on_root([&] {
    for (const SideFile& side : side_files) {
      if (!must_compare(stored.text(side.setting), side.path)) continue;
      compare(stored.text(side.setting), side.path, [&] {
        if (side.read_table != nullptr)
          return side.read_table(side, wanted) == read_stored_side_table(folder, side);
        return edges_in(graph, side, read_edge_file(side, wanted), wanted) ==
               read_stored_edge_set(folder, side, graph.names);
      });
    }
    if (!table.empty() && !compares_table) return;
    if (gather_inputs(graph, wanted, read_given_inputs(context.registry, wanted)) !=
        read_stored_inputs(folder, stored)) {
      throw changed_input(folder, table.empty() ? file : table);
    }
  });
}

}  // namespace lockstep::experiments::detail
