#include "lockstep/experiments/sweep/plan.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <boost/algorithm/string/replace.hpp>
#include <cmath>
#include <set>

#include "lockstep/experiments/settings/general_settings.hpp"
#include "lockstep/support/error.hpp"
#include "lockstep/support/hash.hpp"
#include "lockstep/support/suggest.hpp"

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
  if (const auto text = take_own("ranks_per_run")) {
    ranks_per_run = static_cast<int>(
        std::get<std::int64_t>(SettingSpec::whole("ranks_per_run", 1, 1, 1e9, "").convert(*text)));
  }
  if (const auto text = take_own("quality")) quality.emplace(*text);
  for (const std::string& text : take_own_list("y")) charts.push_back(ChartRequest::parse(text));
  const std::vector<std::string> series = take_own_list("series");
  const std::optional<std::string> compared = take_own("compare");
  plan_criteria();
  plan_search();
  refuse_unused_faults(config_, registry);
  for (const GivenSetting& setting : config_.settings()) {
    keys.push_back(setting.name);
    shared_.push_back(some_algorithm_takes(setting.name, config_, registry));
    variables_.push_back(is_in_graph(config_, setting.name) && !shared_.back());
  }
  for (const std::string& key : series) series_keys.push_back(required_position(key, "series"));
  compared_key = compared ? required_position(*compared, "compare") : position("algorithm");
  plan_charts();
  list_seeds();
  list_runs();
}

/// Whether it is a key of the sweep itself, as neither an algorithm nor the graph uses the name.
bool SweepPlan::is_own(std::string_view key) const {
  return config_.find(key) != nullptr && std::ranges::count(settings_known_, key) == 0 &&
         !is_in_graph(config_, key);
}

std::optional<std::string> SweepPlan::take_own(std::string_view key) {
  if (!is_own(key)) return std::nullopt;
  if (const GivenSetting& given = *config_.find(key); given.values.size() != 1)
    throw InputError(fmt::format("{}: {} takes one value, not a list", given.origin, key));
  return config_.take(key);
}

std::vector<std::string> SweepPlan::take_own_list(std::string_view key) {
  if (!is_own(key)) return {};
  std::vector<std::string> values = config_.find(key)->values;
  config_.erase(key);
  return values;
}

std::size_t SweepPlan::required_position(std::string_view key, std::string_view named_by) const {
  auto found = position(key);
  if (!found) found = position(plain_key(key));
  if (found && keys[*found] != "seed") return *found;
  throw InputError(fmt::format("{} must be a key of the config other than the seed, not '{}'{}",
                               named_by, key, lockstep::detail::did_you_mean(key, keys)));
}

void SweepPlan::plan_criteria() {
  const GivenSetting* given = config_.find("success");
  if (given == nullptr || std::ranges::count(settings_known_, "success") != 0) return;
  GivenSetting criteria = *given;
  config_.erase("success");
  criteria.name = criterion_key;
  for (const std::string& text : criteria.values) {
    const Expression criterion(text);
    std::ranges::copy(criterion.columns(), std::back_inserter(columns_of_success));
    std::ranges::copy(criterion.columns(), std::back_inserter(named_columns));
  }
  config_.set(std::move(criteria));
  has_criteria_ = true;
}

void SweepPlan::plan_charts() {
  const auto add = [&](const std::string& text) {
    std::ranges::copy(expressions.emplace_back(text).columns(), std::back_inserter(named_columns));
  };
  const auto add_axis = [&](std::string& name) {
    if (!is_given(name) && is_given(plain_key(name))) name = plain_key(name);
    if (!name.empty() && !is_given(name)) add(name);
  };
  add_axis(x);
  if (quality) add(quality->text());
  for (ChartRequest& chart : charts) {
    add(chart.y);
    std::ranges::for_each(chart.beside, add);
    add_axis(chart.against);
  }
}

void SweepPlan::expand_seeds() {
  const GivenSetting* given = config_.find("seeds");
  if (given == nullptr) return;
  GivenSetting list{"seed", {}, given->origin, given->from_file};
  const auto text = take_own("seeds");
  if (!text) return;
  const auto count =
      std::get<std::int64_t>(SettingSpec::whole("seeds", 1, 1, most_runs, "").convert(*text));
  if (const GivenSetting* seed = config_.find("seed")) {
    if (seed->from_file == list.from_file) {
      throw InputError(fmt::format("{}: give seed or seeds, not both", seed->origin));
    }
    if (list.from_file) return;
  }
  for (std::int64_t seed = 1; seed <= count; ++seed) list.values.push_back(std::to_string(seed));
  config_.set(std::move(list));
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

void SweepPlan::list_seeds() {
  if (x != "seed") seed_key_ = position("seed");
  if (!seed_key_) return seeds.assign(1, "");
  GivenSetting given = config_.settings()[*seed_key_];
  const SettingSpec& spec = *std::ranges::find(general_settings(), "seed", &SettingSpec::name);
  std::set<std::int64_t> seen;
  for (std::string& seed : given.values) {
    try {
      if (seen.insert(std::get<std::int64_t>(spec.convert(seed))).second)
        seeds.push_back(std::move(seed));
    } catch (const InputError& error) {
      throw InputError(fmt::format("{}: {}", given.origin, error.what()));
    }
  }
}

void SweepPlan::list_runs() {
  const std::vector<GivenSetting>& given = config_.settings();
  double combinations = 1;
  // The runs are in the order of the config's keys, so the seed may lie anywhere among them.
  std::size_t after_seed = 1;
  for (std::size_t key = 0; key < given.size(); ++key) {
    if (key != seed_key_) combinations *= static_cast<double>(given[key].values.size());
    if (seed_key_ && key > *seed_key_) after_seed *= given[key].values.size();
  }
  if (const double all = combinations * static_cast<double>(seeds.size()); all > most_runs) {
    throw InputError(fmt::format("the lists make {:.0f} runs, and a sweep takes at most {:.0f}",
                                 all, most_runs));
  }
  std::set<lockstep::detail::Hash128> seen;
  std::uint32_t listed = 0;
  most_.resize(keys.size());
  for (std::size_t combination = 0; combination < static_cast<std::size_t>(combinations);
       ++combination) {
    Values values(given.size());
    for (std::size_t key = given.size(), rest = combination; key-- > 0;) {
      if (key == seed_key_) continue;
      values[key] = given[key].values[rest % given[key].values.size()];
      rest /= given[key].values.size();
    }
    const Settings settings = resolve_with(values, "");
    if (search) {
      if (values[search->key].empty()) {
        throw InputError(fmt::format("{} has no setting '{}' to search", settings.text("algorithm"),
                                     keys[search->key]));
      }
      // Both ends of the range must be values of the setting.
      Values last = values;
      last[search->key] = search->candidates.back();
      resolve_with(last, "");
    }
    for (const auto& [spec, value] : settings.entries()) {
      if (const auto key = position(spec.name)) most_[*key] = spec.most;
    }
    const auto criterion = criterion_of(values);
    const std::string text = to_toml(settings) + (criterion ? criterion->text() : "");
    if (seen.insert(lockstep::detail::hash128(bytes_of(text), 0)).second)
      points.push_back(std::move(values));
    if ((combination + 1) % after_seed != 0) continue;
    for (std::uint32_t seed = 0; seed < seeds.size(); ++seed) {
      for (std::uint32_t point = listed; point < points.size(); ++point)
        runs.push_back({point, seed});
    }
    listed = static_cast<std::uint32_t>(points.size());
  }
  for (std::size_t key = 0; key < keys.size(); ++key) {
    varying_.push_back(given[key].values.size() > 1 &&
                       std::ranges::any_of(points, [&](const Values& point) {
                         return point[key] != points.front()[key];
                       }));
  }
}

bool SweepPlan::is_given(std::string_view name) const {
  return name == "vertices" || name == "edges" || position(name);
}

std::optional<std::size_t> SweepPlan::position(std::string_view key) const {
  const auto found = std::ranges::find(keys, key);
  return found == keys.end() ? std::nullopt : std::optional<std::size_t>(found - keys.begin());
}

std::optional<Expression> SweepPlan::criterion_of(const Values& values) const {
  if (!has_criteria_) return std::nullopt;
  return Expression(values[position(criterion_key).value()]);
}

Settings SweepPlan::settings_of(Values point, std::size_t seed) const {
  if (seed_key_) point[*seed_key_] = seeds[seed];
  return resolve_with(point, seeds[seed].empty() ? "1" : seeds[seed]);
}

/// `seed` is for the graph, where `values` has none. If both are empty, the graph's is left open.
Settings SweepPlan::resolve_with(Values& values, const std::string& seed) const {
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

  const std::string algorithm = settings.text("algorithm");
  std::string spec = graph_source(settings).spec;
  for (std::size_t key = 0; key < keys.size(); ++key) {
    if (key == seed_key_) continue;
    const bool is_used = spec.find(placeholder(keys[key])) != std::string::npos;
    boost::replace_all(spec, placeholder(keys[key]), values[key]);
    const bool is_taken = applies_to(keys[key], algorithm) && settings.knows(own_part(keys[key])) &&
                          !is_displaced(keys[key], single, algorithm);
    if (!is_used && !is_criterion(key) && !is_taken) values[key].clear();
  }
  if (!seed.empty()) boost::replace_all(spec, placeholder("seed"), seed);
  settings.set("graph", spec);
  return settings;
}

std::string SweepPlan::label_of(const Values& values) const {
  std::vector<std::string> parts;
  for (std::size_t key = 0; key < values.size(); ++key) {
    if (!values[key].empty() && varies(key)) parts.push_back(value_label(keys[key], values[key]));
  }
  return fmt::format("{}", fmt::join(parts, ", "));
}

std::string value_label(const std::string& key, const std::string& value) {
  return as_number(value) || value == "true" || value == "false" ? key + '=' + value : value;
}

}  // namespace lockstep::experiments::detail
