#pragma once

#include "omnipitch/server/experiments/compare/plot.h"
#include "omnipitch/server/experiments/compare/svg.h"

namespace omnipitch {

inline constexpr std::string_view dark_grey = "#24292f";
inline constexpr std::string_view mid_grey = "#6e7781";
inline constexpr std::string_view light_grey = "#c5ccd3";
inline constexpr std::string_view grid_grey = "#e8ebee";
inline constexpr std::string_view floor_grey = "#fafbfc";
inline constexpr std::string_view alarm_red = "#d1242f";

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
[[nodiscard]] PlotView view_of(const Scenario& scenario, std::span<const PlottedRun> runs);

/// Draws a scenario's field, and runs on it, at one place in a picture.
class FieldPlot {
 public:
  /// `corner` and `width` are in pixels.
  FieldPlot(Svg& svg, const Scenario& scenario, const PlotView& view, Vec2 corner, double width);
  ~FieldPlot() { svg_.end_clip(); }
  FieldPlot(const FieldPlot&) = delete;
  FieldPlot& operator=(const FieldPlot&) = delete;

  /// Everything but the travellers: their tracks, and the bodies themselves at `moment`.
  void draw_others(const Tracks& tracks, const Tracks::Sample& moment);
  /// The travellers' paths and collisions, and the robots themselves at `moment`.
  void draw_travellers(const PlottedRun& run, const Tracks::Sample& moment,
                       std::string_view colour);

 private:
  [[nodiscard]] Vec2 at(Vec2 point) const;
  [[nodiscard]] bool is_traveller(BodyId id) const;
  [[nodiscard]] bool is_target(BodyId id) const;
  [[nodiscard]] double obstacles_run(const Tracks& tracks) const;
  [[nodiscard]] std::vector<Vec2> points_of(const Tracks& tracks, BodyId id, double from,
                                            double until) const;

  void draw_grid();
  void draw_body(BodyId id, Vec2 position, const Paint& paint);
  void draw_arrow(const std::vector<Vec2>& points, Paint paint);
  void draw_track(const Tracks& tracks, BodyId id, double until, const Paint& paint);

  Svg& svg_;
  const Scenario& scenario_;
  const World& world_;
  std::vector<BodyId> travellers_;
  PlotView view_;
  Vec2 corner_;   // pixels
  double scale_;  // pixels a metre
};

}  // namespace omnipitch
