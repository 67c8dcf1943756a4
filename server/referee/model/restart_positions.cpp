#include "omnipitch/server/referee/model/restart_positions.h"

#include "omnipitch/server/referee/model/markings.h"

namespace omnipitch {

RestartPositions::RestartPositions(const RuleInput& input, Play play, Team team, Vec2 spot)
    : input_(input),
      play_(play),
      team_(team),
      spot_(spot),
      taker_(input.nearest_robot(team, spot)) {}

double RestartPositions::shortfall(BodyId robot, Vec2 point) const {
  switch (play_) {
    case Play::PrepareKickoff: return at_kickoff(robot, point);
    case Play::PreparePenalty: return at_penalty(robot, point);
    case Play::BallPlacement: return at_placement(robot, point);
    default: return at_free_kick(robot, point);
  }
}

bool RestartPositions::is_wrong(BodyId robot, double tolerance) const {
  return input_.present(robot) && shortfall(robot, input_.position(robot)) > tolerance;
}

bool RestartPositions::all_correct() const {
  return std::ranges::none_of(input_.players, [&](BodyId robot) { return is_wrong(robot); });
}

bool RestartPositions::faces_penalty(BodyId robot) const {
  return play_ == Play::PreparePenalty && input_.team_of(robot) != team_ && input_.is_keeper(robot);
}

double RestartPositions::at_kickoff(BodyId robot, Vec2 point) const {
  const Team side = input_.team_of(robot);
  const double radius = input_.radius(robot);
  const double past_halfway = attack_sign(side) * point.x + radius;
  const double beyond_circle = length(point) - input_.rules.pitch.centre_circle_radius;
  if (robot == taker_ && input_.match.limits.taker_in_own_half) return past_halfway;
  if (robot == taker_) return std::min(past_halfway, beyond_circle);

  const double wrong = std::max(past_halfway, radius - beyond_circle);
  return side == team_ ? wrong : std::max(wrong, at_free_kick(robot, point));
}

double RestartPositions::at_penalty(BodyId robot, Vec2 point) const {
  const Pitch& pitch = input_.rules.pitch;
  const double radius = input_.radius(robot);
  if (robot == taker_) return -unlimited;
  if (faces_penalty(robot)) {
    const double off_line = std::abs(point.x - own_goal(pitch, input_.team_of(robot)).x) - radius;
    return std::max(off_line, std::abs(point.y) - pitch.goal_width / 2);
  }
  const double behind_ball = attack_sign(team_) * (spot_.x - point.x) - radius;
  return input_.rules.limits.penalty_distance - behind_ball;
}

double RestartPositions::at_placement(BodyId robot, Vec2 point) const {
  if (input_.team_of(robot) == team_) return -unlimited;
  const double gap = distance(Segment{input_.ball.position, spot_}, point) - input_.radius(robot);
  return input_.rules.limits.ball_distance - gap;
}

/// A force start is a free kick that belongs to neither team.
double RestartPositions::at_free_kick(BodyId robot, Vec2 point) const {
  const PlayLimits& limits = input_.rules.limits;
  const Team side = input_.team_of(robot);
  const double radius = input_.radius(robot);
  const double area_gap = gap_to_defence_area(input_.rules.pitch, opponent_of(side), point);
  const double near_area = limits.defence_distance - (area_gap - radius);
  if (side == team_) return near_area;
  return std::max(near_area, limits.ball_distance - (distance(point, spot_) - radius));
}

}  // namespace omnipitch
