#include "omnipitch/server/compare/plot.h"

#include <array>
#include <utility>

#include <fmt/core.h>

#include "omnipitch/server/compare/svg.h"

namespace omnipitch {
namespace {

// Okabe and Ito's colours, which most people with colour blindness can tell apart.
constexpr std::array<std::string_view, 8> run_colours{"#0072b2", "#e69f00", "#009e73", "#cc79a7",
                                                      "#56b4e9", "#d55e00", "#6a4c93", "#8c8c00"};
constexpr std::string_view dark_grey = "#24292f";
constexpr std::string_view mid_grey = "#6e7781";
constexpr std::string_view light_grey = "#c5ccd3";
constexpr std::string_view grid_grey = "#e8ebee";
constexpr std::string_view floor_grey = "#fafbfc";
constexpr std::string_view alarm_red = "#d1242f";

// The layout, in pixels.
constexpr double page_margin = 20.0;
constexpr double title_height = 44.0;
constexpr double row_height = 22.0;
constexpr double large_field = 760.0;
constexpr double small_field = 440.0;

// Obstacles' tracks that add up to more than this many widths of the view would hide everything.
// Each then shows only a short time either way.
constexpr double most_whole_tracks = 2.0;
constexpr double tail_time = 0.6;  // s

std::string_view colour_of(std::size_t run) { return run_colours[run % run_colours.size()]; }

/// "arrived in 4.20 s, 8.13 m" or "15 of 16 arrived, 2 collisions"
std::string verdict_on(const TrialResult& trial) {
  if (!trial.refusal.empty()) return "refused";
  std::size_t arrivals = 0;
  std::uint32_t collisions = 0;
  for (const RobotOutcome& outcome : trial.outcomes) {
    arrivals += outcome.arrived_at ? 1 : 0;
    collisions += outcome.collisions;
  }
  const RobotOutcome& first = trial.outcomes.front();
  std::string words = "did not arrive";
  if (trial.outcomes.size() > 1) {
    words = fmt::format("{} of {} arrived", arrivals, trial.outcomes.size());
  } else if (first.arrived_at) {
    words = fmt::format("{:.2f} s, {:.2f} m", *first.arrived_at, first.path_length);
  }
  if (collisions == 0) return words;
  return fmt::format("{}, {} collision{}", words, collisions, collisions == 1 ? "" : "s");
}

/// The metres that a body covers.
double run_of(const Tracks& tracks, BodyId id) {
  double run = 0.0;
  for (std::size_t i = 1; i < tracks.samples.size(); ++i)
    run += distance(tracks.samples[i - 1].positions[id], tracks.samples[i].positions[id]);
  return run;
}

/// The part of the field that a plot shows, in m.
struct PlotView {
  Vec2 low{unlimited, unlimited};
  Vec2 high{-unlimited, -unlimited};

  void include(Vec2 point) {
    low = {std::min(low.x, point.x), std::min(low.y, point.y)};
    high = {std::max(high.x, point.x), std::max(high.y, point.y)};
  }

  [[nodiscard]] Vec2 middle() const { return (low + high) / 2; }
  [[nodiscard]] Vec2 size() const { return high - low; }
  [[nodiscard]] Vec2 pixels(double width) const { return size() * (width / size().x); }

  /// The metres between the grid's lines: a power of ten.
  [[nodiscard]] double grid_step() const {
    constexpr double least_cells = 2.5;
    return std::pow(10.0, std::floor(std::log10(size().x / least_cells)));
  }
};

/// A wide frame around all that happened on the field.
PlotView view_of(const Scenario& scenario, std::span<const PlottedRun> runs) {
  const World& world = scenario.world;
  const Vec2 corner = world.pitch.outer_corner();
  PlotView used;
  const auto include = [&](Vec2 point) {
    used.include(
        {std::clamp(point.x, -corner.x, corner.x), std::clamp(point.y, -corner.y, corner.y)});
  };
  for (const Wall& wall : world.walls) {
    if (wall.kind == WallKind::Inner)
      std::ranges::for_each(std::array{wall.line.from, wall.line.to}, include);
  }
  for (const BodyId robot : travellers_of(scenario)) {
    include(scenario.start.bodies[robot].position);
    if (const std::optional<Vec2> goal = scenario.tasks[robot].goal) include(*goal);
  }
  for (const PlottedRun& run : runs) {
    for (const Tracks::Sample& sample : run.tracks.samples)
      std::ranges::for_each(sample.positions, include);
  }

  constexpr double padding = 0.35;   // m
  constexpr double flattest = 0.35;  // height over width
  constexpr double tallest = 0.75;
  Vec2 half = used.size() / 2 + Vec2{padding, padding};
  half = {std::max(half.x, half.y / tallest), std::max(half.y, half.x * flattest)};
  return {.low = used.middle() - half, .high = used.middle() + half};
}

/// Draws a scenario's field, and runs on it, at one place in a picture.
class FieldPlot {
 public:
  FieldPlot(Svg& svg, const Scenario& scenario, const PlotView& view, Vec2 corner, double width)
      : svg_(svg),
        scenario_(scenario),
        world_(scenario.world),
        travellers_(travellers_of(scenario)),
        view_(view),
        corner_(corner),
        scale_(width / view.size().x) {
    svg_.rectangle(corner, view.pixels(width), {.fill = floor_grey, .stroke = light_grey});
    svg_.begin_clip(corner, view.pixels(width));
    draw_grid();
    for (const Wall& wall : world_.walls) {
      svg_.line(
          at(wall.line.from), at(wall.line.to),
          {.stroke = wall.kind == WallKind::Inner ? dark_grey : mid_grey,
           .width = std::max(wall.kind == WallKind::Inner ? 3.0 : 1.5, wall.thickness * scale_)});
    }
  }

  ~FieldPlot() { svg_.end_clip(); }
  FieldPlot(const FieldPlot&) = delete;
  FieldPlot& operator=(const FieldPlot&) = delete;

  /// Everything but the travellers: their tracks, and the bodies themselves at `moment`.
  void draw_others(const Tracks& tracks, const Tracks::Sample& moment) {
    const bool is_busy = obstacles_run(tracks) > most_whole_tracks * view_.size().x;
    const Paint trail{.stroke = light_grey, .width = 1.5};
    for (BodyId id = 0; id < world_.body_count(); ++id) {
      if (is_traveller(id)) continue;
      Paint body{.fill = light_grey, .stroke = mid_grey};
      if (is_target(id)) {
        draw_track(tracks, id, unlimited, {.stroke = dark_grey, .width = 1.3, .dashed = true});
        body = {.fill = mid_grey, .stroke = dark_grey};
      } else if (is_busy) {
        const double from = std::max(0.0, moment.time - tail_time);
        draw_arrow(points_of(tracks, id, from, moment.time + tail_time), trail);
        // A start says little of where it met the robots, so it should not look solid.
        if (moment.time == 0.0 && run_of(tracks, id) > 0.0) body.opacity = 0.35;
      } else {
        draw_track(tracks, id, unlimited, trail);
      }
      draw_body(id, moment.positions[id], body);
    }
  }

  /// The travellers' paths and collisions, and the robots themselves at `moment`.
  void draw_travellers(const PlottedRun& run, const Tracks::Sample& moment,
                       std::string_view colour) {
    const double width = travellers_.size() == 1 ? 2.2 : 1.4;
    for (const RobotOutcome& outcome : run.trial.outcomes) {
      const BodyId id = outcome.robot;
      draw_track(run.tracks, id, outcome.arrived_at.value_or(unlimited),
                 {.stroke = colour, .width = width});
      draw_body(id, moment.positions[id], {.fill = colour, .stroke = colour, .opacity = 0.6});
      svg_.circle(at(scenario_.start.bodies[id].position), 3.0, {.fill = dark_grey});
      if (const std::optional<Vec2> goal = scenario_.tasks[id].goal)
        svg_.circle(at(*goal), 5.5, {.stroke = dark_grey, .width = 1.5});
    }
    for (const Vec2 place : run.tracks.collisions) {
      for (const Vec2 arm : {Vec2{5.0, 5.0}, Vec2{5.0, -5.0}})
        svg_.line(at(place) - arm, at(place) + arm, {.stroke = alarm_red, .width = 2.5});
    }
  }

 private:
  [[nodiscard]] Vec2 at(Vec2 point) const {
    return corner_ + Vec2{point.x - view_.low.x, view_.high.y - point.y} * scale_;
  }

  [[nodiscard]] bool is_traveller(BodyId id) const {
    return std::ranges::binary_search(travellers_, id);
  }

  /// The metres that all obstacles cover together.
  [[nodiscard]] double obstacles_run(const Tracks& tracks) const {
    double run = 0.0;
    for (BodyId id = 0; id < world_.body_count(); ++id) {
      if (!is_traveller(id) && !is_target(id)) run += run_of(tracks, id);
    }
    return run;
  }

  [[nodiscard]] bool is_target(BodyId id) const {
    return std::ranges::find(scenario_.tasks, std::optional(id), &Task::target) !=
           scenario_.tasks.end();
  }

  void draw_grid() {
    const auto [low, high] = view_;
    const double step = view_.grid_step();
    const Vec2 first = Vec2{std::ceil(low.x / step), std::ceil(low.y / step)} * step;
    for (Vec2 node = first; node.x < high.x || node.y < high.y; node += {step, step}) {
      if (node.x < high.x)
        svg_.line(at({node.x, low.y}), at({node.x, high.y}), {.stroke = grid_grey});
      if (node.y < high.y)
        svg_.line(at({low.x, node.y}), at({high.x, node.y}), {.stroke = grid_grey});
    }
  }

  void draw_body(BodyId id, Vec2 position, const Paint& paint) {
    svg_.circle(at(position), world_.bodies[id].radius * scale_, paint);
  }

  /// The samples that span the times `from` to `until`.
  [[nodiscard]] std::vector<Vec2> points_of(const Tracks& tracks, BodyId id, double from,
                                            double until) const {
    std::vector<Vec2> points;
    for (const Tracks::Sample& sample : tracks.samples) {
      if (sample.time >= from) points.push_back(at(sample.positions[id]));
      if (sample.time >= until) break;
    }
    return points;
  }

  void draw_arrow(const std::vector<Vec2>& points, Paint paint) {
    constexpr Vec2 barb{-6.0, 3.5};  // pixels back and to the side
    const Vec2 tip = points.back();
    const auto tail = std::find_if(points.rbegin(), points.rend(),
                                   [&](Vec2 point) { return distance(point, tip) > -barb.x; });
    if (tail == points.rend()) return;
    svg_.polyline(points, paint);
    const Vec2 along = unit(tip - *tail);
    paint.dashed = false;
    svg_.polyline(
        std::array{tip + from_frame(barb, along), tip, tip + from_frame({barb.x, -barb.y}, along)},
        paint);
  }

  /// An arrow with a dot at each second.
  void draw_track(const Tracks& tracks, BodyId id, double until, const Paint& paint) {
    draw_arrow(points_of(tracks, id, 0.0, until), paint);
    double second = 1.0;
    Vec2 last_dot = at(tracks.samples.front().positions[id]);
    for (const Tracks::Sample& sample : tracks.samples) {
      if (sample.time < second - world_.dt() / 2 || sample.time > until) continue;
      second += 1.0;
      const Vec2 dot = at(sample.positions[id]);
      if (distance(std::exchange(last_dot, dot), dot) > paint.width)
        svg_.circle(dot, paint.width + 0.9, {.fill = paint.stroke});
    }
  }

  Svg& svg_;
  const Scenario& scenario_;
  const World& world_;
  std::vector<BodyId> travellers_;
  PlotView view_;
  Vec2 corner_;   // pixels
  double scale_;  // pixels a metre
};

/// A page with its title above `content` pixels of room, and the key below.
Svg start_page(const std::string& title, const PlotView& view, Vec2 content,
               std::string_view bodies) {
  const Vec2 size{std::max(content.x, large_field) + 2 * page_margin,
                  title_height + content.y + row_height + page_margin / 2};
  Svg svg(size, title);
  svg.text({page_margin, title_height - 14}, title,
           {.colour = dark_grey, .size = 17, .bold = true});
  svg.text({page_margin, size.y - 14},
           fmt::format("Grid: {:g} m. Dots: each second. Ring: goal. Dashes: target. Cross: "
                       "collision. Bodies: {}.",
                       view.grid_step(), bodies),
           {.colour = mid_grey, .size = 11.5});
  return svg;
}

/// One row of `width` pixels: a swatch, the planner and how it fared.
void draw_label(Svg& svg, Vec2 corner, double width, const PlottedRun& run,
                std::string_view colour) {
  const Vec2 baseline = corner + Vec2{0.0, 15.0};
  const bool failed = !std::ranges::all_of(run.trial.outcomes, &RobotOutcome::succeeded);
  svg.line(baseline + Vec2{2.0, -4.0}, baseline + Vec2{18.0, -4.0}, {.stroke = colour, .width = 4});
  svg.text(baseline + Vec2{27.0, 0.0}, run.planner, {.colour = dark_grey, .bold = true});
  svg.text(baseline + Vec2{width, 0.0}, verdict_on(run.trial),
           {.colour = failed ? alarm_red : mid_grey, .ends_at_point = true});
}

}  // namespace

std::string plot_together(const std::string& title, const Scenario& scenario,
                          std::span<const PlottedRun> runs) {
  constexpr std::size_t columns = 2;
  const std::size_t rows = (runs.size() + columns - 1) / columns;
  const PlotView view = view_of(scenario, runs);
  const Vec2 field = view.pixels(large_field);
  const double legend_height = static_cast<double>(rows) * row_height + page_margin / 2;
  Svg svg = start_page(title, view, field + Vec2{0.0, legend_height}, "at the start");
  {
    FieldPlot plot(svg, scenario, view, {page_margin, title_height}, large_field);
    const auto longest = std::ranges::max_element(runs, {}, [](const PlottedRun& run) {
      return run.trial.refusal.empty() ? run.tracks.samples.size() : 0;
    });
    if (longest->trial.refusal.empty()) {
      const Tracks::Sample& start = longest->tracks.samples.front();
      plot.draw_others(longest->tracks, start);
      for (std::size_t i = 0; i < runs.size(); ++i)
        plot.draw_travellers(runs[i], start, colour_of(i));
    }
  }

  constexpr double label_width = large_field / columns - page_margin;
  for (std::size_t i = 0; i < runs.size(); ++i) {
    const std::size_t row = i % rows;
    const Vec2 corner{
        page_margin + (i < rows ? 0.0 : large_field - label_width),
        title_height + field.y + page_margin / 2 + static_cast<double>(row) * row_height};
    draw_label(svg, corner, label_width, runs[i], colour_of(i));
  }
  return svg.document();
}

std::string plot_apart(const std::string& title, const Scenario& scenario,
                       std::span<const PlottedRun> runs) {
  constexpr std::size_t most_in_two_columns = 4;
  const std::size_t columns =
      std::min<std::size_t>(runs.size(), runs.size() > most_in_two_columns ? 3 : 2);
  const std::size_t rows = (runs.size() + columns - 1) / columns;
  const double room = columns == 1 ? large_field : small_field;
  const PlotView view = view_of(scenario, runs);
  const Vec2 field = view.pixels(room);
  const Vec2 cell{room + page_margin, row_height + field.y + page_margin / 2};
  const auto offset = [&](std::size_t column, std::size_t row) {
    return Vec2{cell.x * static_cast<double>(column), cell.y * static_cast<double>(row)};
  };

  Svg svg = start_page(title, view, offset(columns, rows) - Vec2{page_margin, 0.0},
                       "at the closest call");
  for (std::size_t i = 0; i < runs.size(); ++i) {
    const PlottedRun& run = runs[i];
    const Vec2 corner = Vec2{page_margin, title_height} + offset(i % columns, i / columns);
    draw_label(svg, corner, room, run, colour_of(i));
    FieldPlot plot(svg, scenario, view, corner + Vec2{0.0, row_height}, room);
    if (!run.trial.refusal.empty()) continue;
    plot.draw_others(run.tracks, run.tracks.closest_call);
    plot.draw_travellers(run, run.tracks.closest_call, colour_of(i));
  }
  return svg.document();
}

}  // namespace omnipitch
