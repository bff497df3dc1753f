#include "lockstep/experiments/sweep.hpp"

#include "lockstep/experiments/config/format_version.hpp"
#include "lockstep/experiments/record/old_formats.hpp"
#include "lockstep/experiments/sweep/results.hpp"
#include "lockstep/graph/generators/generator.hpp"

namespace lockstep::experiments {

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
  const Team team(ranks, plan.ranks_per_run);

  std::optional<SweepDirectory> directory;
  ranks.on_root([&] { directory.emplace(record.directory, context.on_note); });
  if (!ranks.is_root()) serve_sweep(context, plan, team);
  ranks.on_root([&] {
    RunTable table(plan, context.registry);
    std::vector<Searched> searches;
    try {
      Dispatcher dispatcher(context, plan, team, table, *directory);
      searches = perform_sweep(plan, table, dispatcher);
      record.reused = dispatcher.reused();
    } catch (...) {
      directory->write_results_so_far(table);
      throw;
    }
    directory->journal().sync();
    if (rereads_files) require_graphs_of_old_sweep(record.directory);
    record.analysis =
        write_sweep_files(directory->folder(), table,
                          analyse(plan, context.registry, table, searches), request.returns_rows);
  });
  record.reused = ranks.max(record.reused);
  if (ranks.size() > 1) record.analysis = from_root(ranks, record.analysis);
  return record;
}

std::vector<Json> rows_of(const Json& table) {
  std::vector<Json> rows;
  for (const Json& cells : table.at("rows"))
    rows.push_back(detail::row_from(table.at("columns"), cells));
  return rows;
}

}  // namespace lockstep::experiments
