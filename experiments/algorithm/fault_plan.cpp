#include "lockstep/experiments/algorithm/fault_plan.hpp"

#include <fmt/format.h>

#include <boost/algorithm/string/predicate.hpp>
#include <charconv>
#include <map>
#include <set>
#include <sstream>

#include "lockstep/experiments/input/csv_rows.hpp"
#include "lockstep/experiments/settings/general_settings.hpp"
#include "lockstep/graph/io/csv.hpp"
#include "lockstep/graph/io/text.hpp"
#include "lockstep/support/error.hpp"

namespace lockstep::experiments::detail {
namespace {

constexpr Round latest_crash = 1'000'000'000'000'000'000;

/// A vertex that crashes, with its round if the user gave it one.
struct Victim {
  VertexId vertex = 0;
  std::optional<Round> round{};
};

std::optional<Round> round_in(std::string_view text) {
  Round round = 0;
  const auto [end, error] = std::from_chars(text.begin(), text.end(), round);
  return error == std::errc() && end == text.end() && round <= latest_crash ? std::optional(round)
                                                                            : std::nullopt;
}

/// Those of a crash file, from its first row.
struct CrashColumns {
  explicit CrashColumns(const Fields& first) {
    const auto column_named = [&](std::string_view name) -> std::size_t {
      return std::ranges::find_if(
                 first, [&](std::string_view field) { return boost::iequals(field, name); }) -
             first.begin();
    };
    has_header = column_named("vertex") < first.size();
    if (!has_header) return;
    vertex = column_named("vertex");
    round = column_named("round");
  }

  bool has_header = false;
  std::size_t vertex = 0;
  std::size_t round = 1;
};

std::pair<Round, Round> crash_window(const Settings& settings) {
  std::string text = settings.text("crash_round");
  std::erase(text, ' ');
  const std::size_t dots = text.find("..");
  const auto first = round_in(text.substr(0, dots));
  const auto last = dots == text.npos ? first : round_in(text.substr(dots + 2));
  if (first && last && *first <= *last) return {*first, *last};
  throw InputError(fmt::format(
      "crash_round must be a round such as 3, or a range such as 0..20, not '{}'", text));
}

std::vector<Victim> named_victims(const VertexNames& names, const std::string& list) {
  lockstep::detail::FieldSplitter splitter(',');
  if (splitter.split(list) != lockstep::detail::FieldSplitter::Outcome::complete)
    throw InputError("crash_vertices has a stray quote");
  std::vector<Victim> victims;
  std::set<VertexId> seen;
  for (const std::string_view field : splitter.fields()) {
    const std::string_view entry = lockstep::detail::without_formula_guard(field);
    std::string_view name = entry;
    std::optional<Round> round;
    // A name may have an @ of its own.
    if (const std::size_t at = entry.rfind('@'); at != entry.npos && !names.find(entry)) {
      round = round_in(entry.substr(at + 1));
      if (round) name = entry.substr(0, at);
    }
    const auto vertex = names.find(name);
    if (!vertex) {
      throw InputError(
          fmt::format("the graph has no vertex named '{}' to crash; crash_vertices takes NAME or "
                      "NAME@ROUND, and a line of crash_file NAME or NAME,ROUND",
                      name));
    }
    if (!seen.insert(*vertex).second)
      throw InputError(fmt::format("'{}' is named to crash twice", name));
    victims.push_back({*vertex, round});
  }
  return victims;
}

/// The start of a shuffle of all vertices, which is kept only where it has moved one.
std::vector<Victim> random_victims(VertexId vertices, VertexId count, std::uint64_t seed) {
  RandomStream random(seed, "crashes");
  std::map<VertexId, VertexId> moved;
  std::vector<Victim> victims;
  for (VertexId place = 0; place < count; ++place) {
    const auto other = static_cast<VertexId>(place + random.below(vertices - place));
    const VertexId at_place = moved.try_emplace(place, place).first->second;
    victims.push_back({std::exchange(moved.try_emplace(other, other).first->second, at_place)});
  }
  return victims;
}

/// Collective, with the result on the root. Of equal degrees, the first name comes first.
std::vector<Victim> busiest_victims(const Shard& graph, VertexId count) {
  std::vector<std::uint64_t> keys;
  const auto keep_first = [&] {
    std::ranges::sort(keys);
    keys.resize(std::min<std::size_t>(keys.size(), count));
  };
  for (const LocalIndex vertex : graph.vertices())
    keys.push_back(std::uint64_t{~graph.degree(vertex)} << 32 | graph.id(vertex));
  keep_first();
  for (const Bytes& part :
       graph.ranks().gather(lockstep::detail::image_of(std::exchange(keys, {})))) {
    std::ranges::copy(lockstep::detail::array_from<std::uint64_t>(part), std::back_inserter(keys));
  }
  keep_first();
  std::vector<Victim> victims;
  victims.reserve(keys.size());
  for (const std::uint64_t key : keys) victims.push_back({static_cast<VertexId>(key)});
  return victims;
}

/// Collective, with the result on the root.
std::vector<Victim> victims_of(const LoadedGraph& graph, const Settings& settings,
                               std::uint64_t seed, std::optional<VertexId> spared) {
  const std::uint64_t count = settings.whole("crashes");
  const VertexId vertices = graph.shard.shape().vertices;
  std::vector<Victim> victims;
  if (const std::string& list = settings.text("crash_vertices"); !list.empty()) {
    graph.shard.ranks().on_root([&] {
      victims = named_victims(graph.names, list);
      if (count > victims.size())
        throw InputError(fmt::format("crashes = {}, but only {} vertices are named to crash", count,
                                     victims.size()));
      if (count != 0) victims.resize(count);
    });
    return victims;
  }
  if (count == 0) return {};
  if (const VertexId mortal = vertices - (spared ? 1 : 0); count > mortal) {
    throw InputError(fmt::format("crashes = {}, but only {} vertices can crash", count, mortal));
  }
  const auto with_spare = static_cast<VertexId>(count + (spared ? 1 : 0));
  victims = settings.text("crash_by") == "degree" ? busiest_victims(graph.shard, with_spare)
                                                  : random_victims(vertices, with_spare, seed);
  std::erase_if(victims, [&](const Victim& victim) { return victim.vertex == spared; });
  victims.resize(std::min<std::size_t>(victims.size(), count));
  return victims;
}

}  // namespace

bool asks_for_faults(const Settings& settings) {
  return settings.whole("crashes") != 0 || !settings.text("crash_vertices").empty() ||
         settings.real("loss") > 0;
}

faults::Plan plan_faults(const LoadedGraph& graph, const Settings& settings, std::uint64_t seed,
                         std::optional<VertexId> spared) {
  const auto [first, last] = crash_window(settings);
  if (!asks_for_faults(settings)) return {};
  std::vector<faults::Crash> crashes;
  for (const Victim& victim : victims_of(graph, settings, seed, spared)) {
    RandomStream random(seed, "crash round", victim.vertex);
    crashes.push_back(
        {victim.vertex, victim.round.value_or(first + random.below(last - first + 1))});
  }
  ByteWriter shared;
  lockstep::detail::encode_value(crashes, shared);
  const Bytes roots = graph.shard.ranks().broadcast(shared.take());
  ByteReader reader(roots);
  lockstep::detail::decode_value(crashes, reader);
  return {std::move(crashes), settings.real("loss")};
}

std::string read_crash_file(const std::string& file) {
  const std::string table = read_text_file(file);
  std::istringstream text(table);
  std::string list;
  std::optional<CrashColumns> columns;
  for_each_row(text, file, separator_of(table), [&](const Fields& fields, std::uint64_t line) {
    if (fields.empty() || fields[0].starts_with("# ")) return;
    if (!columns && columns.emplace(fields).has_header) return;
    const auto field = [&](std::size_t column) {
      return column < fields.size() ? fields[column] : "";
    };
    const std::string name(lockstep::detail::without_formula_guard(field(columns->vertex)));
    const std::string_view round = field(columns->round);
    if (name.empty() || (!round.empty() && !round_in(round)) ||
        (!columns->has_header && fields.size() > 2)) {
      throw InputError(
          fmt::format("{}:{}: expected NAME or NAME,ROUND with a whole number, or a header that "
                      "has 'vertex' and perhaps 'round'",
                      file, line));
    }
    if (!list.empty()) list += ',';
    append_csv_field(list, round.empty() ? name : fmt::format("{}@{}", name, round));
  });
  if (list.empty()) throw InputError(file + " names no vertex to crash");
  return list;
}

}  // namespace lockstep::experiments::detail
