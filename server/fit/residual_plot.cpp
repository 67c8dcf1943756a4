#include "omnipitch/server/fit/residual_plot.h"

#include <algorithm>
#include <filesystem>

#include <fmt/core.h>

#include "omnipitch/core/drawing/palette.h"
#include "omnipitch/server/experiments/compare/svg.h"

namespace omnipitch::fit {
namespace {

constexpr Colour ink = rgb(0x24292f);
constexpr Colour faint_ink = rgb(0x6e7781);
constexpr Colour grid_ink = rgb(0xe1e5e9);
constexpr Colour data_ink = rgb(0x0072b2);
constexpr Colour model_ink = rgb(0xd55e00);

// The layout, in pixels.
constexpr Vec2 chart_size{420, 250};
constexpr Vec2 first_chart{60, 100};
constexpr Vec2 chart_pitch{570, 350};
constexpr Vec2 page_size{1080, 760};

constexpr std::size_t most_dots = 3000;  // in one chart

/// 1, 2 or 5 times a power of ten, for about six ticks.
double tick_step(double extent) {
  const double power = std::pow(10.0, std::floor(std::log10(extent / 6)));
  const double rough = extent / 6 / power;
  if (rough > 5) return 10 * power;
  return rough > 2 ? 5 * power : 2 * power;
}

/// One chart's frame, and the way from its values to pixels.
class Chart {
 public:
  /// `cell` is its column and row on the page. It shows the values from `low` to `high`.
  Chart(Svg& svg, Vec2 cell, Vec2 low, Vec2 high)
      : svg_(svg),
        corner_(first_chart + Vec2{cell.x * chart_pitch.x, cell.y * chart_pitch.y}),
        low_(low),
        high_(high) {}

  void title(std::string_view words, std::string_view explanation) {
    svg_.text(corner_ - Vec2{0, 28}, words, {.colour = ink, .size = 14, .bold = true});
    svg_.text(corner_ - Vec2{0, 10}, explanation, {.colour = faint_ink, .size = 12});
    svg_.rectangle(corner_, chart_size, {.stroke = faint_ink, .crisp = true});
  }

  void x_axis(std::string_view label) {
    for (const double x : ticks(low_.x, high_.x)) {
      line({x, low_.y}, {x, high_.y}, grid_ink);
      caption(pixel_of({x, low_.y}) + Vec2{0, 16}, fmt::format("{:g}", x), TextAnchor::Middle);
    }
    caption(corner_ + Vec2{chart_size.x / 2, chart_size.y + 34}, label, TextAnchor::Middle);
  }

  void y_axis() {
    for (const double y : ticks(low_.y, high_.y)) row(y, fmt::format("{:g}", y));
  }

  void row(double y, std::string_view label) {
    line({low_.x, y}, {high_.x, y}, grid_ink);
    caption(pixel_of({low_.x, y}) + Vec2{-6, 4}, label, TextAnchor::End);
  }

  void line(Vec2 from, Vec2 to, Colour colour) {
    svg_.line(pixel_of(from), pixel_of(to), {.stroke = colour, .crisp = true});
  }

  void curve(std::vector<Vec2> points) {
    for (Vec2& point : points) point = pixel_of(point);
    svg_.polyline(points, {.stroke = model_ink, .width = 2});
  }

  /// Of very many, an even sample.
  void dots(std::span<const Vec2> points, double radius) {
    Colour colour = data_ink;
    colour.alpha = 110;
    for (std::size_t i = 0; i < points.size(); i += 1 + points.size() / most_dots)
      svg_.circle(pixel_of(points[i]), radius, {.fill = colour});
    if (points.empty()) caption(corner_ + chart_size / 2, "Too few to fit", TextAnchor::Middle);
  }

 private:
  static std::vector<double> ticks(double low, double high) {
    const double step = tick_step(high - low);
    std::vector<double> values;
    for (long i = std::lround(std::ceil(low / step)); static_cast<double>(i) * step <= high; ++i)
      values.push_back(static_cast<double>(i) * step);
    return values;
  }

  /// What lies outside goes onto the frame.
  [[nodiscard]] Vec2 pixel_of(Vec2 value) const {
    const double right = std::clamp((value.x - low_.x) / (high_.x - low_.x), 0.0, 1.0);
    const double down = std::clamp((high_.y - value.y) / (high_.y - low_.y), 0.0, 1.0);
    return corner_ + Vec2{right * chart_size.x, down * chart_size.y};
  }

  void caption(Vec2 pixel, std::string_view words, TextAnchor anchor) {
    svg_.text(pixel, words, {.colour = faint_ink, .size = 12, .anchor = anchor});
  }

  Svg& svg_;
  Vec2 corner_;  // pixels
  Vec2 low_;
  Vec2 high_;
};

/// Half as much again as nearly all of the points reach on each axis, and at least `least`.
Vec2 extent_of(std::span<const Vec2> points, Vec2 least) {
  std::vector<double> xs;
  std::vector<double> ys;
  for (const Vec2 point : points) {
    xs.push_back(std::abs(point.x));
    ys.push_back(std::abs(point.y));
  }
  return {std::max(least.x, 1.04 * quantile(xs, 1.0)), std::max(least.y, 1.5 * quantile(ys, 0.98))};
}

void draw_residuals(Svg& svg, Vec2 cell, std::span<const Residuals> kicks, std::string_view title) {
  constexpr double bin_width = 0.05;  // s
  constexpr std::size_t fewest_in_bin = 8;
  std::vector<Vec2> points;
  for (const Residuals& kick : kicks) {
    for (const Sighting& miss : kick) points.push_back({miss.time, miss.position.x * 1000});
  }
  const Vec2 extent = extent_of(points, {1.0, 1.0});
  std::vector<Vec2> medians;
  for (int bin = 0; bin * bin_width < extent.x; ++bin) {
    const double middle = (bin + 0.5) * bin_width;
    std::vector<double> misses;
    for (const Vec2 point : points) {
      if (std::abs(point.x - middle) < bin_width / 2) misses.push_back(point.y);
    }
    if (misses.size() >= fewest_in_bin) medians.push_back({middle, median(misses)});
  }

  Chart chart(svg, cell, {0.0, -extent.y}, extent);
  chart.x_axis("s since the kick");
  chart.y_axis();
  chart.title(title, "mm that the ball was seen ahead of the model; the line is the median");
  chart.dots(points, 1.3);
  if (medians.size() > 1) chart.curve(medians);
}

void draw_rolls(Svg& svg, Vec2 cell, const Findings& findings) {
  constexpr int curve_steps = 40;
  std::vector<Vec2> points;
  points.reserve(findings.rolls.size());
  for (const Roll& roll : findings.rolls) points.push_back({roll.speed, roll.decel});
  const Vec2 extent = extent_of(points, {1.0, 0.1});
  Chart chart(svg, cell, {}, extent);
  chart.x_axis("speed, m/s");
  chart.y_axis();
  chart.title("Rolling", "m/s² of deceleration in each roll; the line is the fitted law");
  chart.dots(points, 2.2);

  const Figure* decel = findings.ball_figure("rolling_decel");
  const Figure* drag = findings.ball_figure("rolling_drag");
  if (decel == nullptr) return;
  const RollingLaw law{decel->estimate, drag != nullptr ? drag->estimate : Estimate{}};
  std::vector<Vec2> curve;
  for (int i = 0; i <= curve_steps; ++i) {
    const double speed = extent.x * i / curve_steps;
    curve.push_back({speed, law.at(speed)});
  }
  chart.curve(curve);
}

void draw_singles(Svg& svg, Vec2 cell, const Findings& findings) {
  constexpr double widest = 30.0;  // per cent
  std::vector<std::string_view> keys;
  std::vector<Vec2> points;
  for (const Figure& figure : findings.figures) {
    if (figure.singles.empty()) continue;
    keys.push_back(figure.name.key);
    for (const double single : figure.singles) {
      // Golden steps spread the dots evenly over the row's height.
      const double jitter = std::fmod(static_cast<double>(points.size()) * std::numbers::phi, 1.0);
      points.push_back({100 * (single / figure.estimate.value - 1),
                        0.5 * (jitter - 0.5) - static_cast<double>(keys.size())});
    }
  }
  const double bottom = -1.0 - static_cast<double>(keys.size());
  Chart chart(svg, cell, {-widest, bottom}, {widest, 0.0});
  chart.x_axis("per cent off the fitted figure");
  for (std::size_t i = 0; i < keys.size(); ++i) chart.row(-1.0 - static_cast<double>(i), keys[i]);
  chart.line({0.0, bottom}, {}, model_ink);
  chart.title("Single events", "each kick, roll, chip or rebound; far outliers lie on the frame");
  chart.dots(points, 2.2);
}

}  // namespace

std::string plot_residuals(const Findings& findings, const std::string& log_name) {
  const std::string title = "The fit to " + std::filesystem::path(log_name).filename().string();
  Svg svg(page_size, title);
  svg.text({first_chart.x, 34}, title, {.colour = ink, .size = 17, .bold = true});
  draw_residuals(svg, {0, 0}, findings.kick_residuals, "Flat kicks, against the fitted figures");
  draw_residuals(svg, {1, 0}, findings.chip_residuals, "Chips, each against its own hops");
  draw_rolls(svg, {0, 1}, findings);
  draw_singles(svg, {1, 1}, findings);
  return svg.document();
}

}  // namespace omnipitch::fit
