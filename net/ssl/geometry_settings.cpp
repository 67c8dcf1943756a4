#include <algorithm>

#include "omnipitch/net/ssl/ball_model.h"
#include "omnipitch/net/ssl/setting_changes.h"
#include "omnipitch/net/ssl/settings.h"

namespace omnipitch::ssl {
namespace {

/// Older senders give the defence area only as lines. Its front is one of them.
void take_defence_area(const pb::FieldSize& field, SettingChanges& changes, Pitch& pitch) {
  const auto front = std::ranges::find(field.lines(), "LeftPenaltyStretch", &pb::FieldLine::name);
  const bool has_front = front != field.lines().end();
  double depth = field.penalty_area_depth();
  double width = field.penalty_area_width();
  if (has_front && !field.has_penalty_area_depth())
    depth = field.length() / 2.0 - std::abs(front->from().x());
  if (has_front && !field.has_penalty_area_width())
    width = std::abs(front->to().y() - front->from().y());

  changes.take(
      "the penalty area's depth", true,
      has_front || field.has_penalty_area_depth() ? depth / millimetres : pitch.defence_depth,
      positive(pitch.length / 3), pitch.defence_depth);
  changes.take(
      "the penalty area's width", true,
      has_front || field.has_penalty_area_width() ? width / millimetres : pitch.defence_width,
      positive(pitch.width), pitch.defence_width);
}

void take_pitch(const pb::FieldSize& field, SettingChanges& changes, Pitch& pitch) {
  const auto take = [&](const char* name, bool is_given, double value, Range range, double& into) {
    changes.take(name, is_given, value / millimetres, range, into);
  };
  constexpr Range side{.low = 1, .high = 100};
  take("field_length", true, field.length(), side, pitch.length);
  take("field_width", true, field.width(), side, pitch.width);
  take("goal_width", true, field.goal_width(), positive(pitch.width), pitch.goal_width);
  take("goal_depth", true, field.goal_depth(), positive(2), pitch.goal_depth);
  take("goal_height", field.has_goal_height(), field.goal_height(), positive(2), pitch.goal_height);
  take("boundary_width", true, field.boundary_width(), {.low = 0, .high = 10}, pitch.side_margin);
  // The goal must fit in front of the wall.
  const int end = field.has_boundary_width_goal_line() ? field.boundary_width_goal_line()
                                                       : field.boundary_width();
  take("boundary_width_goal_line", true, std::max(1.0 * end, field.goal_depth() + 20.0),
       positive(10), pitch.end_margin);
  take("center_circle_radius", field.has_centre_circle_radius(), field.centre_circle_radius(),
       positive(pitch.width / 2), pitch.centre_circle_radius);
  take_defence_area(field, changes, pitch);
}

void take_ball(const pb::Geometry& geometry, SettingChanges& changes, BallSpec& ball) {
  changes.take("ball_radius", geometry.field().has_ball_radius(),
               geometry.field().ball_radius() / millimetres, {.low = 0.01, .high = 0.05},
               ball.radius);
  const bool has_straight = geometry.models().has_straight();
  const auto& straight = geometry.models().straight();
  changes.take("-acc_slide", has_straight, -straight.sliding_acceleration(), ball,
               &BallSpec::sliding_decel);
  // A client that sends back what we told it keeps the finer model that this stands for.
  const double rolling_decel = -straight.rolling_acceleration();
  if (has_straight && single(rolling_decel) != single(league_rolling_decel(ball))) {
    changes.take("-acc_roll", true, rolling_decel, ball, &BallSpec::rolling_decel);
    changes.take("drag", true, 0.0, ball, &BallSpec::rolling_drag);
  }
  changes.take("k_switch", has_straight, straight.rolling_ratio(), ball, &BallSpec::rolling_ratio);
  const bool has_chip = geometry.models().has_chip();
  const auto& chip = geometry.models().chip();
  changes.take("damping_xy_first_hop", has_chip, chip.first_carry(), ball,
               &BallSpec::first_bounce_carry);
  changes.take("damping_xy_other_hops", has_chip, chip.later_carry(), ball,
               &BallSpec::later_bounce_carry);
  if (has_chip && single(chip.bounce()) != single(ball.bounce)) ball.later_bounce.reset();
  changes.take("damping_z", has_chip, chip.bounce(), ball, &BallSpec::bounce);
}

void replace_pitch(World& world, const Pitch& pitch) {
  world.pitch = pitch;
  std::erase_if(world.walls, [](const Wall& wall) { return wall.kind != WallKind::Inner; });
  const std::vector<Wall> outer = walls_of(pitch);
  world.walls.insert(world.walls.begin(), outer.begin(), outer.end());
  world.index_walls();
}

}  // namespace

bool adopt_geometry(const pb::Geometry& geometry, World& world, Problems& problems) {
  SettingChanges changes("INVALID_GEOMETRY", problems);
  Pitch pitch = world.pitch;
  BallSpec ball = world.ball_spec;
  if (!world.map) take_pitch(geometry.field(), changes, pitch);
  take_ball(geometry, changes, ball);
  if (!changes.is_valid() || !changes.is_new()) return false;

  if (!world.map) replace_pitch(world, pitch);
  world.ball_spec = ball;
  if (world.ball) {
    world.bodies[*world.ball].radius = ball.radius;
    world.bodies[*world.ball].height = 2 * ball.radius;
  }
  return true;
}

}  // namespace omnipitch::ssl
