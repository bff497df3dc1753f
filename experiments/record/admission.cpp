#include "lockstep/experiments/record/admission.hpp"

#include <fmt/format.h>

#include "lockstep/experiments/record/file_names.hpp"
#include "lockstep/support/error.hpp"

namespace lockstep::experiments::detail {

void admit_run(const Folder& folder, const Admission& admission) {
  const std::string place = folder.path().string();
  if (std::error_code absent; std::filesystem::exists(folder.path(), absent) &&
                              !std::filesystem::is_directory(folder.path())) {
    throw InputError(place + " is not a directory");
  }
  for (const std::filesystem::path& input : admission.inputs) {
    if (std::error_code absent; equivalent(input, folder.path(), absent)) {
      throw InputError(
          fmt::format("the run in {} is an input of this one; choose another --out", place));
    }
    for (const std::string& name : folder.listed()) {
      if (std::error_code absent; !equivalent(input, folder.path() / name, absent)) continue;
      throw InputError(fmt::format(
          "{} is an input of this run, and a file of the run in {}; choose another --out",
          input.string(), place));
    }
  }

  using namespace run_file;
  std::vector<std::string> names = admission.further_files;
  for (const std::string_view name :
       {config, summary, graph, attributes, inputs, jobs, rounds, vertices, edges, decided, senders,
        crashed, first_messages, states, report}) {
    names.emplace_back(name);
  }
  names.push_back(subgraph_file_of(admission.problem));
  names.push_back(attributed_subgraph_file_of(admission.problem));
  for (const std::string& name : names) {
    if (!folder.has(name) || folder.lists(name)) continue;
    throw InputError(fmt::format(
        "{} was not written by Lockstep, and a run has a file of that name; choose another --out",
        (folder.path() / name).string()));
  }

  const bool has_record = holds_record(folder);
  if (admission.force || folder.entries().empty() || (admission.beside_others && !has_record))
    return;
  const bool unfinished = folder.holds(config) && !folder.has(summary);
  throw InputError(fmt::format("{} already exists; choose another --out{} or {} with --force",
                               place, unfinished ? ", finish it with --resume," : "",
                               has_record ? "overwrite it" : "write beside its files"));
}

bool holds_record(const Folder& folder) {
  return folder.holds(run_file::config) || folder.holds(sweep_file::journal);
}

std::filesystem::path replacement_path(const Folder& folder) {
  std::filesystem::path path = folder.path() / run_file::replacement;
  if (folder.has(run_file::replacement) && !is_directory(symlink_status(path))) {
    throw InputError(
        fmt::format("{} was not made by Lockstep, and a run needs that name; choose another --out",
                    path.string()));
  }
  return path;
}

std::filesystem::path claim_directory(std::string_view stem) {
  std::error_code error;
  std::filesystem::create_directories("runs", error);
  for (int number = 1;; ++number) {
    std::filesystem::path candidate =
        number == 1 ? fmt::format("runs/{}", stem) : fmt::format("runs/{}-{}", stem, number);
    // Whoever locks a directory that cannot be made says why.
    if (create_directory(candidate, error) || (error && error != std::errc::file_exists)) {
      return candidate;
    }
  }
}

}  // namespace lockstep::experiments::detail
