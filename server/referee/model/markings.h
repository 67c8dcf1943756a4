#pragma once

#include "omnipitch/server/referee/model/rule_set.h"

namespace omnipitch {

/// A line belongs to the area that it bounds, and a pitch's sizes run between the lines' centres.
inline constexpr double half_line_width = 0.005;  // m

/// From `point` to the area that `team` defends, in m; negative inside it.
[[nodiscard]] double gap_to_defence_area(const Pitch& pitch, Team team, Vec2 point);

/// The team whose half holds `point`.
[[nodiscard]] inline Team half_owner(Vec2 point) {
  return point.x < 0.0 ? Team::Blue : Team::Yellow;
}

/// The middle of the goal line that `team` defends.
[[nodiscard]] inline Vec2 own_goal(const Pitch& pitch, Team team) {
  return {-attack_sign(team) * pitch.length / 2, 0.0};
}

/// Whether a robot at `point` is beyond a touch line, and within 1 m of the halfway line.
[[nodiscard]] inline bool is_in_substitution_area(const Pitch& pitch, Vec2 point) {
  return std::abs(point.x) <= 1.0 && std::abs(point.y) > pitch.width / 2;
}

/// The nearest place to `point` from which play may restart.
[[nodiscard]] Vec2 legal_spot(const RuleSet& rules, Vec2 point);

/// For `team`, on the side of the field that has the sign of `side`.
[[nodiscard]] Vec2 goal_kick_spot(const RuleSet& rules, Team team, double side);
[[nodiscard]] Vec2 corner_spot(const RuleSet& rules, Team team, double side);

/// Where `team` takes its penalties.
[[nodiscard]] Vec2 penalty_mark(const RuleSet& rules, Team team);

}  // namespace omnipitch
