#pragma once

#include "omnipitch/server/referee/model/ball_history.h"
#include "omnipitch/server/referee/model/rule_set.h"

namespace omnipitch {

/// Sums of ticks carry rounding errors, which must not cost a whole tick.
inline constexpr double clock_slack = 1e-6;  // s

/// Long before any match: the time of something that has not happened yet.
inline constexpr double never = -unlimited;

/// What a rule reads: all that the referee knows at one tick.
struct RuleInput {
  const World& world;
  const RuleSet& rules;
  std::span<const BodyId> players;
  const MatchState& match;
  const Scene& before;  // a tick ago
  const Scene& now;     // with the referee's own placements made
  std::span<const Contact> contacts;
  const BallHistory& ball;
  const PerTeam<double>& last_foul;  // s, the latest that voids a goal

  [[nodiscard]] double time() const { return now.time; }
  [[nodiscard]] bool lasted(double since, double seconds) const {
    return now.time - since >= seconds - clock_slack;
  }
  /// Whether the present `Play` has been in force for that long.
  [[nodiscard]] bool play_lasted(double seconds) const { return lasted(match.since, seconds); }
  [[nodiscard]] bool overdue() const { return match.deadline && lasted(*match.deadline, 0.0); }

  [[nodiscard]] Team team_of(BodyId robot) const { return world.bodies[robot].team; }
  [[nodiscard]] double radius(BodyId robot) const { return world.bodies[robot].radius; }
  [[nodiscard]] Vec2 position(BodyId robot) const { return now.bodies[robot].position; }
  [[nodiscard]] bool present(BodyId body) const { return now.bodies[body].present; }
  [[nodiscard]] bool is_keeper(BodyId robot) const {
    return world.bodies[robot].number == match.of(team_of(robot)).keeper;
  }
  /// From the robot's hull to `point`, in m.
  [[nodiscard]] double gap(BodyId robot, Vec2 point) const {
    return distance(position(robot), point) - radius(robot);
  }

  [[nodiscard]] std::uint32_t robots_on_field(Team team) const;
  [[nodiscard]] bool has_surplus(Team team) const {
    return robots_on_field(team) > match.of(team).allowed_robots;
  }
  [[nodiscard]] std::optional<BodyId> nearest_robot(Team team, Vec2 point) const;

  [[nodiscard]] const BodyState& ball_state() const { return now.bodies[*world.ball]; }
  [[nodiscard]] bool ball_at_rest() const;

  /// An event at this time, for a whole team or for one of its robots.
  [[nodiscard]] Event event(EventType type, Team team, Vec2 where, double value = 0.0) const;
  [[nodiscard]] Event event(EventType type, BodyId robot, Vec2 where, double value = 0.0) const;
};

}  // namespace omnipitch
