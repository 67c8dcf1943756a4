#include "omnipitch/server/referee/model/restart_positions.h"

#include "omnipitch/server/referee/model/markings.h"

namespace omnipitch {

Positions::Positions(const Moment& moment, Play play, Team team, Vec2 spot)
    : moment_(moment),
      play_(play),
      team_(team),
      spot_(spot),
      taker_(moment.nearest_robot(team, spot)) {}

double Positions::shortfall(BodyId robot, Vec2 point) const {
  switch (play_) {
    case Play::PrepareKickoff: return at_kickoff(robot, point);
    case Play::PreparePenalty: return at_penalty(robot, point);
    case Play::BallPlacement: return at_placement(robot, point);
    default: return at_free_kick(robot, point);
  }
}

bool Positions::is_wrong(BodyId robot, double tolerance) const {
  return moment_.present(robot) && shortfall(robot, moment_.position(robot)) > tolerance;
}

bool Positions::all_correct() const {
  return std::ranges::none_of(moment_.players, [&](BodyId robot) { return is_wrong(robot); });
}

bool Positions::faces_penalty(BodyId robot) const {
  return play_ == Play::PreparePenalty && moment_.team_of(robot) != team_ &&
         moment_.is_keeper(robot);
}

double Positions::at_kickoff(BodyId robot, Vec2 point) const {
  const Team side = moment_.team_of(robot);
  const double radius = moment_.radius(robot);
  const double past_halfway = attack_sign(side) * point.x + radius;
  const double beyond_circle = length(point) - moment_.rules.pitch.centre_circle_radius;
  if (robot == taker_) return std::min(past_halfway, beyond_circle);

  const double wrong = std::max(past_halfway, radius - beyond_circle);
  return side == team_ ? wrong : std::max(wrong, at_free_kick(robot, point));
}

double Positions::at_penalty(BodyId robot, Vec2 point) const {
  const Pitch& pitch = moment_.rules.pitch;
  const double radius = moment_.radius(robot);
  if (robot == taker_) return -unlimited;
  if (faces_penalty(robot)) {
    const double off_line = std::abs(point.x - own_goal(pitch, moment_.team_of(robot)).x) - radius;
    return std::max(off_line, std::abs(point.y) - pitch.goal_width / 2);
  }
  const double behind_ball = attack_sign(team_) * (spot_.x - point.x) - radius;
  return moment_.rules.limits.penalty_distance - behind_ball;
}

double Positions::at_placement(BodyId robot, Vec2 point) const {
  if (moment_.team_of(robot) == team_) return -unlimited;
  const double gap = distance(Segment{moment_.ball.position, spot_}, point) - moment_.radius(robot);
  return moment_.rules.limits.ball_distance - gap;
}

/// A force start is a free kick that belongs to neither team.
double Positions::at_free_kick(BodyId robot, Vec2 point) const {
  const PlayLimits& limits = moment_.rules.limits;
  const Team side = moment_.team_of(robot);
  const double radius = moment_.radius(robot);
  const double area_gap = gap_to_defence_area(moment_.rules.pitch, opponent_of(side), point);
  const double near_area = limits.defence_distance - (area_gap - radius);
  if (side == team_) return near_area;
  return std::max(near_area, limits.ball_distance - (distance(point, spot_) - radius));
}

}  // namespace omnipitch
