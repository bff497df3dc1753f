#include "lockstep/experiments/sweep.hpp"

#include <fmt/format.h>

#include "lockstep/experiments/config/format_version.hpp"
#include "lockstep/experiments/record/file_names.hpp"
#include "lockstep/experiments/record/old_formats.hpp"
#include "lockstep/experiments/report/page.hpp"
#include "lockstep/experiments/sweep/results.hpp"
#include "lockstep/graph/generators/generator.hpp"
#include "lockstep/support/error.hpp"

namespace lockstep::experiments {
namespace {

void admit_sweep(const detail::Folder& folder) {
  if (folder.entries().empty() || folder.holds(detail::sweep_file::journal)) return;
  throw InputError(fmt::format("{} already exists and holds no sweep; choose another --out",
                               folder.path().string()));
}

}  // namespace

SweepRecord sweep(const Context& context, const SweepRequest& request) {
  using namespace detail;
  const Communicator& ranks = context.ranks;
  Config config = read_config(ranks, context.registry, request.config_file, request.settings);
  // The same directory each time, so that starting again carries on.
  const std::filesystem::path stem =
      request.config_file.empty() ? "sweep" : request.config_file.stem();
  SweepRecord record{config.take("out").value_or(request.default_out.empty() ? "runs" / stem
                                                                             : request.default_out),
                     {}};
  keep_format_of_old_sweep(context, record.directory, config);
  const GivenSetting* graphs = config.find("graph");
  const bool reads_files = graphs != nullptr && !std::ranges::all_of(graphs->values, is_generator);
  const bool rereads_files =
      reads_files && OldRules::of(config.format_version).files_were_read_otherwise;
  const SweepPlan plan(std::move(config), context.registry);

  Folder folder(record.directory, context.on_note);
  lockstep::detail::JobStore finished;
  ranks.on_root([&] {
    folder.look();
    admit_sweep(folder);
    folder.lock();
    admit_sweep(folder);
    finished = lockstep::detail::JobStore::open_to_extend(folder.open_log(sweep_file::journal));
  });

  if (!ranks.is_root()) serve_sweep(context, plan);
  ranks.on_root([&] {
    Dispatcher dispatcher(context, plan, finished);
    const Swept swept = perform_sweep(context, plan, dispatcher);
    finished.sync();
    if (rereads_files) require_graphs_of_old_sweep(record.directory);
    record.reused = dispatcher.reused();
    record.analysis = write_sweep_files(folder, plan, swept);
    folder.write(run_file::report, report_page("renderSweep", record.analysis));
  });
  record.reused = ranks.max(record.reused);
  record.analysis = from_root(ranks, record.analysis);
  return record;
}

std::vector<Json> rows_of(const Json& table) {
  std::vector<Json> rows;
  for (const Json& cells : table.at("rows")) {
    Json& row = rows.emplace_back(Json::object());
    for (std::size_t column = 0; column < cells.size(); ++column) {
      row[table.at("columns").at(column).get<std::string>()] = cells[column];
    }
  }
  return rows;
}

}  // namespace lockstep::experiments
