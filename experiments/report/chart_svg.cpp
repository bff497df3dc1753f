#include "lockstep/experiments/report/chart_svg.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <set>

#include "lockstep/experiments/report/chart.hpp"
#include "lockstep/experiments/report/shown.hpp"
#include "lockstep/graph/io/writers/writers.hpp"

namespace lockstep::experiments::detail {
namespace {

/// As in page/common.js.
constexpr std::array palette = {"#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00",
                                "#56b4e9", "#7a5195", "#777777", "#8c9a1b", "#a0522d"};
constexpr double plot_width = 480;
constexpr double plot_height = 300;
constexpr double plot_top = 12;
constexpr double plot_bottom = plot_top + plot_height;
constexpr double letter_width = 7;
constexpr double line_height = 18;

/// XML has no way to hold control characters, or bytes that are not UTF-8.
std::string svg_text(const std::string& text) {
  std::string sound = Json::parse(to_json_text(text));
  std::ranges::replace_if(
      sound, [](unsigned char letter) { return letter < ' '; }, ' ');
  std::string escaped;
  lockstep::detail::append_xml_text(escaped, sound);
  return escaped;
}

std::string tick_label(double value) {
  return std::abs(value) < 1e10 ? shown(figure(value)) : fmt::format("{:.6g}", value);
}

double text_width(const std::string& text) {
  return letter_width * static_cast<double>(text.size());
}

class Axis {
 public:
  /// Nearly constant values are shown from zero where `is_height`, so that noise does not look like
  /// growth.
  Axis(const std::set<double>& values, bool is_logarithmic, bool is_height)
      : is_logarithmic_(is_logarithmic), low_(*values.begin()), high_(*values.rbegin()) {
    const bool is_flat = high_ - low_ <= 0.05 * std::abs(high_);
    const bool from_zero =
        is_height && !is_logarithmic && low_ >= 0 && (is_flat || low_ < 0.1 * high_);
    if (from_zero) low_ = 0;
    low_ = scaled(low_);
    high_ = scaled(high_);
    const double margin = high_ > low_ ? (high_ - low_) / 20 : std::max(1.0, std::abs(high_) / 20);
    low_ -= from_zero ? 0 : margin;
    high_ += margin;
  }

  /// From 0 to 1.
  double share(double value) const { return (scaled(value) - low_) / (high_ - low_); }

  /// Multiples of 1, 2 or 5 times a power of ten.
  std::vector<double> round_ticks() const {
    constexpr double most_ticks = 7;
    std::vector<double> ticks;
    if (is_logarithmic_) {
      const int stride = 1 + static_cast<int>((high_ - low_) / most_ticks);
      for (auto power = static_cast<int>(std::floor(low_)); power <= high_; power += stride) {
        for (const double digit : {1, 2, 5}) {
          const double tick = digit * std::pow(10, power);
          if ((digit == 1 || high_ - low_ < 2.5) && share(tick) >= 0 && share(tick) <= 1)
            ticks.push_back(tick);
        }
      }
      return ticks;
    }
    const double least_step = (high_ - low_) / most_ticks;
    double step = std::pow(10, std::floor(std::log10(least_step)));
    for (const double factor : {2.0, 2.5, 2.0}) step *= step < least_step ? factor : 1;
    for (int count = 0; count <= most_ticks; ++count) {
      const double tick = (std::ceil(low_ / step) + count) * step;
      if (tick <= high_) ticks.push_back(tick);
    }
    return ticks;
  }

 private:
  double scaled(double value) const { return is_logarithmic_ ? std::log10(value) : value; }

  bool is_logarithmic_;
  double low_;
  double high_;
};

std::set<double> values_in(const Json& chart, std::initializer_list<const char*> members) {
  std::set<double> values;
  for (const Json& curve : chart.at("curves")) {
    for (const Json& point : curve.at("points")) {
      for (const char* member : members) {
        if (point.at(member).is_number()) values.insert(point[member].get<double>());
      }
    }
  }
  if (values.empty()) values.insert(1);
  return values;
}

class ChartDrawing {
 public:
  explicit ChartDrawing(const Json& chart)
      : chart_(chart),
        xs_(values_in(chart, {"x"})),
        x_(xs_, chart.at("log_x"), false),
        y_(values_in(chart, {"least", "mean", "most"}), chart.at("log_y"), true) {
    for (const double tick : y_.round_ticks())
      left_ = std::max(left_, 36 + text_width(tick_label(tick)));
    width_ = left_ + plot_width + 30;
  }

  std::string text() {
    draw_axes();
    const Json& curves = chart_.at("curves");
    // The first curve is drawn last, and the others show around it.
    for (std::size_t index = curves.size(); index-- > 0;) draw_curve(curves[index], index);
    for (const Json& curve : curves) draw_key(curve);
    return fmt::format(
        R"(<svg xmlns="http://www.w3.org/2000/svg" width="{0:.0f}" height="{1:.0f}" )"
        R"(viewBox="0 0 {0:.0f} {1:.0f}" font-family="sans-serif" font-size="12">)"
        "\n<title>{2}</title>\n<rect width=\"100%\" height=\"100%\" fill=\"#fff\"/>\n{3}</svg>\n",
        width_, next_key_ - 6, svg_text(in_words(chart_.at("name"))), body_);
  }

 private:
  struct Spot {
    double x;
    double y;
  };

  double across(double x) const { return left_ + plot_width * x_.share(x); }
  double down(double y) const { return plot_bottom - plot_height * y_.share(y); }

  void draw_line(const std::vector<Spot>& spots, std::string_view colour, double width,
                 bool is_dashed = false) {
    body_ += "<polyline points=\"";
    for (const auto [x, y] : spots) body_ += fmt::format("{:.1f},{:.1f} ", x, y);
    body_ += fmt::format(R"(" fill="none" stroke="{}" stroke-width="{}"{}/>)"
                         "\n",
                         colour, width, is_dashed ? R"( stroke-dasharray="6 4")" : "");
  }

  void draw_text(Spot at, std::string_view anchor, const std::string& text, int angle = 0) {
    body_ += fmt::format(
        R"~(<text transform="translate({:.1f} {:.1f}) rotate({})" text-anchor="{}">{}</text>)~"
        "\n",
        at.x, at.y, angle, anchor, svg_text(text));
  }

  /// Each colour has a shape, for print in grey. A hollow mark is larger.
  void draw_mark(Spot at, std::size_t colour, double radius, bool is_hollow) {
    constexpr std::array shapes = {"M-1 0a1 1 0 0 0 2 0a1 1 0 0 0-2 0z", "M-.8-.8h1.6v1.6h-1.6z",
                                   "M0-1.2L1.05.7h-2.1z", "M0-1.2L1.2 0L0 1.2L-1.2 0z"};
    const char* paint = palette[colour % palette.size()];
    body_ += fmt::format(
        R"~(<path transform="translate({:.1f} {:.1f}) scale({})" d="{}" fill="{}" stroke="{}" )~"
        R"(stroke-width="{:.2f}"/>)"
        "\n",
        at.x, at.y, radius, shapes[colour % shapes.size()], is_hollow ? "none" : paint, paint,
        1.2 / radius);
  }

  /// The values of x themselves, if they are round enough and their labels have room.
  std::vector<double> x_ticks() const {
    double taken = -HUGE_VAL;
    for (const double x : xs_) {
      const double half = text_width(tick_label(x)) / 2 + 4;
      if (across(x) - half < taken || std::abs(1000 * x - std::round(1000 * x)) > 1e-6)
        return x_.round_ticks();
      taken = across(x) + half;
    }
    return {xs_.begin(), xs_.end()};
  }

  void draw_axes() {
    const double right = left_ + plot_width;
    for (const double tick : x_ticks()) {
      draw_line({{across(tick), plot_top}, {across(tick), plot_bottom + 4}}, "#ddd", 1);
      draw_text({across(tick), plot_bottom + 18}, "middle", tick_label(tick));
    }
    for (const double tick : y_.round_ticks()) {
      draw_line({{left_ - 4, down(tick)}, {right, down(tick)}}, "#ddd", 1);
      draw_text({left_ - 7, down(tick) + 4}, "end", tick_label(tick));
    }
    draw_line({{left_, plot_top}, {left_, plot_bottom}, {right, plot_bottom}}, "#000", 1);
    draw_text({left_ + plot_width / 2, plot_bottom + 38}, "middle", in_words(chart_.at("x")));
    draw_text({16, plot_top + plot_height / 2}, "middle", in_words(chart_.at("y")), -90);
  }

  void draw_curve(const Json& curve, std::size_t index) {
    const std::size_t colour = curve.at("colour");
    const char* paint = palette[colour % palette.size()];
    const Json& points = curve.at("points");
    if (curve.at("level") == true) {
      const double y = down(points.at(0).at("mean"));
      return draw_line({{left_, y}, {left_ + plot_width, y}}, paint, 1.5, curve.at("reference"));
    }
    std::vector<Spot> line;
    for (const Json& point : curve.value("fitted", points)) {
      const Spot at{across(point.at("x")), down(point.at(point.contains("y") ? "y" : "mean"))};
      if (at.y >= 0 && at.y <= plot_bottom + 1) line.push_back(at);
    }
    draw_line(line, paint, 1.5, curve.at("reference"));
    if (curve.at("reference") == true) return;
    for (const Json& point : points) {
      const Spot at{across(point.at("x")), down(point.at("mean"))};
      draw_line({{at.x, down(point.at("least"))}, {at.x, down(point.at("most"))}}, paint, 1);
      const int layer = std::min(covering(point, index), 4);
      draw_mark(at, colour, 3.5 + 3 * layer, layer > 0);
      if (point.value("invalid", 0) == 0) continue;
      body_ += fmt::format(R"(<circle cx="{:.1f}" cy="{:.1f}" r="9" fill="none" stroke="{}"/>)"
                           "\n",
                           at.x, at.y, paint);
      has_invalid_ = true;
    }
  }

  /// How many of the curves before this one have a point in the same place.
  int covering(const Json& point, std::size_t index) const {
    constexpr std::size_t most_looked_at = 12;
    const auto meets = [&](const Json& other) {
      return other.at("x") == point["x"] &&
             std::abs(down(other.at("mean")) - down(point["mean"])) < 3;
    };
    int count = 0;
    for (std::size_t earlier = index - std::min(index, most_looked_at); earlier < index; ++earlier)
      count += std::ranges::any_of(chart_["curves"][earlier].at("points"), meets) ? 1 : 0;
    return count;
  }

  void draw_key(const Json& curve) {
    const auto add_entry = [&](const std::string& label) {
      draw_text({left_ + 32, next_key_ + 4}, "start", label);
      width_ = std::max(width_, left_ + 40 + text_width(label));
      next_key_ += line_height;
    };
    const std::size_t colour = curve.at("colour");
    if (const std::string label = curve.at("label"); !label.empty()) {
      draw_line({{left_, next_key_}, {left_ + 24, next_key_}}, palette[colour % palette.size()],
                1.5, curve.at("reference"));
      if (curve.at("reference") == false && curve.at("level") == false)
        draw_mark({left_ + 12, next_key_}, colour, 3.5, false);
      add_entry(label);
    }
    if (has_invalid_ && &curve == &chart_["curves"].back())
      add_entry("A ring marks a point with invalid runs.");
  }

  const Json& chart_;
  std::set<double> xs_;
  Axis x_;
  Axis y_;
  double left_ = 50;
  double width_ = 0;
  double next_key_ = plot_bottom + 58;
  bool has_invalid_ = false;
  std::string body_;
};

}  // namespace

std::string chart_svg(const Json& chart) { return ChartDrawing(chart).text(); }

}  // namespace lockstep::experiments::detail
