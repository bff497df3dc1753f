#include "lockstep/graph/io/roles.hpp"

#include <algorithm>
#include <functional>
#include <map>
#include <tuple>

#include "lockstep/graph/io/tokens.hpp"

namespace lockstep::detail {
namespace {

// Each list is of words with blanks between. These are whole names, ...
constexpr std::string_view weight_names = "weight weights edgeweight w wt value";
constexpr std::string_view geometry_names = "wkt geometry geom thegeom wktgeom";
constexpr std::string_view one_way_names = "oneway isoneway directed isdirected unidirectional";
constexpr std::string_view two_way_names = "twoway bidirectional isbidirectional undirected";
constexpr std::string_view direction_names = "direction dir type edgetype";
constexpr std::string_view detail_names =
    "id key index unnamed0 edgeid linkid fid gid objectid osmid name label kind note notes comment";
// ... these may have any prefix or suffix, ...
constexpr std::string_view length_words =
    "length lengths len leng edgelength distance distances dist mileage time traveltime duration "
    "latency delay rtt";
constexpr std::string_view cost_words = "cost costs price prices";
constexpr std::string_view detail_words =
    "capacity bandwidth speed lanes voltage year date timestamp stamp zone per limit max graphics "
    "start end departure arrival created updated valid lat latitude lon lng longitude x y";
constexpr std::string_view vertex_words =
    "id osmid name label code node vertex point site station stop city town place bus";
constexpr std::string_view measure_words =
    "lat latitude lon lng long longitude x y z easting northing time date datetime year timestamp "
    "valid at score";
// ... and a unit alone, or at the end of a name, makes it a length.
constexpr std::string_view unit_words =
    "km kms kilometres kilometers metres meters mi miles ms seconds secs minutes mins hours";

constexpr std::string_view end_marks[][2] = {{"source", "target"},
                                             {"from", "to"},
                                             {"src", "dst"},
                                             {"origin", "destination"},
                                             {"source", "destination"},
                                             {"source", "dest"},
                                             {"src", "dest"},
                                             {"src", "tgt"},
                                             {"origin", "dest"},
                                             {"orig", "dest"},
                                             {"source", "sink"},
                                             {"tail", "head"},
                                             {"sender", "receiver"},
                                             {"parent", "child"},
                                             {"init", "term"},
                                             {"start", "end"},
                                             {"start", "finish"},
                                             {"pickup", "dropoff"},
                                             {"row", "col"},
                                             {"u", "v"},
                                             {"i", "j"},
                                             {"a", "b"},
                                             {"a", "z"},
                                             {"f", "t"},
                                             {"0", "1"},
                                             {"1", "2"}};
constexpr std::string_view plain_stems = "id node nodeid vertex vertexid";

constexpr std::tuple<std::string_view, std::string_view, bool> axis_words[] = {
    {"longitude lon lng long", "latitude lat", true},
    {"x xcoord xpos easting", "y ycoord ypos northing", false}};
constexpr std::string_view place_stems =
    "coord coords coordinate pos position point loc location centroid node utm m km graphics "
    "graphicscenter";

bool is_listed(std::string_view word, std::string_view list) {
  for (auto entry = take_word(list); !entry.empty(); entry = take_word(list)) {
    if (entry == word) return true;
  }
  return false;
}

bool is_word_part(char c) { return is_letter(c) || is_digit(c) || (c & 0x80) != 0; }

/// In lower case. "stopLat_2" has the words stop, lat and 2.
std::vector<std::string> words_of(std::string_view name) {
  std::vector<std::string> words;
  char last = ' ';
  for (const char c : name) {
    const bool is_hump = last >= 'a' && last <= 'z' && c >= 'A' && c <= 'Z';
    if (is_word_part(c)) {
      if (!is_word_part(last) || is_hump || is_digit(c) != is_digit(last)) words.emplace_back();
      words.back() += is_letter(c) ? static_cast<char>(c | 0x20) : c;
    }
    last = c;
  }
  return words;
}

bool has_word(std::string_view name, std::string_view list) {
  return std::ranges::any_of(words_of(name),
                             [&](const std::string& word) { return is_listed(word, list); });
}

std::string_view without_unit(std::string_view name) {
  return name.substr(0, name.find_first_of("([", 1));
}

/// The rest of a name, if one of its words is in the list.
std::optional<std::string> stem_beside(std::string_view name, std::string_view list) {
  std::string stem;
  bool found = false;
  for (const std::string& word : words_of(without_unit(name))) {
    if (!found && is_listed(word, list)) {
      found = true;
    } else {
      stem += word;
    }
  }
  return found ? std::optional(stem) : std::nullopt;
}

}  // namespace

std::string column_key(std::string_view name) {
  std::string key = lower_case(without_unit(name));
  std::erase_if(key, [](char c) { return !is_word_part(c); });
  return key;
}

Role role_of(std::string_view name) {
  const std::string key = column_key(name);
  if (is_listed(key, weight_names)) return Role::weight;
  if (is_listed(key, geometry_names)) return Role::geometry;
  for (const std::string_view list : {one_way_names, two_way_names, direction_names}) {
    if (is_listed(key, list)) return Role::way;
  }
  if (key.empty() || is_listed(key, detail_names) || has_word(without_unit(name), detail_words))
    return Role::detail;
  const std::string last_word = words_of(name).back();
  if (is_listed(last_word, "id type unit units")) return Role::unknown;
  if (has_word(name, cost_words)) return Role::cost;
  if (has_word(name, length_words) || is_listed(last_word, unit_words)) return Role::length;
  return has_word(name, "weight") ? Role::weight : Role::unknown;
}

bool names_vertices(std::string_view name) { return has_word(name, vertex_words); }

bool NamedPair::is_plain() const {
  return stem.empty() ? is_worded() : is_listed(stem, plain_stems);
}

std::vector<NamedPair> named_pairs(std::span<const std::string> names) {
  constexpr std::size_t longest_key = 100;
  std::map<std::string, std::size_t> columns;
  for (std::size_t column = 0; column < names.size(); ++column)
    columns.emplace(column_key(names[column]).substr(0, longest_key), column);
  std::vector<NamedPair> pairs;
  std::vector<bool> is_paired(names.size());
  for (const auto& [first, second] : end_marks) {
    for (const auto& [key, column] : columns) {
      for (std::size_t at = key.find(first); at != key.npos; at = key.find(first, at + 1)) {
        const auto other = columns.find(std::string(key).replace(at, first.size(), second));
        if (other == columns.end() || is_paired[column] || is_paired[other->second]) continue;
        const std::string stem = std::string(key).erase(at, first.size());
        if (parse_unsigned(key)) continue;
        const Role role = role_of(names[column]);
        const bool is_measured = is_listed(stem, measure_words) || role == Role::length ||
                                 role == Role::cost || has_word(names[column], measure_words);
        pairs.push_back({column, other->second, stem, first, is_measured});
        is_paired[column] = is_paired[other->second] = true;
      }
    }
  }
  std::ranges::sort(pairs, {}, &NamedPair::source);
  return pairs;
}

std::vector<NamedPair> pairs_of_ends(std::span<const std::string> names) {
  std::vector<NamedPair> pairs = named_pairs(names);
  std::erase_if(pairs, std::mem_fn(&NamedPair::is_measured));
  // A bare "start" and "end" are times more often than not.
  if (pairs.size() > 1)
    std::erase_if(pairs,
                  [](const NamedPair& pair) { return pair.mark == "start" && pair.stem.empty(); });
  const auto plain = std::ranges::find_if(pairs, &NamedPair::is_plain);
  if (plain == pairs.end()) return pairs;
  std::erase_if(pairs, [best = *plain](const NamedPair& pair) {
    const bool is_rival = pair.is_plain() || (pair.mark == "u" && pair.stem.empty());
    return !is_rival && (pair.mark == best.mark || pair.source > best.source);
  });
  return pairs;
}

std::vector<Axes> named_axes(std::span<const std::string> names) {
  std::vector<Axes> found;
  for (const auto& [x_words, y_words, in_degrees] : axis_words) {
    std::map<std::string, std::size_t> ys;
    for (std::size_t y = 0; y < names.size(); ++y) {
      if (const auto stem = stem_beside(names[y], y_words)) ys.emplace(*stem, y);
    }
    for (std::size_t x = 0; x < names.size(); ++x) {
      const auto stem = stem_beside(names[x], x_words);
      if (!stem || !ys.contains(*stem) || ys[*stem] == x) continue;
      found.push_back(
          {x, ys[*stem], in_degrees, in_degrees || stem->empty() || is_listed(*stem, place_stems)});
    }
  }
  std::ranges::stable_sort(found, {}, [&](const Axes& axes) {
    return std::pair(!axes.in_degrees, words_of(names[axes.x]).size());
  });
  return found;
}

Way way_of(std::string_view name, std::string_view value) {
  const std::string key = column_key(name);
  // pgRouting closes the way back by giving it a negative cost.
  if (name == reverse_cost_name) return value.starts_with('-') ? Way::forward : Way::unstated;
  const std::string word = trim(value) == "-1" ? "backward" : column_key(value);
  if (is_listed(word, one_way_names)) return Way::forward;
  if (is_listed(word, two_way_names) || word == "mutual") return Way::both;
  if (key.ends_with("type")) return Way::unstated;
  if (is_listed(word, "forward ft")) return Way::forward;
  if (is_listed(word, "backward reverse tf")) return Way::backward;
  if (is_listed(word, "both b")) return Way::both;
  const bool is_yes = is_listed(word, "true yes y 1 10");  // The last is the key of "1.0".
  const bool is_no = is_listed(word, "false no n 0 00");
  if (is_listed(key, two_way_names))
    return is_yes ? Way::both : is_no ? Way::forward : Way::unclear;
  if (is_listed(key, direction_names))
    return word == "1" ? Way::forward : is_listed(word, "0 2") ? Way::both : Way::unstated;
  return is_yes ? Way::forward : is_no || is_missing_value(value) ? Way::both : Way::unclear;
}

}  // namespace lockstep::detail
