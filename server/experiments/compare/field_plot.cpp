#include "omnipitch/server/experiments/compare/field_plot.h"

#include <array>
#include <utility>

namespace omnipitch {
namespace {

// Obstacles' tracks that add up to more than this many widths of the view would hide everything.
// Each then shows only a short time either way.
constexpr double most_whole_tracks = 2.0;
constexpr double tail_time = 0.6;  // s

/// The metres that a body covers.
double run_of(const Tracks& tracks, BodyId id) {
  double run = 0.0;
  for (std::size_t i = 1; i < tracks.samples.size(); ++i)
    run += distance(tracks.samples[i - 1].positions[id], tracks.samples[i].positions[id]);
  return run;
}

}  // namespace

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
  for (const BodyId robot : robots_with_tasks(scenario)) {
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

FieldPlot::FieldPlot(Svg& svg, const Scenario& scenario, const PlotView& view, Vec2 corner,
                     double width)
    : svg_(svg),
      scenario_(scenario),
      world_(scenario.world),
      travellers_(robots_with_tasks(scenario)),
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

void FieldPlot::draw_others(const Tracks& tracks, const Tracks::Sample& moment) {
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

void FieldPlot::draw_travellers(const PlottedRun& run, const Tracks::Sample& moment,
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

Vec2 FieldPlot::at(Vec2 point) const {
  return corner_ + Vec2{point.x - view_.low.x, view_.high.y - point.y} * scale_;
}

bool FieldPlot::is_traveller(BodyId id) const {
  return std::ranges::binary_search(travellers_, id);
}

/// The metres that all obstacles cover together.
double FieldPlot::obstacles_run(const Tracks& tracks) const {
  double run = 0.0;
  for (BodyId id = 0; id < world_.body_count(); ++id) {
    if (!is_traveller(id) && !is_target(id)) run += run_of(tracks, id);
  }
  return run;
}

bool FieldPlot::is_target(BodyId id) const {
  return std::ranges::find(scenario_.tasks, std::optional(id), &Task::target) !=
         scenario_.tasks.end();
}

void FieldPlot::draw_grid() {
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

void FieldPlot::draw_body(BodyId id, Vec2 position, const Paint& paint) {
  svg_.circle(at(position), world_.bodies[id].radius * scale_, paint);
}

/// The samples that span the times `from` to `until`.
std::vector<Vec2> FieldPlot::points_of(const Tracks& tracks, BodyId id, double from,
                                       double until) const {
  std::vector<Vec2> points;
  for (const Tracks::Sample& sample : tracks.samples) {
    if (sample.time >= from) points.push_back(at(sample.positions[id]));
    if (sample.time >= until) break;
  }
  return points;
}

void FieldPlot::draw_arrow(const std::vector<Vec2>& points, Paint paint) {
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
void FieldPlot::draw_track(const Tracks& tracks, BodyId id, double until, const Paint& paint) {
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

}  // namespace omnipitch
