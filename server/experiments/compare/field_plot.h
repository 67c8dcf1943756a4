#pragma once

#include "omnipitch/core/drawing/draw_world.h"
#include "omnipitch/server/experiments/compare/plot.h"
#include "omnipitch/server/experiments/compare/svg.h"

namespace omnipitch {

inline constexpr Colour dark_grey = rgb(0x24292f);
inline constexpr Colour mid_grey = rgb(0x6e7781);
inline constexpr Colour light_grey = rgb(0xc5ccd3);
inline constexpr Colour alarm_red = rgb(0xd1242f);

/// The part of the field that a plot shows, and its size on the page.
struct PlotView {
  Box region;          // m
  double width = 0.0;  // pixels

  /// Pixels in a metre.
  [[nodiscard]] double scale() const { return width / region.width(); }
  [[nodiscard]] Vec2 pixels() const { return region.size() * scale(); }
};

/// By body. Runs of one seed have the same; the scenario's stand in where none took place.
[[nodiscard]] const std::vector<Task>& tasks_of(const Scenario& scenario,
                                                std::span<const PlottedRun> runs);

/// A landscape view of all that happened on the field, `width` pixels wide.
[[nodiscard]] PlotView view_of(const Scenario& scenario, std::span<const PlottedRun> runs,
                               double width);

/// Draws a scenario's field, and runs on it, at one place in a picture.
class FieldPlot {
 public:
  /// Draws the field and the goals. `corner` is the top left, in pixels.
  FieldPlot(Svg& svg, const Scenario& scenario, std::span<const Task> tasks, const PlotView& view,
            Vec2 corner);
  ~FieldPlot() { svg_.end_clip(); }
  FieldPlot(const FieldPlot&) = delete;
  FieldPlot& operator=(const FieldPlot&) = delete;

  /// The bodies without a task: their tracks, and the bodies themselves at `sample`.
  void draw_others(const Tracks& tracks, const Tracks::Sample& sample);
  /// The robots with a task: their paths and collisions, and the robots themselves at `sample`.
  void draw_robots(const PlottedRun& run, const Tracks::Sample& sample, Colour colour);

 private:
  [[nodiscard]] Vec2 at(Vec2 point) const { return transform_.to_pixels(point); }
  [[nodiscard]] bool has_task(BodyId id) const;
  [[nodiscard]] bool is_target(BodyId id) const;
  [[nodiscard]] double total_obstacle_distance(const Tracks& tracks) const;
  [[nodiscard]] std::vector<Vec2> points_of(const Tracks& tracks, BodyId id, double from,
                                            double until) const;

  /// Either the bodies with a task or those without. `colours` is by body.
  void paint_bodies(const Tracks::Sample& sample, bool with_task, std::span<const Colour> colours);
  void draw_arrow(const std::vector<Vec2>& points, SvgStyle style);
  void draw_track(const Tracks& tracks, BodyId id, double until, const SvgStyle& style);

  Svg& svg_;
  const Scenario& scenario_;
  const World& world_;
  std::vector<BodyId> robots_;  // those with a task
  PixelTransform transform_;
  DrawOptions options_;
};

}  // namespace omnipitch
