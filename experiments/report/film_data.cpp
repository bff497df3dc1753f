#include "lockstep/experiments/report/film_data.hpp"

#include <fmt/format.h>

#include <map>
#include <nlohmann/json.hpp>

#include "lockstep/experiments/record/file_names.hpp"
#include "lockstep/experiments/report/stored_fields.hpp"

namespace lockstep::experiments::detail {
namespace {

/// What the rounds may add to a page. It takes the first ones, as many as fit.
constexpr std::size_t most_played_rounds = 20'000;
constexpr std::size_t most_sender_bytes = 250'000;
constexpr std::size_t most_message_bytes = 350'000;

class FilmReader {
 public:
  FilmReader(const std::filesystem::path& directory, const VertexNames& names)
      : directory_(directory), names_(names) {}

  /// Each is [round, phase, messages], and then as far as they are held its senders, the messages
  /// that were sent and those that were lost.
  Json rounds() {
    Json rounds = Json::array();
    visit_rows(directory_ / run_file::rounds, [&](StoredFields row) {
      if (rounds.size() == most_played_rounds) {
        last_played_ = rounds.back()[0];
        return;
      }
      places_.emplace(row.whole(0), rounds.size());
      rounds.push_back({row.whole(0), number_of(row.text(1)), row.whole(2)});
    });
    std::size_t bytes = 0;
    visit_rows(directory_ / run_file::senders, [&](StoredFields row) {
      const std::string senders = row.text(1);
      if (places_.contains(row.whole(0)) && (bytes += senders.size()) <= most_sender_bytes)
        rounds[places_[row.whole(0)]].push_back(senders);
    });
    add_messages(rounds);
    return rounds;
  }

  /// Each has a `round`, a `moment`, and what changed then: the `iteration`, `states` and `centres`
  /// as flat lists of vertices and values, and `edges`. An entry of those is a vertex and a name,
  /// and then either nothing, which hides its values, or pairs of a neighbour and a value. The
  /// neighbour v of an incoming arc is given as -1 - v.
  Json moments() {
    Json moments = Json::array();
    visit_rows(directory_ / run_file::states, [&](StoredFields row) {
      if (row.whole(0) > last_played_) return;
      if (moments.empty() || moments.back()["round"] != row.whole(0) ||
          moments.back()["moment"] != row.whole(3))
        moments.push_back({{"round", row.whole(0)}, {"moment", row.whole(3)}});
      add_change(row, moments.back());
    });
    return moments;
  }

  const std::vector<std::string>& texts() const { return texts_; }

 private:
  std::size_t number_of(const std::string& text) {
    const auto [entry, is_new] = numbers_.try_emplace(text, texts_.size());
    if (is_new) texts_.push_back(text);
    return entry->second;
  }

  /// A message is [from, to, bytes, text], where `to` is -1 for all neighbours. A lost one is
  /// [from, to].
  void add_messages(Json& rounds) {
    constexpr std::size_t bytes_an_entry = 14;
    constexpr std::size_t sent = 4;
    constexpr std::size_t lost = 5;
    std::size_t bytes = 0;
    visit_rows(directory_ / run_file::first_messages, [&](StoredFields row) {
      if (!places_.contains(row.whole(0)) || bytes > most_message_bytes) return;
      Json& round = rounds[places_[row.whole(0)]];
      const Json to = row.text(1) == "broadcast" ? Json(-1) : row.vertex(3, names_);
      if (row.text(1) == "lost") return round[lost].push_back({row.vertex(2, names_), to});
      const std::string text = row.text(5);
      bytes += bytes_an_entry + (numbers_.contains(text) ? 0 : text.size());
      if (bytes > most_message_bytes) {
        round[sent] = round[lost] = nullptr;
        return;
      }
      round[sent].push_back({row.vertex(2, names_), to, row.whole(4), number_of(text)});
    });
  }

  void add_change(StoredFields row, Json& moment) {
    const std::string kind = row.text(4);
    if (kind == "iteration") {
      moment.emplace("iteration", row.text(2));
      return;
    }
    const Json vertex = row.vertex(1, names_);
    const std::size_t text = number_of(row.text(2));
    if (kind.empty() || kind == "state") {
      moment["states"].push_back(vertex);
      moment["states"].push_back(text);
    } else if (kind == "centre") {
      // -1 is for a centre that was not recorded.
      moment["centres"].push_back(vertex);
      moment["centres"].push_back(row.text(2).empty() ? row.vertex(5, names_) : Json(-1));
    } else {
      Json& edges = moment["edges"];
      const Json other = kind == "no_edges" ? Json() : row.vertex(5, names_);
      if (other.is_null() || edges.empty() || edges.back().size() == 2 ||
          edges.back()[0] != vertex || edges.back()[1] != text)
        edges.push_back({vertex, text});
      if (other.is_null()) return;
      edges.back().push_back(kind == "edge" ? other : Json(-1 - other.get<std::int64_t>()));
      edges.back().push_back(to_four_digits(row.text(6)));
    }
  }

  static Json to_four_digits(const std::string& number) {
    if (number.empty()) return {};
    const std::string rounded = fmt::format("{:.4g}", std::strtod(number.c_str(), nullptr));
    return figure(std::strtod(rounded.c_str(), nullptr));
  }

  const std::filesystem::path& directory_;
  const VertexNames& names_;
  /// Of the active rounds, by number.
  std::map<std::uint64_t, std::size_t> places_;
  std::uint64_t last_played_ = ~std::uint64_t{0};
  std::map<std::string, std::size_t> numbers_;
  std::vector<std::string> texts_;
};

}  // namespace

void add_film(const std::filesystem::path& directory, const VertexNames& names, Json& drawing) {
  FilmReader reader(directory, names);
  drawing["rounds"] = reader.rounds();
  drawing["moments"] = reader.moments();
  drawing["texts"] = reader.texts();
}

}  // namespace lockstep::experiments::detail
