#include "lockstep/experiments/sweep/plan.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <set>

#include "lockstep/experiments/settings/general_settings.hpp"
#include "lockstep/support/error.hpp"

namespace lockstep::experiments::detail {
namespace {

constexpr double most_runs = 100'000;
constexpr double most_candidates = 1'000'000;
constexpr double usual_success_rate = 0.9;
/// A range of real numbers without a step is cut into at least this many.
constexpr double least_real_steps = 50;

std::string placeholder(std::string_view key) { return fmt::format("{{{}}}", key); }

bool is_in_graph(const Config& config, std::string_view key) {
  const GivenSetting* graph = config.find("graph");
  return graph != nullptr && std::ranges::any_of(graph->values, [&](const std::string& spec) {
           return spec.find(placeholder(key)) != std::string::npos;
         });
}

/// The values of "LOW..HIGH" or "LOW..HIGH by STEP".
std::vector<std::string> values_in_range(const GivenSetting& given, bool is_real) {
  std::string range = given.values.front();
  std::erase(range, ' ');
  const std::size_t dots = std::min(range.find(".."), range.size());
  const std::size_t by = range.find("by");
  const auto part = [&](std::size_t begin, std::size_t end) {
    return as_number(std::string_view(range).substr(std::min(begin, range.size()), end - begin))
        .value_or(NAN);
  };
  const double low = part(0, dots);
  const double high = part(dots + 2, by);
  double step = 1;
  if (by != std::string::npos) {
    step = part(by + 2, range.size());
  } else if (is_real && high > low) {
    step = std::pow(10, std::floor(std::log10((high - low) / least_real_steps)));
  }
  const double steps = std::floor((high - low) / step + 1e-9);
  if (!(step > 0 && steps >= 0 && steps < most_candidates)) {
    throw InputError(fmt::format(
        "{}: to be searched, {} must be a list of numbers, or a range of at most a million values "
        "such as \"1..64\" or \"0.5..4 by 0.25\", not '{}'",
        given.origin, given.name, given.values.front()));
  }
  std::vector<std::string> values;
  for (std::uint64_t index = 0; index <= static_cast<std::uint64_t>(steps); ++index) {
    values.push_back(fmt::format("{:.12g}", low + static_cast<double>(index) * step));
  }
  return values;
}

}  // namespace

SweepPlan::SweepPlan(Config config, const Registry& registry)
    : config_(std::move(config)), registry_(registry), settings_known_(known_keys(registry)) {
  x = config_.take("x").value_or("");
  expand_seeds();
  if (const auto text = take_own("quality")) {
    named_columns = quality.emplace(*text).columns();
  }
  if (const GivenSetting* given = config_.find("success");
      given != nullptr && std::ranges::count(settings_known_, "success") == 0) {
    GivenSetting criteria = *given;
    config_.erase("success");
    criteria.name = criterion_key;
    for (const std::string& text : criteria.values) {
      const Expression criterion(text);
      named_columns.insert(named_columns.end(), criterion.columns().begin(),
                           criterion.columns().end());
    }
    config_.set(std::move(criteria));
    has_criteria_ = true;
  }
  plan_search();
  refuse_unused_faults(config_, registry);
  for (const GivenSetting& setting : config_.settings()) {
    keys.push_back(setting.name);
    shared_.push_back(some_algorithm_takes(setting.name, config_, registry));
    variables_.push_back(is_in_graph(config_, setting.name) &&
                         std::ranges::count(settings_known_, setting.name) == 0);
  }
  if (!x.empty() && x != "vertices" && x != "edges" && !position(x)) {
    x = plain_key(x);
    if (!position(x)) {
      throw InputError(
          fmt::format("x must be vertices, edges or a key of the config, not '{}'", x));
    }
  }
  list_runs();
}

/// A key of the sweep itself, unless an algorithm or the graph has a use for the name.
std::optional<std::string> SweepPlan::take_own(std::string_view key) {
  if (std::ranges::count(settings_known_, key) != 0 || is_in_graph(config_, key))
    return std::nullopt;
  return config_.take(key);
}

void SweepPlan::expand_seeds() {
  const GivenSetting* given = config_.find("seeds");
  if (given == nullptr) return;
  GivenSetting seeds{"seed", {}, given->origin, given->from_file};
  const auto text = take_own("seeds");
  if (!text) return;
  const auto count =
      std::get<std::int64_t>(SettingSpec::whole("seeds", 1, 1, most_runs, "").convert(*text));
  if (const GivenSetting* seed = config_.find("seed")) {
    if (seed->from_file == seeds.from_file) {
      throw InputError(fmt::format("{}: give seed or seeds, not both", seed->origin));
    }
    if (seeds.from_file) return;
  }
  for (std::int64_t seed = 1; seed <= count; ++seed) seeds.values.push_back(std::to_string(seed));
  config_.set(std::move(seeds));
}

void SweepPlan::plan_search() {
  const auto rate = take_own("success_rate");
  const auto least = take_own("least");
  if (!least) {
    if (rate)
      throw InputError("success_rate is for a search; name the setting to search with `least`");
    return;
  }
  const GivenSetting* found = config_.find(*least);
  if (found == nullptr) found = config_.find(plain_key(*least));
  if (found == nullptr || found->name == "seed") {
    throw InputError(fmt::format(
        "least = \"{0}\" needs a setting other than the seed, with a range such as {0} = \"1..64\"",
        *least));
  }
  GivenSetting searched = *found;
  bool is_real = false;
  for (const std::string& algorithm : registry_.names()) {
    const Settings settings = registry_.settings_for(algorithm);
    for (const Settings::Entry& entry : settings.entries()) {
      is_real |= entry.spec.name == searched.name && entry.spec.type == SettingSpec::Type::real;
    }
  }
  std::vector<std::string> candidates = searched.values;
  if (!std::ranges::all_of(candidates,
                           [](const auto& text) { return as_number(text).has_value(); })) {
    candidates = values_in_range(searched, is_real);
  }
  std::ranges::sort(candidates, {}, as_number);
  candidates.erase(std::unique(candidates.begin(), candidates.end()), candidates.end());
  searched.values = {candidates.front()};
  config_.set(std::move(searched));
  search = {config_.settings().size() - 1, std::move(candidates),
            std::get<double>(SettingSpec::real("success_rate", 1, 1e-9, 1, "")
                                 .convert(rate.value_or(to_text(usual_success_rate))))};
}

void SweepPlan::list_runs() {
  const std::vector<GivenSetting>& given = config_.settings();
  double combinations = 1;
  for (const GivenSetting& setting : given)
    combinations *= static_cast<double>(setting.values.size());
  if (combinations > most_runs) {
    throw InputError(fmt::format("the lists make {:.0f} runs, and a sweep takes at most {:.0f}",
                                 combinations, most_runs));
  }
  std::set<std::string> seen;
  for (std::size_t combination = 0; combination < static_cast<std::size_t>(combinations);
       ++combination) {
    Values values(given.size());
    for (std::size_t key = given.size(), rest = combination; key-- > 0;
         rest /= given[key].values.size()) {
      values[key] = given[key].values[rest % given[key].values.size()];
    }
    PlannedRun run = run_with(values);
    if (search) {
      if (run.values[search->key].empty()) {
        throw InputError(fmt::format("{} has no setting '{}' to search",
                                     run.settings.text("algorithm"), keys[search->key]));
      }
      // Both ends of the range must be values of the setting.
      values[search->key] = search->candidates.back();
      run_with(values);
    }
    const auto criterion = criterion_of(values);
    if (seen.insert(to_toml(run.settings) + (criterion ? criterion->text() : "")).second) {
      runs.push_back(std::move(run));
    }
  }
}

std::optional<std::size_t> SweepPlan::position(std::string_view key) const {
  const auto found = std::ranges::find(keys, key);
  return found == keys.end() ? std::nullopt : std::optional<std::size_t>(found - keys.begin());
}

std::optional<Expression> SweepPlan::criterion_of(const Values& values) const {
  if (!has_criteria_) return std::nullopt;
  return Expression(values[position(criterion_key).value()]);
}

Values SweepPlan::without_seed(Values values) const {
  if (const auto seed = position("seed")) values[*seed].clear();
  return values;
}

PlannedRun SweepPlan::run_with(Values values) const {
  const auto is_criterion = [&](std::size_t key) {
    return has_criteria_ && keys[key] == criterion_key;
  };
  Config single;
  single.format_version = config_.format_version;
  for (std::size_t key = 0; key < keys.size(); ++key) {
    const GivenSetting& given = config_.settings()[key];
    if (variables_[key] || is_criterion(key) || values[key].empty()) continue;
    // As with a file's keys, those of the sweep's algorithms that lack one run without it.
    single.set({given.name, {values[key]}, given.origin, given.from_file || shared_[key]});
  }
  Settings settings = resolve(single, registry_).settings;

  std::string spec = graph_source(settings).spec;
  for (std::size_t key = 0; key < keys.size(); ++key) {
    const std::string marker = placeholder(keys[key]);
    bool used = is_criterion(key);
    for (auto at = spec.find(marker); at != std::string::npos;
         at = spec.find(marker, at + values[key].size())) {
      spec.replace(at, marker.size(), values[key]);
      used = true;
    }
    if (!used && !settings.knows(keys[key])) values[key].clear();
  }
  settings.set("graph", spec);
  return {std::move(values), std::move(settings)};
}

}  // namespace lockstep::experiments::detail
