#include "omnipitch/agents/soccer/standard/ball_control.h"

#include <algorithm>

#include "omnipitch/agents/soccer/skills/approach.h"

namespace omnipitch::soccer {
namespace {

constexpr double tackle_range = 1.2;  // m; an opponent that is farther off is too late for any turn
constexpr double detour_time = 0.1;   // s for each squared radian that it must go round the player

}  // namespace

BallControl::BallControl(const Player& player, const ActionValues& values, Vec2 from)
    : player_(player),
      values_(values),
      from_(from),
      is_catching_(!player.has_ball() && is_incoming(player)) {
  const Robot& robot = player.robot();
  if (player.has_ball()) {
    facing_ = direction(robot.heading);
    pivot_ = stopping_point(robot);
  } else {
    facing_ = is_catching_ ? -unit(player.game().ball().velocity) : unit(from - robot.position);
    pivot_ = from - facing_ * robot.reach;
  }
}

double BallControl::handling_time(Vec2 target) const {
  if (player_.game().set_piece()) return 0.0;
  if (is_catching_) return values_.control_time(-facing_, target - from_);
  return values_.turn_time(angle_of(to_frame(target - from_, facing_)));
}

double BallControl::tackle_margin(Vec2 target) const {
  const double handling = handling_time(target);
  if (handling == 0.0) return unlimited;

  const double turn = angle_of(to_frame(target - pivot_, facing_));
  double margin = unlimited;
  for (const Robot* opponent : player_.game().opponents()) {
    if (opponent->is_keeper || distance(opponent->position, pivot_) > tackle_range) continue;

    // Its chances are where the ball passes nearest to it, and where the turn ends.
    const double bearing = angle_of(to_frame(opponent->position - pivot_, facing_));
    for (const double angle :
         {std::clamp(bearing, std::min(turn, 0.0), std::max(turn, 0.0)), turn}) {
      if (angle == 0.0) continue;
      const Vec2 ball = pivot_ + rotated(facing_, angle) * player_.robot().reach;
      const double arrival = time_to_touch(*opponent, ball, opponent->reach) +
                             detour_time * square(wrap_angle(bearing - angle));
      margin = std::min(margin, arrival - handling * std::sqrt(angle / turn));
    }
  }
  return margin;
}

}  // namespace omnipitch::soccer
