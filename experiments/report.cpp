#include "lockstep/experiments/report.hpp"

#include <fmt/format.h>

#include "lockstep/experiments/record/file_names.hpp"
#include "lockstep/experiments/record/stored_run.hpp"
#include "lockstep/experiments/report/run_report.hpp"
#include "lockstep/experiments/sweep/results.hpp"
#include "lockstep/support/error.hpp"

namespace lockstep::experiments {

std::filesystem::path report(const Context& context, const std::filesystem::path& directory) {
  context.ranks.on_root([&] {
    auto folder = detail::Folder::at(directory, context.on_note);
    try {
      // Locking makes the directory and its manifest, which a stranger's folder must not get.
      if (!folder.listed().empty()) folder.lock();
      if (detail::holds_sweep(folder)) {
        const Json analysis = detail::read_analysis(folder);
        folder.lock();
        return detail::write_sweep_report(folder, analysis);
      }
      const std::string page = detail::run_report(
          folder, detail::read_checked_summary(folder, context.registry), context.registry);
      folder.lock();
      folder.write(detail::run_file::report, page);
    } catch (const Json::exception& error) {
      throw InputError(
          fmt::format("the record in {} is damaged: {}", directory.string(), error.what()));
    }
  });
  return directory / detail::run_file::report;
}

}  // namespace lockstep::experiments
