#include "omnipitch/server/referee/model/markings.h"

namespace omnipitch {
namespace {

/// The corner of a defence area that has positive x and y, on the field's side.
Vec2 area_corner(const Pitch& pitch) {
  return {pitch.length / 2 - pitch.defence_depth, pitch.defence_width / 2};
}

/// Moves a point with positive x and y the shortest way to `margin` metres from the defence area,
/// without passing `limit`.
Vec2 clear_of_area(const Pitch& pitch, double margin, Vec2 limit, Vec2 point) {
  const Vec2 corner = area_corner(pitch);
  const Vec2 nearest{std::max(point.x, corner.x), std::min(point.y, corner.y)};
  if (distance(nearest, point) >= margin) return point;

  const Vec2 in_front{corner.x - margin, point.y};
  const Vec2 beside{point.x, corner.y + margin};
  const Vec2 by_shorter_axis =
      distance(point, in_front) <= distance(point, beside) ? in_front : beside;
  const Vec2 moved = nearest == point ? by_shorter_axis : nearest + unit(point - nearest) * margin;
  return moved.y <= limit.y ? moved : in_front;
}

}  // namespace

double gap_to_defence_area(const Pitch& pitch, Team team, Vec2 point) {
  const Vec2 corner = area_corner(pitch);
  const double towards_goal = -attack_sign(team) * point.x;
  const double in_front = corner.x - half_line_width - towards_goal;
  const double beside = std::abs(point.y) - corner.y - half_line_width;
  if (in_front <= 0.0 || beside <= 0.0) return std::max(in_front, beside);
  return length({in_front, beside});
}

Vec2 legal_spot(const RuleSet& rules, Vec2 point) {
  const Vec2 limit = rules.pitch.corner() - Vec2{rules.spots.from_lines, rules.spots.from_lines};
  const Vec2 folded{std::min(std::abs(point.x), limit.x), std::min(std::abs(point.y), limit.y)};
  const Vec2 spot = clear_of_area(rules.pitch, rules.spots.from_defence_area, limit, folded);
  return {std::copysign(spot.x, point.x), std::copysign(spot.y, point.y)};
}

Vec2 goal_kick_spot(const RuleSet& rules, Team team, double side) {
  const double x = own_goal(rules.pitch, team).x + attack_sign(team) * rules.spots.goal_kick;
  return legal_spot(rules, {x, std::copysign(rules.pitch.width / 2, side)});
}

Vec2 corner_spot(const RuleSet& rules, Team team, double side) {
  const double x = own_goal(rules.pitch, opponent_of(team)).x;
  return legal_spot(rules, {x, std::copysign(rules.pitch.width / 2, side)});
}

Vec2 penalty_mark(const RuleSet& rules, Team team) {
  return {attack_sign(team) * (rules.pitch.length / 2 - rules.spots.penalty_mark), 0.0};
}

}  // namespace omnipitch
