// GeoJSON (RFC 7946): a Point is a vertex, and a LineString an edge. A line's ends are those that
// its properties name, or else the places where it begins and ends.
#include <fmt/format.h>

#include <cmath>
#include <istream>
#include <map>
#include <nlohmann/json.hpp>
#include <set>

#include "lockstep/graph/io/formats/json_text.hpp"
#include "lockstep/graph/io/formats/parsers.hpp"
#include "lockstep/graph/io/input/edge_store.hpp"
#include "lockstep/graph/io/limits.hpp"
#include "lockstep/graph/io/points/places.hpp"
#include "lockstep/graph/io/tokens.hpp"

namespace lockstep::detail {
namespace {

using GeoJson = nlohmann::ordered_json;
using Position = std::pair<double, double>;

struct Feature {
  std::uint64_t line = 0;
  std::vector<Attribute> properties{};
  std::vector<Position> positions{};
  /// The properties that name a line's ends.
  std::optional<std::pair<std::string, std::string>> ends{};
};

const GeoJson& member(const GeoJson& object, const char* key) {
  static const GeoJson absent;
  return object.is_object() && object.contains(key) ? object[key] : absent;
}

Attribute attribute_of(const std::string& key, const GeoJson& value) {
  if (value.is_string()) {
    const auto& text = value.get_ref<const std::string&>();
    if (text.starts_with(JsonText::number_mark)) return {key, text.substr(1), AttributeType::real};
    return {key, text, AttributeType::text};
  }
  return {key, value.dump(),
          value.is_boolean()          ? AttributeType::boolean
          : value.is_number_integer() ? AttributeType::integer
          : value.is_number()         ? AttributeType::real
                                      : AttributeType::text};
}

class GeoJsonParser {
 public:
  explicit GeoJsonParser(GraphInput& input) : input_(input), edges_(input) {}

  LengthsFrom parse() {
    const GeoJson collection = read_features();
    if (!member(collection, "features").is_array())
      input_.fail_at(0, "this GeoJSON has no list 'features'; save it as a FeatureCollection");
    // Older files may name another system than degrees, whose coordinates are then a plane's.
    const std::string system =
        member(member(member(collection, "crs"), "properties"), "name").dump();
    in_degrees_ = system == "null" || std::ranges::all_of(all_positions(), is_in_range);
    add_points();
    if (lines_.empty() && !member(collection, "directed").is_boolean()) {
      if (points_.size() < 2) input_.fail_at(0, "there are no lines, and fewer than two points");
      return in_degrees_ ? LengthsFrom::great_circle : LengthsFrom::euclidean;
    }
    edges_.weights().accept_none();
    add_lines();
    const GeoJson& directed = member(collection, "directed");
    directed.is_boolean() ? edges_.pass_on(directed.get<bool>()) : edges_.pass_on_as_rows();
    return LengthsFrom::none;
  }

 private:
  static bool is_in_range(Position at) {
    return std::abs(at.first) <= 360 && std::abs(at.second) <= 90;
  }

  std::vector<Position> all_positions() const {
    std::vector<Position> all;
    for (const auto* features : {&points_, &lines_}) {
      for (const Feature& feature : *features)
        all.insert(all.end(), feature.positions.begin(), feature.positions.end());
    }
    return all;
  }

  /// Takes each feature as it ends, so that the parser holds one at a time.
  GeoJson read_features() {
    bool in_features = false;
    const auto on_event = [&](int depth, GeoJson::parse_event_t event, const GeoJson& value) {
      if (depth >= static_cast<int>(max_nesting))
        input_.fail(fmt::format("values are nested deeper than the limit of {}", max_nesting));
      if (depth == 1 && event == GeoJson::parse_event_t::key) in_features = value == "features";
      if (depth != 2 || event != GeoJson::parse_event_t::object_end || !in_features) return true;
      read_feature(value);
      return false;
    };
    JsonText text(input_);
    std::istream stream(&text);
    try {
      return GeoJson::parse(stream, on_event);
    } catch (const GeoJson::exception&) {
      input_.fail("malformed JSON, or a file cut short");
    }
  }

  void read_feature(const GeoJson& json) {
    Feature feature{input_.line()};
    if (const GeoJson& properties = member(json, "properties"); properties.is_object()) {
      for (const auto& [key, value] : properties.items()) {
        if (!value.is_null()) feature.properties.push_back(attribute_of(key, value));
      }
    }
    if (const GeoJson& id = member(json, "id"); !id.is_null() && !value_of(feature, "id"))
      feature.properties.push_back(attribute_of("id", id));
    const GeoJson& geometry = member(json, "geometry");
    const GeoJson& type = member(geometry, "type");
    const GeoJson* coordinates = &member(geometry, "coordinates");
    // GIS programs write a layer's single lines as multiple ones of one part.
    const bool is_one_part = (type == "MultiLineString" || type == "MultiPoint") &&
                             coordinates->is_array() && coordinates->size() == 1;
    if (is_one_part) coordinates = &coordinates->front();
    if (type == "Point" || (is_one_part && type == "MultiPoint")) {
      feature.positions.push_back(position_of(*coordinates));
      return points_.push_back(std::move(feature));
    }
    if (type == "LineString" || is_one_part) {
      if (!coordinates->is_array() || coordinates->size() < 2)
        input_.fail("a line needs two positions");
      for (const GeoJson& position : *coordinates)
        feature.positions.push_back(position_of(position));
    } else if (!geometry.is_null()) {
      input_.fail(
          fmt::format("the geometry {} is not read; give each vertex as a Point and each edge as "
                      "one LineString",
                      excerpt(attribute_of("", type).value)));
    }
    // A vertex without a place is written with its id first, and before the lines.
    const bool is_vertex = geometry.is_null() && lines_.empty() && !feature.properties.empty() &&
                           feature.properties[0].key == "id";
    if (!is_vertex) find_ends(feature);
    (feature.ends || !feature.positions.empty() ? lines_ : points_).push_back(std::move(feature));
  }

  Position position_of(const GeoJson& pair) const {
    constexpr double largest = 1e150;
    if (pair.is_array() && pair.size() >= 2 && pair[0].is_number() && pair[1].is_number()) {
      const Position at(pair[0].get<double>(), pair[1].get<double>());
      if (std::max(std::abs(at.first), std::abs(at.second)) <= largest) return at;
    }
    input_.fail("a position is a list of two or three numbers");
  }

  static std::optional<std::string> value_of(const Feature& feature, std::string_view key) {
    const auto found = std::ranges::find(feature.properties, key, &Attribute::key);
    return found == feature.properties.end() ? std::nullopt : std::optional(found->value);
  }

  void find_ends(Feature& feature) {
    const GraphSource& source = input_.source();
    std::vector<std::string> keys;
    for (const Attribute& property : feature.properties) keys.push_back(property.key);
    if (!source.source_key.empty()) {
      end_keys_ = {source.source_key, source.target_key};
    } else if (const auto pairs = end_keys_ ? std::vector<NamedPair>() : pairs_of_ends(keys);
               !pairs.empty()) {
      const auto is_own = [&](const NamedPair& pair) { return keys[pair.source] == "source"; };
      if (pairs.size() > 1 && !is_own(pairs[0])) {
        std::string flags;
        for (const NamedPair& pair : pairs)
          flags += fmt::format("\n  {} {}", setting_flag("source_key", keys[pair.source]),
                               setting_flag("target_key", keys[pair.target]));
        input_.fail("more than one pair of properties may be the ends:" + flags);
      }
      if (pairs[0].is_worded() || pairs[0].stem.empty() || names_vertices(pairs[0].stem))
        end_keys_ = {keys[pairs[0].source], keys[pairs[0].target]};
    }
    if (!end_keys_) return;
    const auto from = value_of(feature, end_keys_->first);
    const auto to = value_of(feature, end_keys_->second);
    if (!from || !to || from->empty() || to->empty()) return;
    feature.ends = {*from, *to};
    std::erase_if(feature.properties, [&](const Attribute& one) {
      return one.key == end_keys_->first || one.key == end_keys_->second;
    });
  }

  /// The property that tells the points apart, and that has most of the names that lines end at.
  std::string naming_property() const {
    std::set<std::string> ends;
    for (const Feature& line : lines_) {
      if (line.ends) ends.insert({line.ends->first, line.ends->second});
    }
    std::string best;
    std::pair<std::size_t, bool> best_score;
    for (const Attribute& property :
         points_.empty() ? std::vector<Attribute>() : points_[0].properties) {
      std::set<std::string> values;
      for (const Feature& point : points_)
        values.insert(value_of(point, property.key).value_or(""));
      const std::pair<std::size_t, bool> score(
          std::ranges::count_if(values, [&](const auto& value) { return ends.contains(value); }),
          names_vertices(property.key));
      if (values.size() < points_.size() || values.contains("") || score <= best_score) continue;
      best = property.key;
      best_score = score;
    }
    return ends.empty() || best_score.first > 0 ? best : "";
  }

  void add_points() {
    const std::string key = naming_property();
    if (key.empty() && !points_.empty() && end_keys_) {
      input_.fail_at(0, fmt::format("the lines name their ends by {}, but no property of the "
                                    "points has those names, one for each",
                                    excerpt(end_keys_->first)));
    }
    for (const Feature& point : points_) {
      input_.set_line(point.line);
      const VertexId vertex =
          input_.named_vertex(key.empty() ? std::to_string(input_.named_vertex_count() + 1)
                                          : value_of(point, key).value_or(""));
      for (const Attribute& property : point.properties) {
        if (property.key != key || key == input_.source().name_key)
          input_.set_vertex_attribute(vertex, property);
      }
      if (!point.positions.empty()) place(vertex, point.positions[0]);
    }
  }

  void place(VertexId vertex, Position at) {
    if (in_degrees_ && !is_in_range(at))
      input_.fail(fmt::format(
          "({}, {}) is no longitude and latitude; save the file in WGS 84, or name its 'crs'",
          at.first, at.second));
    if (!placed_.insert(vertex).second) return;
    if (!vertex_at_.emplace(at, vertex).second) crowded_.insert(at);
    input_.set_vertex_attribute(vertex, {in_degrees_ ? "longitude" : "x",
                                         fmt::format("{}", at.first), AttributeType::real});
    input_.set_vertex_attribute(vertex, {in_degrees_ ? "latitude" : "y",
                                         fmt::format("{}", at.second), AttributeType::real});
  }

  VertexId vertex_at(Position at) {
    if (crowded_.contains(at))
      input_.fail(
          "this line ends where two points are; name its ends in the properties 'source' and "
          "'target'");
    if (const auto known = vertex_at_.find(at); known != vertex_at_.end()) return known->second;
    if (!points_.empty())
      input_.fail(
          "this line ends where no point is; move its end onto one, or name its ends in the "
          "properties 'source' and 'target'");
    const double cells = in_degrees_ ? 1e6 : 10;  // To a unit, which makes each about 10 cm wide.
    const Position near =
        first_in_cell_
            .emplace(Position(std::round(at.first * cells), std::round(at.second * cells)), at)
            .first->second;
    if (near != at && input_.source().spelling == Spelling::checked) {
      input_.fail(
          fmt::format("this line ends at ({}, {}), next to the end of another: --set "
                      "spelling=loose joins such ends, and --set spelling=exact keeps them apart",
                      at.first, at.second));
    }
    if (input_.source().spelling == Spelling::loose) at = near;
    return input_.named_vertex(fmt::format("{} {}", at.first, at.second));
  }

  void add_lines() {
    for (const Feature& line : lines_) {
      input_.set_line(line.line);
      if (end_keys_ && !line.ends) {
        input_.drop_or_refuse(line.line,
                              fmt::format("this line lacks {} or {}", excerpt(end_keys_->first),
                                          excerpt(end_keys_->second)),
                              "name both its ends");
        continue;
      }
      const Edge ends =
          line.ends
              ? Edge{input_.named_vertex(line.ends->first), input_.named_vertex(line.ends->second)}
              : Edge{vertex_at(line.positions.front()), vertex_at(line.positions.back())};
      if (line.positions.empty()) {
        lacks_geometry_ = true;
      } else {
        place(ends.source, line.positions.front());
        place(ends.target, line.positions.back());
      }
      edges_.hold_and_weigh(ends, false, line.properties, length_of(line));
    }
    if (!end_keys_) refuse_junctions_within_lines();
    if (!edges_.weights().chosen().empty() || input_.source().unweighted || lines_.empty()) return;
    if (lacks_geometry_)
      input_.fail_at(0,
                     "some lines have neither a length nor a geometry; --unweighted counts hops");
    input_.declare_weighted();
    input_.declare_measured();
  }

  /// A line is one edge, so a junction along it would be lost.
  void refuse_junctions_within_lines() const {
    std::map<Position, const Feature*> passed_by;
    for (const Feature& line : lines_) {
      for (const Position& at : line.positions) {
        if (at == line.positions.front() || at == line.positions.back()) continue;
        if (!vertex_at_.contains(at) && passed_by.emplace(at, &line).first->second == &line)
          continue;
        input_.fail_at(
            line.line,
            fmt::format("this line meets another feature on its way, at ({}, {}); split it there, "
                        "or name every line's ends in the properties 'source' and 'target'",
                        at.first, at.second));
      }
    }
  }

  double length_of(const Feature& line) const {
    double length = 0;
    for (std::size_t step = 1; step < line.positions.size(); ++step) {
      const auto [x, y] = line.positions[step - 1];
      const auto [next_x, next_y] = line.positions[step];
      length += in_degrees_ ? great_circle_km(on_unit_sphere(x, y), on_unit_sphere(next_x, next_y))
                            : straight_distance({x, y, 0}, {next_x, next_y, 0});
    }
    return input_.source().unweighted ? 1 : length;
  }

  GraphInput& input_;
  EdgeStore edges_;
  std::vector<Feature> points_;
  std::vector<Feature> lines_;
  std::optional<std::pair<std::string, std::string>> end_keys_;
  bool in_degrees_ = true;
  bool lacks_geometry_ = false;
  std::set<VertexId> placed_;
  std::map<Position, VertexId> vertex_at_;
  std::set<Position> crowded_;
  std::map<Position, Position> first_in_cell_;
};

}  // namespace

LengthsFrom parse_geojson(GraphInput& input) { return GeoJsonParser(input).parse(); }

}  // namespace lockstep::detail
