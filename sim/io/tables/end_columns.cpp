#include "lockstep/sim/io/tables/end_columns.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <map>
#include <set>

#include "lockstep/sim/io/input/weight_attribute.hpp"
#include "lockstep/sim/io/tokens.hpp"

namespace lockstep::detail {
namespace {

constexpr std::size_t most_paired_columns = 100;
/// Columns about the first end may stand before the second, as in "host_a port_a host_b port_b".
constexpr std::size_t widest_pair = 8;

/// How surely a pair of names means the ends: "start end" may be times and "x1 x2" places.
enum class Claim { weak, fair, strong };

struct NamedPair : EndColumns {
  Claim claim = Claim::weak;
  bool by_words = true;  // Not only by form, as "u v" is.
  bool matched = true;   // As "from to" is, and "source to" is not.
};

constexpr std::string_view end_words[][2] = {
    {"start", "end"},          {"source", "target"}, {"src", "dst"},         {"from", "to"},
    {"origin", "destination"}, {"tail", "head"},     {"sender", "receiver"}, {"orig", "dest"},
    {"init", "term"},          {"parent", "tgt"}};

/// A name that is one of `end_words` with something before or after it.
struct EndWord {
  std::size_t column = 0;
  std::size_t word = 0;
  std::string affix;

  bool means_vertex() const {
    return is_one_of(affix, {"", "id", "node", "nodeid", "vertex", "vertexid", "name"});
  }
};

std::vector<EndWord> find_end_words(const std::vector<std::string>& names, std::size_t end) {
  std::vector<EndWord> found;
  for (std::size_t column = 0; column < names.size(); ++column) {
    const std::string key = column_key(names[column]);
    for (std::size_t word = 0; word < std::size(end_words); ++word) {
      const std::string_view stem = end_words[word][end];
      if (found.size() == most_paired_columns) return found;
      if (key.starts_with(stem)) {
        found.push_back({column, word, key.substr(stem.size())});
      } else if (key.ends_with(stem)) {
        found.push_back({column, word, key.substr(0, key.size() - stem.size())});
      }
    }
  }
  return found;
}

std::vector<NamedPair> named_pairs(const std::vector<std::string>& names) {
  std::vector<NamedPair> pairs;
  const std::vector<EndWord> targets = find_end_words(names, 1);
  for (const EndWord& source : find_end_words(names, 0)) {
    for (const EndWord& target : targets) {
      const bool matched = source.word == target.word && source.affix == target.affix;
      const bool of_vertices = source.means_vertex() && target.means_vertex();
      if (source.column == target.column || (!matched && !of_vertices)) continue;
      const bool is_span = source.word == 0 || target.word == 0;
      const Claim claim = is_span && (source.affix.empty() || !of_vertices) ? Claim::weak
                          : of_vertices                                     ? Claim::strong
                                                                            : Claim::fair;
      pairs.push_back({{source.column, target.column}, claim, true, matched});
    }
  }
  const std::size_t width = std::min(names.size(), most_paired_columns);
  for (std::size_t at = 0; at < width; ++at) {
    const std::string key = column_key(names[at]);
    for (std::size_t next = at + 1; next < std::min(width, at + widest_pair); ++next) {
      if (is_column_pair(key, names[next]) || (key == "a" && column_key(names[next]) == "b"))
        pairs.push_back({{at, next}, key.size() == 2 ? Claim::weak : Claim::fair, false});
      if (key.size() > 2 && is_column_pair(names[next], key))
        pairs.push_back({{next, at}, Claim::fair, false});
    }
  }
  std::set<std::size_t> taken;
  for (const NamedPair& pair : pairs) {
    if (pair.matched) taken.insert({pair.source, pair.target});
  }
  std::erase_if(pairs, [&](const NamedPair& pair) {
    return !pair.matched && (taken.contains(pair.source) || taken.contains(pair.target));
  });
  return pairs;
}

/// Whether a value is measured and not named: a fraction, a date or a time.
bool is_measure(std::string_view field) {
  const double number = parse_real_or_comma(field).value_or(0);
  const bool is_date = field.size() >= 10 && parse_unsigned(field.substr(0, 4)) &&
                       contains("-/", field[4]) && field[7] == field[4];
  const bool is_time = field.size() >= 5 && field[2] == ':' && field.size() <= 8 &&
                       parse_unsigned(field.substr(0, 2));
  return number != std::floor(number) || is_date || is_time || is_unix_time(field);
}

bool is_year(std::string_view field) {
  const std::uint64_t number = parse_unsigned(field).value_or(0);
  return number >= 1800 && number <= 2100;
}

/// Whether most rows have a measure in this pair, or a span of years.
bool holds_measures(Rows rows, EndColumns ends) {
  const std::size_t measures = std::ranges::count_if(rows, [&](const Row& row) {
    const std::string_view first = row[ends.source];
    const std::string_view last = row[ends.target];
    return is_measure(first) || is_measure(last) ||
           (is_year(first) && is_year(last) && first <= last);
  });
  return 4 * measures > 3 * rows.size();
}

/// Whether a column numbers or dates the rows.
bool files_rows(Rows rows, std::size_t column) {
  return is_counter(rows, column) || std::ranges::all_of(rows, [&](const Row& row) {
           return is_year(row[column]) || is_measure(row[column]);
         });
}

std::size_t count_loops(Rows rows, EndColumns ends) {
  return std::ranges::count_if(
      rows, [&](const Row& row) { return row[ends.source] == row[ends.target]; });
}

double overlap_of(Rows rows, EndColumns ends) { return overlap(rows, ends.source, ends.target); }

bool mostly_repeats(Rows rows, EndColumns ends) {
  std::set<std::pair<std::string_view, std::string_view>> edges;
  for (const Row& row : rows) edges.emplace(row[ends.source], row[ends.target]);
  return 2 * edges.size() <= rows.size();
}

/// Whether the rows come in the order of this column's numbers, several for each.
bool groups_rows(Rows rows, std::size_t column) {
  const auto number = [&](const Row& row) { return parse_real_or_comma(row[column]); };
  return !is_unique(rows, column) && std::ranges::is_sorted(rows, {}, number);
}

/// Whether the values alone would pass for edges: many are shared, and few rows loop or repeat.
bool looks_like_edges(Rows rows, EndColumns ends) {
  if (rows.size() < 3) return false;
  // Numbers are shared by chance, but the top of a sorted list has few sources to share.
  const bool needs_many = is_number(rows[0][ends.source]) && !groups_rows(rows, ends.source);
  return overlap_of(rows, ends) >= (needs_many ? 0.2 : 0.01) &&
         5 * count_loops(rows, ends) < rows.size() && !mostly_repeats(rows, ends) &&
         !holds_measures(rows, ends);
}

/// Whether the values only sort the rows into a few kinds, as those of a data column "source" do.
bool holds_categories(Rows rows, EndColumns ends) {
  return !rows.empty() && overlap_of(rows, ends) == 0 && mostly_repeats(rows, ends);
}

/// Whether `other` only says more about the vertices of `ends`, as names do beside numbers.
bool describes(Rows rows, EndColumns other, EndColumns ends) {
  std::map<std::string_view, std::string_view> said;
  return std::ranges::all_of(rows, [&](const Row& row) {
    const auto agrees = [&](std::size_t vertex, std::size_t detail) {
      return said.emplace(row[vertex], row[detail]).first->second == row[detail];
    };
    // OSMnx repeats the ends as "from" and "to", in the direction of the road.
    const bool is_reversed =
        row[ends.source] == row[other.target] && row[ends.target] == row[other.source];
    return is_reversed || (agrees(ends.source, other.source) && agrees(ends.target, other.target));
  });
}

class EndChooser {
 public:
  EndChooser(const Columns& columns, const GraphSource& source, TableSample& sample)
      : columns_(columns), rows_(columns.rows), source_(source), sample_(sample) {}

  EndColumns choose() {
    if (!source_.source_key.empty() || !source_.target_key.empty()) return by_keys();
    const auto& names = columns_.names;
    if (names.empty()) return by_position();
    // As we write them, whatever the attributes are called.
    if (names[0] == "source" && names[1] == "target" && !holds_categories(rows_, {})) return {};
    const std::optional<NamedPair> named = by_names();
    if (named && named->by_words) return *named;
    const EndColumns ends = named ? EndColumns(*named) : by_values();
    sample_.warn(columns_.line,
                 fmt::format("taken as a header, with edges from {} to {}; source_key and "
                             "target_key choose other columns",
                             columns_.shown(ends.source), columns_.shown(ends.target)));
    return ends;
  }

 private:
  EndColumns by_keys() const {
    const bool has_source = !source_.source_key.empty();
    const std::size_t given = has_source ? find("source_key", source_.source_key)
                                         : find("target_key", source_.target_key);
    if (has_source && !source_.target_key.empty()) {
      const EndColumns ends{given, find("target_key", source_.target_key)};
      if (ends.source == ends.target && !holds_both_ends(given))
        sample_.fail(columns_.line, "source_key and target_key must name two columns");
      return ends;
    }
    for (const NamedPair& pair : named_pairs(columns_.names)) {
      if (given == (has_source ? pair.source : pair.target)) return pair;
    }
    if (columns_.width == 2) return has_source == (given == 0) ? EndColumns{} : EndColumns{1, 0};
    sample_.fail(columns_.line, "give both source_key and target_key");
  }

  std::size_t find(std::string_view setting, std::string_view key) const {
    if (const auto column = columns_.find(key)) return *column;
    sample_.fail(
        columns_.line,
        fmt::format("there is no column {} for {}; give a number from 1 to {}{}", excerpt(key),
                    setting, columns_.width,
                    columns_.names.empty() ? "" : ", or one of " + excerpts(columns_.names)));
  }

  /// The strongest claim that the values allow, unless the values speak for another pair too.
  std::optional<NamedPair> by_names() const {
    std::vector<NamedPair> pairs = named_pairs(columns_.names);
    if (pairs.empty()) return std::nullopt;
    const std::vector<NamedPair> proposed = pairs;
    const auto keep_if_any = [&](const auto& holds) {
      if (std::ranges::any_of(pairs, holds)) std::erase_if(pairs, std::not_fn(holds));
    };
    keep_if_any([&](const NamedPair& pair) { return !holds_measures(rows_, pair); });
    for (const Claim claim : {Claim::strong, Claim::fair})
      keep_if_any([&](const NamedPair& pair) { return pair.claim == claim; });
    keep_if_any([&](const NamedPair& pair) { return overlap_of(rows_, pair) > 0; });

    const NamedPair& best = pairs.front();
    for (const NamedPair& other : pairs) {
      if (!describes(rows_, other, best)) refuse_both(best, other);
    }
    const bool is_doubted = holds_categories(rows_, best);
    for (const NamedPair& other : proposed) {
      const bool is_rival = is_doubted
                                ? !holds_categories(rows_, other) && !holds_measures(rows_, other)
                                : other.target < best.source && looks_like_edges(rows_, other);
      if (is_rival && other.claim != Claim::weak && !describes(rows_, other, best))
        refuse_both(other, best);
    }
    const bool borne_out = overlap_of(rows_, best) > 0 && !holds_measures(rows_, best) &&
                           2 * count_loops(rows_, best) < rows_.size();
    if (best.claim == Claim::strong && borne_out) return best;
    // By habit the ends come before what is said of them, so only measures yield to a later pair.
    const bool yields = best.claim == Claim::weak && holds_measures(rows_, best);
    for (const EndColumns other : neighbouring_pairs()) {
      if (other.target >= std::min(best.source, best.target) && !yields) break;
      if (best.holds(other.source) || best.holds(other.target) || holds_measures(rows_, other))
        continue;
      if (looks_like_edges(rows_, other) || (best.claim == Claim::weak && !borne_out))
        refuse_both(other, best);
    }
    return best;
  }

  /// The first two columns that could be ends, unless later ones look more like it.
  EndColumns by_values() const {
    for (std::size_t column = 0; column < columns_.width; ++column) {
      if (column_key(columns_.names[column]).ends_with("name") && holds_both_ends(column))
        return {column, column};
    }
    const std::vector<EndColumns> pairs = neighbouring_pairs();
    if (pairs.empty()) {
      sample_.fail(
          columns_.line,
          fmt::format("cannot tell the columns of an edge's ends; choose them: {}", reading({})));
    }
    const EndColumns first = pairs.front();
    const double shared = overlap_of(rows_, first);
    for (std::size_t later = 1; shared == 0 && later < std::min(pairs.size(), widest_pair);
         ++later) {
      const EndColumns apart{first.source, pairs[later].target};
      if (looks_like_edges(rows_, apart)) refuse_both(apart, first);
    }
    for (const EndColumns other : std::span(pairs).subspan(1)) {
      const bool numbers_rows =
          is_unique(rows_, first.source) &&
          (count_loops(rows_, first) > 0 || overlap_of(rows_, other) > shared);
      if ((shared == 0 || numbers_rows) && looks_like_edges(rows_, other))
        refuse_both(other, first);
    }
    // Numbers of rows are often those of vertices too, so their overlap shows nothing.
    if (pairs.size() > 1 && !rows_.empty() && files_rows(rows_, first.source) &&
        !is_counter(rows_, first.target) && (shared == 0 || is_counter(rows_, first.source)))
      refuse_both(pairs[1], first);
    return first;
  }

  /// Without a header the ends come first, unless the values show that they cannot.
  EndColumns by_position() {
    constexpr EndColumns first{0, 1};
    constexpr EndColumns second{1, 2};
    if (columns_.width > 2 && is_one_of(rows_[0][1], {"-", "--", "->", "-->", "<->", "=>", ":"})) {
      sample_.fail(
          columns_.line,
          fmt::format("write an edge as two names, without {} between them, or choose the ends: {}",
                      excerpt(rows_[0][1]), reading({0, 2})));
    }
    if (names_spill_over()) refuse_spill();
    if (columns_.width < 3 || is_counter(rows_, 1) || !looks_like_edges(rows_, second))
      return first;
    // An edge's own name or date, which is no vertex.
    const bool stands_apart = rows_.size() >= 8 && overlap_of(rows_, first) == 0 &&
                              (is_unique(rows_, 0) || files_rows(rows_, 0));
    if (stands_apart) refuse_both(second, first);
    if (!is_counter(rows_, 0)) return first;
    if (count_loops(rows_, first) > count_loops(rows_, second) || overlap_of(rows_, first) == 0)
      refuse_both(second, first);
    sample_.warn(columns_.line,
                 fmt::format("the first column is read as vertices, though it may only count the "
                             "rows; if so, {}",
                             reading(second)));
    return first;
  }

  /// Whether words in the first two fields of some rows stand in later fields of others.
  bool names_spill_over() const {
    std::set<std::string_view> vertices;
    for (const Row& row : rows_) vertices.insert({row[0], row[1]});
    std::size_t with_words = 0;
    std::size_t spilled = 0;
    for (const Row& row : rows_) {
      bool has_word = false;
      bool has_vertex = false;
      for (std::size_t column = 2; column < row.fields.size(); ++column) {
        const std::string_view field = row[column];
        if (is_number(field) || is_missing_value(field)) continue;
        has_word = true;
        has_vertex = has_vertex || (field != row[0] && field != row[1] && vertices.contains(field));
      }
      with_words += has_word ? 1 : 0;
      spilled += has_vertex ? 1 : 0;
    }
    return spilled > 0 && 10 * spilled >= with_words;
  }

  [[noreturn]] void refuse_spill() const {
    const EndColumns other{overlap(rows_, 0, 2) > overlap(rows_, 1, 2) ? 0U : 1U, 2};
    const bool three_words = std::ranges::all_of(rows_, [](const Row& row) {
      return !row[2].empty() && !is_number(row[2]) && (row[3].empty() || is_number(row[3]));
    });
    const bool by_blanks = sample_.likeliest_separator() == ' ';
    const std::size_t spare = 1 - other.source;
    const bool stands_apart =
        overlap(rows_, spare, other.source) == 0 && overlap(rows_, spare, 2) == 0;
    if (by_blanks ? three_words && stands_apart : three_words || looks_like_edges(rows_, other))
      refuse_both(other, {});
    sample_.fail(columns_.line,
                 "vertices stand beyond the second field too, so the first two are not the edge; "
                 "put names that hold blanks or separators in quotes");
  }

  /// Each column that is not named as something else, with the next such.
  std::vector<EndColumns> neighbouring_pairs() const {
    std::vector<EndColumns> pairs;
    std::optional<std::size_t> previous;
    for (std::size_t column = 0; column < std::min(columns_.width, most_paired_columns); ++column) {
      const std::string& name = columns_.names[column];
      if (is_one_of(column_key(name), {"", "id", "edgeid", "index", "unnamed0"}) ||
          is_weight_name(name) || column_key(name) == column_key(source_.weight_key))
        continue;
      if (previous) pairs.push_back({*previous, column});
      previous = column;
    }
    return pairs;
  }

  bool holds_both_ends(std::size_t column) const {
    return !rows_.empty() && std::ranges::all_of(rows_, [&](const Row& row) {
      return joined_ends(row[column]).has_value();
    });
  }

  /// The flags that choose a pair, and the first edge that they give.
  std::string reading(EndColumns ends) const {
    const auto key = [&](std::size_t column) {
      const std::string name = column < columns_.names.size() ? columns_.names[column] : "";
      const bool needs_no_quotes =
          std::ranges::all_of(name, [](char c) { return is_letter(c) || is_digit(c) || c == '_'; });
      const bool usable = !name.empty() && needs_no_quotes && columns_.find(name) == column;
      return usable ? name : std::to_string(column + 1);
    };
    std::string flags =
        fmt::format("--set source_key={} --set target_key={}", key(ends.source), key(ends.target));
    if (rows_.empty()) return flags;
    return fmt::format("{} reads {} to {}", flags, excerpt(rows_[0][ends.source]),
                       excerpt(rows_[0][ends.target]));
  }

  [[noreturn]] void refuse_both(EndColumns one, EndColumns other) const {
    sample_.fail(columns_.line, fmt::format("two pairs of columns may be the ends: {}, and {}",
                                            reading(one), reading(other)));
  }

  const Columns& columns_;
  Rows rows_;
  const GraphSource& source_;
  TableSample& sample_;
};

}  // namespace

std::optional<std::size_t> Columns::find(std::string_view key) const {
  auto found = std::ranges::find(names, key);
  if (found == names.end()) {
    found = std::ranges::find_if(names, [wanted = column_key(key)](const std::string& name) {
      return !wanted.empty() && column_key(name) == wanted;
    });
  }
  if (found != names.end()) return found - names.begin();
  const std::uint64_t number = parse_unsigned(key).value_or(0);
  return number >= 1 && number <= width ? std::optional<std::size_t>(number - 1) : std::nullopt;
}

std::string Columns::shown(std::size_t column) const {
  const bool named = column < names.size() && !names[column].empty();
  return named ? excerpt(names[column]) : fmt::format("column {}", column + 1);
}

std::string column_key(std::string_view name) {
  std::string key = lower_case(name.substr(0, name.find_first_of("([", 1)));
  std::erase_if(key, [](char c) { return contains(" \t_-.:#%'", c); });
  return key;
}

bool is_weight_name(std::string_view name) {
  const std::string key = column_key(name);
  return key == "weight" || is_weight_synonym(key);
}

bool names_ends(const std::vector<std::string>& names) {
  return std::ranges::any_of(named_pairs(names), &NamedPair::by_words);
}

bool names_later_pair(const std::vector<std::string>& names) {
  const std::vector<NamedPair> pairs = named_pairs(names);
  return !pairs.empty() && pairs[0].claim != Claim::weak &&
         !(pairs[0].holds(0) && pairs[0].holds(1));
}

bool is_column_pair(std::string_view first_name, std::string_view second_name) {
  const std::string first = column_key(first_name);
  const std::string second = column_key(second_name);
  if (is_one_of(first + " " + second, {"u v", "i j", "row col", "row column"})) return true;
  if (first.size() < 2 || first.size() != second.size() || is_digit(first[first.size() - 2]))
    return false;
  const std::size_t last = first.size() - 1;
  return first.compare(0, last, second, 0, last) == 0 &&
         ((first[last] == '1' && second[last] == '2') ||
          (last > 2 && first[last] == 'a' && second[last] == 'b'));
}

std::optional<std::pair<std::string_view, std::string_view>> joined_ends(std::string_view field) {
  const std::size_t open = field.find(" (");
  const std::size_t close = field.find(") ", open);
  // With a second pair of brackets, either may be the relation.
  if (close == field.npos || field.find(") ", close + 1) != field.npos) return std::nullopt;
  return std::pair(field.substr(0, open), field.substr(close + 2));
}

EndColumns choose_end_columns(const Columns& columns, const GraphSource& source,
                              TableSample& sample) {
  return EndChooser(columns, source, sample).choose();
}

}  // namespace lockstep::detail
