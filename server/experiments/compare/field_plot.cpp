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
double distance_covered(const Tracks& tracks, BodyId id) {
  double total = 0.0;
  for (std::size_t i = 1; i < tracks.samples.size(); ++i) {
    const Tracks::Sample& before = tracks.samples[i - 1];
    const Tracks::Sample& now = tracks.samples[i];
    if (before.present[id] && now.present[id])
      total += distance(before.positions[id], now.positions[id]);
  }
  return total;
}

}  // namespace

const std::vector<Task>& tasks_of(const Scenario& scenario, std::span<const PlottedRun> runs) {
  const auto has_run = [](const PlottedRun& run) { return !run.tracks.tasks.empty(); };
  const auto run = std::ranges::find_if(runs, has_run);
  return run != runs.end() ? run->tracks.tasks : scenario.tasks;
}

PlotView view_of(const Scenario& scenario, std::span<const PlottedRun> runs, double width) {
  const World& world = scenario.world;
  const Bounds bounds = world.bounds();
  Box used{{unlimited, unlimited}, {-unlimited, -unlimited}};
  const auto include = [&](Vec2 point) { used.include(bounds.nearest(point)); };
  for (const Wall& wall : world.walls) {
    if (wall.kind == WallKind::Inner)
      std::ranges::for_each(std::array{wall.line.from, wall.line.to}, include);
  }
  for (const BodyId robot : robots_with_tasks(scenario)) {
    if (const std::optional<Vec2> goal = tasks_of(scenario, runs)[robot].goal) include(*goal);
  }
  for (const PlottedRun& run : runs) {
    for (const Tracks::Sample& sample : run.tracks.samples) {
      for (BodyId id = 0; id < world.body_count(); ++id) {
        if (sample.present[id]) include(sample.positions[id]);
      }
    }
  }
  if (used.width() < 0.0) used = {bounds.low, bounds.high};  // every planner refused
  // On a map, what lies beside a route explains it.
  if (world.map) {
    const Box wider = used.grown(std::max(1.0, length(used.size()) / 10));
    used = {bounds.nearest(wider.low), bounds.nearest(wider.high)};
  }

  constexpr double padding = 0.35;   // m
  constexpr double flattest = 0.35;  // height over width
  constexpr double tallest = 0.75;
  Vec2 half = used.size() / 2 + Vec2{padding, padding};
  half = {std::max(half.x, half.y / tallest), std::max(half.y, half.x * flattest)};
  return {.region = Box::around(used.centre(), 2 * half), .width = width};
}

FieldPlot::FieldPlot(Svg& svg, const Scenario& scenario, std::span<const Task> tasks,
                     const PlotView& view, Vec2 corner)
    : svg_(svg),
      scenario_(scenario),
      world_(scenario.world),
      robots_(robots_with_tasks(scenario)),
      transform_{.origin = corner + Vec2{-view.region.low.x, view.region.high.y} * view.scale(),
                 .scale = view.scale()},
      options_{.metres_per_point = 1 / view.scale(), .visible = view.region, .theme = light_theme} {
  svg_.rectangle(corner, view.pixels(), {.stroke = light_grey, .width = 2.0});
  svg_.begin_clip(corner, view.pixels());
  svg_.paint(draw_field(world_, options_), transform_);
  for (const BodyId id : robots_) {
    if (tasks[id].goal)
      svg_.paint(draw_goal(world_.bodies[id], tasks[id], dark_grey, options_), transform_);
  }
  for (const Patrol& patrol : scenario.patrols) {
    Task task = tasks[patrol.robot];
    for (const Vec2 goal : patrol.goals) {
      if (goal == tasks[patrol.robot].goal) continue;
      task.goal = goal;
      svg_.paint(draw_goal(world_.bodies[patrol.robot], task, dark_grey, options_), transform_);
    }
  }
}

void FieldPlot::draw_others(const Tracks& tracks, const Tracks::Sample& sample) {
  const bool is_busy =
      total_obstacle_distance(tracks) > most_whole_tracks * options_.visible.width();
  const SvgStyle trail{.stroke = light_grey, .width = 1.5};
  std::vector<Colour> colours(world_.body_count());
  for (BodyId id = 0; id < world_.body_count(); ++id) {
    if (has_task(id)) continue;
    // Colour is kept for the planners, so a robot without a task is as grey as an obstacle.
    colours[id] = id == world_.ball ? palette::ball : palette::obstacle;
    if (is_target(id)) {
      draw_track(tracks, id, unlimited, {.stroke = dark_grey, .width = 1.3, .dashed = true});
      if (id != world_.ball) colours[id] = dark_grey;
    } else if (is_busy) {
      const double from = std::max(0.0, sample.time - tail_time);
      draw_arrow(points_of(tracks, id, from, sample.time + tail_time), trail);
      // A start says little of where it met the robots, so it should not look solid.
      if (sample.time == 0.0 && distance_covered(tracks, id) > 0.0)
        colours[id] = mixed(colours[id], options_.theme.floor, 0.65);
    } else {
      draw_track(tracks, id, unlimited, trail);
    }
  }
  paint_bodies(sample, false, colours);
}

void FieldPlot::draw_robots(const PlottedRun& run, const Tracks::Sample& sample, Colour colour) {
  const double width = robots_.size() == 1 ? 2.2 : 1.4;
  for (const RobotOutcome& outcome : run.trial.outcomes) {
    const BodyId id = outcome.robot;
    draw_track(run.tracks, id, outcome.arrived_at.value_or(unlimited),
               {.stroke = colour, .width = width});
    svg_.circle(at(run.tracks.samples.front().positions[id]), 3.0, {.fill = dark_grey});
  }
  paint_bodies(sample, true, std::vector(world_.body_count(), colour));
  for (const Vec2 place : run.tracks.collisions) {
    for (const Vec2 arm : {Vec2{5.0, 5.0}, Vec2{5.0, -5.0}})
      svg_.line(at(place) - arm, at(place) + arm, {.stroke = alarm_red, .width = 2.5});
  }
}

bool FieldPlot::has_task(BodyId id) const { return std::ranges::binary_search(robots_, id); }

/// The metres that all obstacles cover together.
double FieldPlot::total_obstacle_distance(const Tracks& tracks) const {
  double total = 0.0;
  for (BodyId id = 0; id < world_.body_count(); ++id) {
    if (!has_task(id) && !is_target(id)) total += distance_covered(tracks, id);
  }
  return total;
}

bool FieldPlot::is_target(BodyId id) const {
  return std::ranges::find(scenario_.tasks, std::optional(id), &Task::target) !=
         scenario_.tasks.end();
}

void FieldPlot::paint_bodies(const Tracks::Sample& sample, bool with_task,
                             std::span<const Colour> colours) {
  Snapshot snapshot;
  for (BodyId id = 0; id < world_.body_count(); ++id) {
    snapshot.scene.bodies.push_back({.position = sample.positions[id],
                                     .heading = sample.headings[id],
                                     .present = sample.present[id] && has_task(id) == with_task});
  }
  DrawOptions options = options_;
  options.body_colours = colours;
  svg_.paint(draw_bodies(world_, snapshot, options), transform_);
}

/// The samples that span the times `from` to `until`.
std::vector<Vec2> FieldPlot::points_of(const Tracks& tracks, BodyId id, double from,
                                       double until) const {
  std::vector<Vec2> points;
  for (const Tracks::Sample& sample : tracks.samples) {
    if (sample.time >= from && sample.present[id]) points.push_back(at(sample.positions[id]));
    if (sample.time >= until) break;
  }
  return points;
}

void FieldPlot::draw_arrow(const std::vector<Vec2>& points, SvgStyle style) {
  constexpr Vec2 barb{-6.0, 3.5};  // pixels back and to the side
  if (points.empty()) return;
  const Vec2 tip = points.back();
  const auto tail = std::find_if(points.rbegin(), points.rend(),
                                 [&](Vec2 point) { return distance(point, tip) > -barb.x; });
  if (tail == points.rend()) return;
  svg_.polyline(points, style);
  const Vec2 along = unit(tip - *tail);
  style.dashed = false;
  svg_.polyline(
      std::array{tip + from_frame(barb, along), tip, tip + from_frame({barb.x, -barb.y}, along)},
      style);
}

/// An arrow with a dot at each second.
void FieldPlot::draw_track(const Tracks& tracks, BodyId id, double until, const SvgStyle& style) {
  draw_arrow(points_of(tracks, id, 0.0, until), style);
  double second = 1.0;
  Vec2 last_dot = at(tracks.samples.front().positions[id]);
  for (const Tracks::Sample& sample : tracks.samples) {
    if (sample.time < second - world_.dt() / 2 || sample.time > until) continue;
    second += 1.0;
    if (!sample.present[id]) continue;
    const Vec2 dot = at(sample.positions[id]);
    if (distance(std::exchange(last_dot, dot), dot) > style.width)
      svg_.circle(dot, style.width + 0.9, {.fill = style.stroke});
  }
}

}  // namespace omnipitch
