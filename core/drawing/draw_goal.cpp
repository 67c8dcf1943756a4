#include <algorithm>

#include "omnipitch/core/drawing/draw_world.h"

namespace omnipitch {
namespace {

/// A sector for the headings that count, and an arrow along the one that is asked for.
void add_goal_heading(Drawing& drawing, const Disc& mark, const Task& task, Colour colour,
                      const DrawOptions& options) {
  constexpr int sides = 12;
  const double reach = mark.radius + options.points(12);
  const double tolerance = std::min(task.heading_tolerance, pi);
  for (const double side : {-1.0, 1.0}) {  // in halves, since areas are convex
    std::vector<Vec2> sector{mark.centre};
    for (int i = 0; i <= sides; ++i) {
      sector.push_back(mark.centre +
                       direction(*task.goal_heading + side * tolerance * i / sides) * reach);
    }
    drawing.area(std::move(sector), faded(colour, 0.25));
  }

  const Vec2 forward = direction(*task.goal_heading);
  const Vec2 tip = mark.centre + forward * reach;
  const Vec2 neck = tip - forward * options.points(7);
  const Vec2 barb = left_of(forward) * options.points(3.5);
  drawing.path({mark.centre, neck}, colour, options.points(1.3));
  drawing.area({tip, neck + barb, neck - barb}, colour);
}

}  // namespace

Drawing draw_goal_mark(const Disc& mark, Colour colour, const DrawOptions& options) {
  Drawing drawing;
  drawing.disc(mark, faded(colour, 0.14));
  drawing.circle(mark, faded(colour, 0.85), options.points(1.3));
  drawing.disc({mark.centre, options.points(2)}, colour);
  return drawing;
}

Drawing draw_goal(const Body& body, const Task& task, Colour colour, const DrawOptions& options) {
  const Disc mark{*task.goal, goal_mark_radius(body, options.metres_per_point)};
  Drawing drawing = draw_goal_mark(mark, colour, options);
  if (task.goal_tolerance != arrival_distance) {
    const Disc near_enough{mark.centre, task.goal_tolerance};
    drawing.disc(near_enough, faded(colour, 0.07));
    drawing.circle(near_enough, faded(colour, 0.45), options.points(0.8));
  }
  if (task.goal_heading) add_goal_heading(drawing, mark, task, colour, options);
  return drawing;
}

}  // namespace omnipitch
