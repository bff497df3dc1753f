// The experiments library, call for call. Results cross as JSON.
#include <nlohmann/json.hpp>

#include "lockstep/algorithms/builtin.hpp"
#include "lockstep/experiments/record/summary.hpp"
#include "lockstep/experiments/replay.hpp"
#include "lockstep/experiments/run.hpp"
#include "lockstep/experiments/sweep.hpp"
#include "lockstep/experiments/sweep/results.hpp"
#include "lockstep/python/binding/call.hpp"
#include "lockstep/python/binding/program.hpp"

namespace lockstep::python::detail {
namespace {

using experiments::Context;
using experiments::Json;
using SettingLists = std::vector<std::pair<std::string, std::vector<std::string>>>;

experiments::Config config_from(const SettingLists& settings) {
  experiments::Config config;
  for (const auto& [name, values] : settings) config.set({name, values, name});
  return config;
}

/// Gives {"result": ..., "notes": [...], "warnings": [...]}.
std::string in_context(const py::list& programs, const std::function<Json(const Context&)>& work,
                       const std::string& code_identity = {}) {
  const Registry registry = registry_with(programs);
  Json answer = {{"notes", Json::array()}, {"warnings", Json::array()}};
  const auto into = [&](const char* list) {
    return [&answer, list](std::string_view text) { answer[list].push_back(text); };
  };
  call_on_ranks([&](const Communicator& ranks) {
    Json result =
        work({registry, ranks, into("notes"), into("warnings"), is_on_terminal(), code_identity});
    answer["result"] = std::move(result);
  });
  return experiments::to_json_text(answer);
}

/// A path is bytes, which JSON would mend.
Json path_as_json(const std::filesystem::path& path) {
  return std::vector<unsigned char>(path.native().begin(), path.native().end());
}

std::string call_run(const py::list& programs, const SettingLists& settings,
                     const std::string& config, bool resume, bool force, bool check,
                     const py::function& code_identity) {
  const auto identify_code = [&] {
    const py::gil_scoped_acquire locked;
    return code_identity().cast<std::string>();
  };
  return in_context(programs, [&](const Context& context) -> Json {
    const experiments::RunRecord record =
        run(context, {config_from(settings), config, resume, force, {}, check, identify_code});
    return {{"directory", path_as_json(record.directory)}, {"summary", record.summary}};
  });
}

std::string call_sweep(const py::list& programs, const SettingLists& settings,
                       const std::string& config, const std::string& default_out,
                       const std::string& code_identity) {
  const auto work = [&](const Context& context) -> Json {
    experiments::SweepRecord record = sweep(context, {config_from(settings), config, default_out});
    return {{"directory", path_as_json(record.directory)},
            {"analysis", std::move(record.analysis)},
            {"reused", record.reused}};
  };
  return in_context(programs, work, code_identity);
}

std::string call_replay(const py::list& programs, const std::string& directory, bool recompute,
                        const std::optional<std::string>& vertex, bool cone,
                        std::optional<std::uint64_t> row, const SettingLists& settings,
                        bool force) {
  return in_context(programs, [&](const Context& context) -> Json {
    const experiments::Replay found =
        replay(context, {directory, recompute, vertex, cone, row, config_from(settings), force});
    Json history = Json::array();
    for (const experiments::HistoryEntry& entry : found.history) {
      history.push_back({entry.round, entry.phase,
                         entry.lost   ? "lost"
                         : entry.sent ? "sent"
                                      : "received",
                         entry.neighbour, entry.bytes, entry.content,
                         entry.neighbour_id ? Json(*entry.neighbour_id) : Json()});
    }
    if (found.crashed_in)
      history.push_back(
          {*found.crashed_in, nullptr, "crashed", nullptr, nullptr, nullptr, nullptr});
    return {{"difference", found.difference ? Json(*found.difference) : Json()},
            {"history", history},
            {"directory", path_as_json(found.directory)},
            {"id", found.id ? Json(*found.id) : Json()}};
  });
}

std::string load_run(const py::list& programs, const std::string& directory) {
  return in_context(programs,
                    [&](const Context& context) { return load(context, directory).summary; });
}

/// Null if the directory holds no sweep.
std::string load_sweep(const std::string& directory) {
  return in_context(py::list(), [&](const Context& context) {
    Json analysis;
    context.ranks.on_root([&] {
      const auto folder = experiments::detail::Folder::at(directory);
      if (experiments::detail::holds_sweep(folder)) analysis = read_analysis(folder);
    });
    return experiments::detail::from_root(context.ranks, analysis);
  });
}

}  // namespace

void define_experiments(py::module_& module) {
  module.def("run", call_run);
  module.def("sweep", call_sweep);
  module.def("replay", call_replay);
  module.def("load_run", load_run);
  module.def("load_sweep", load_sweep);
  module.def("algorithms", [] { return builtin_algorithms().names(); });
  module.def("rank", [] {
    int rank = 0;
    call_on_ranks([&](const Communicator& ranks) { rank = ranks.rank(); });
    return rank;
  });
}

}  // namespace lockstep::python::detail
