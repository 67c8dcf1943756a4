#include "omnipitch/server/referee/model/ball_history.h"

#include "omnipitch/server/referee/model/markings.h"

namespace omnipitch {
namespace {

constexpr double least_jump = 0.001;  // m

/// The share of the way from `from` to `to` at which a coordinate passes `limit`, of either sign.
double share_until(double limit, double from, double to) {
  if (std::abs(from) > limit) return 0.0;
  if (std::abs(to) <= limit) return unlimited;
  return (std::copysign(limit, to) - from) / (to - from);
}

/// Follows the path leg by leg, as a fast ball can enter the goal and rebound within one tick.
std::optional<BallExit> find_exit(const World& world, std::span<const Vec2> path, double height) {
  const Pitch& pitch = world.pitch;
  const double clearance = half_line_width + world.ball_spec.radius;
  for (std::size_t leg = 0; leg + 1 < path.size(); ++leg) {
    const Vec2 from = path[leg];
    const Vec2 to = path[leg + 1];
    const double to_goal_line = share_until(pitch.length / 2 + clearance, from.x, to.x);
    const double to_touch_line = share_until(pitch.width / 2 + clearance, from.y, to.y);
    const double share = std::min(to_goal_line, to_touch_line);
    if (share == unlimited) continue;

    const Vec2 point = from + (to - from) * share;
    if (to_touch_line < to_goal_line) return BallExit{ExitLine::TouchLine, point};

    const bool came_from_field = std::abs(from.x) <= pitch.length / 2 + clearance;
    const bool in_mouth = std::abs(point.y) < pitch.goal_width / 2 && height < pitch.goal_height;
    return BallExit{came_from_field && in_mouth ? ExitLine::GoalMouth : ExitLine::GoalLine, point};
  }
  return std::nullopt;
}

}  // namespace

void BallHistory::update(const World& world, Play play, const Scene& before, const Snapshot& now) {
  const BodyState& was = before.bodies[*world.ball];
  const BodyState& is = now.scene.bodies[*world.ball];
  find_touches(world, now, touches);
  exit.reset();
  moved_by_hand = false;
  if (!is.present) return;

  // An untraced ball is taken to have gone straight from where it was last seen. After the
  // referee has requested a placement it may have been carried, so its path starts where it is now.
  const bool fetched = was.present && was.position != position;
  const std::array straight{fetched ? is.position : position, is.position};
  const std::span<const Vec2> path =
      now.ball_path.empty() ? std::span<const Vec2>(straight) : now.ball_path;
  moved_by_hand = fetched || distance(position, path.front()) > least_jump;
  position = is.position;
  if (moved_by_hand || !is_live(play)) {
    last_touch.reset();
    peak_height = {};
  }
  if (!is_live(play)) return;

  for (const Touch& touch : touches) {
    const Vec2 place = touch.kick_speed > 0.0 ? path.front() : position;
    last_touch = {.robot = touch.robot, .team = touch.team, .position = place, .play = play};
    peak_height[touch.team] = 0.0;
  }
  const double height = now.scene.ball_motion.height;
  for (const Team team : both_teams) peak_height[team] = std::max(peak_height[team], height);
  exit = find_exit(world, path, height);
}

}  // namespace omnipitch
