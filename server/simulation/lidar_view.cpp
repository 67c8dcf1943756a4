#include "omnipitch/server/simulation/lidar_view.h"

#include "omnipitch/core/model/quantities.h"

namespace omnipitch {
namespace {

/// The largest that a scenario can have. A map may lie further out than that, and then the floor
/// covers all coordinates. Only what the robot knows already decides between the two.
Pitch blank_pitch(Vec2 start, const Task& task) {
  const double largest = range_of(&Pitch::length).high;
  const Bounds middle = Bounds::around(Vec2{}, 0.4 * largest);
  const bool fits = middle.contains(start) && middle.contains(task.goal.value_or(start));
  const double side = fits ? largest : 2 * coordinate_range.high;
  return {.length = side, .width = side, .end_margin = 0.0, .side_margin = 0.0};
}

World world_with_only(const World& real, BodyId robot, const Pitch& pitch) {
  World world{.tick_rate = real.tick_rate,
              .pitch = pitch,
              .models = {real.spec_of(robot)},
              .bodies = {real.bodies[robot]},
              .camera = real.camera};
  world.bodies.front().model = 0;
  return world;
}

}  // namespace

LidarView::LidarView(const World& real, BodyId robot, Vec2 start, const Task& task)
    : robot_(robot),
      world_(world_with_only(real, robot, blank_pitch(start, task))),
      scene_{.bodies = {BodyState{}}},
      neighbours_(world_, scene_) {}

Observation LidarView::narrow(const Observation& all) {
  scene_.time = all.scene.time;
  scene_.bodies.front() = all.body(robot_);
  neighbours_.invalidate();
  return {.world = world_,
          .tick = all.tick,
          .time = all.time,
          .scene = scene_,
          .neighbours = neighbours_,
          .own = all.own,
          .match = match_,
          .canvas = all.canvas};
}

}  // namespace omnipitch
