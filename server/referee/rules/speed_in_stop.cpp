#include <utility>

#include "omnipitch/server/referee/model/markings.h"
#include "omnipitch/server/referee/model/restart_positions.h"
#include "omnipitch/server/referee/rules/rule.h"

namespace omnipitch {
namespace {

// The league's automatic referees allow these for measuring errors.
constexpr double speeding_time = 0.3;          // s
constexpr double area_tolerance = 0.015;       // m
constexpr double kick_point_tolerance = 0.02;  // m

constexpr double shortest_placement = 2.0;  // s
constexpr double taker_distance = 0.05;     // m from a placed ball, before the placer's own kick

/// A robot drives too fast in a stop. Each is called at most once until play resumes.
class SpeedInStop {
 public:
  explicit SpeedInStop(const World& world) : robots_(world.bodies.size()) {}

  void operator()(const RuleInput& input, Events& events) {
    if (is_live(input.match.play)) {
      if (std::exchange(stopped_, false)) std::ranges::fill(robots_, Record{});
      return;
    }
    stopped_ = true;

    const bool counts =
        input.match.play == Play::Stop && input.play_lasted(input.rules.times.grace);
    for (const BodyId robot : input.players) {
      Record& record = robots_[robot];
      const double speed = input.present(robot) ? length(input.now.bodies[robot].velocity) : 0.0;
      const bool too_fast = counts && speed > input.rules.limits.stop_speed + speed_slack;
      if (record.speeding.update(input, too_fast) < speeding_time - clock_slack) continue;
      if (std::exchange(record.called, true)) continue;
      events.push_back(
          input.event(EventType::BotTooFastInStop, robot, input.position(robot), speed));
    }
  }

 private:
  /// A robot that is told to drive at the limit is not called for rounding.
  static constexpr double speed_slack = 1e-6;  // m/s

  struct Record {
    ConditionTimer speeding;
    bool called = false;
  };

  std::vector<Record> robots_;  // by body
  bool stopped_ = false;
};

/// A robot stands too near the opponents' defence area in a stop or at a free kick.
class AttackerNearArea {
 public:
  void operator()(const RuleInput& input, Events& events) {
    const Play play = input.match.play;
    if (play != Play::Stop && play != Play::FreeKick) return;
    if (input.match.stage == Stage::Shootout) return;  // the last taker is still walking back
    if (!input.play_lasted(input.rules.times.grace)) return;

    for (const BodyId robot : input.players) {
      if (!input.present(robot)) continue;
      const Team team = input.team_of(robot);
      const Vec2 position = input.position(robot);
      const double gap =
          gap_to_defence_area(input.rules.pitch, opponent_of(team), position) - input.radius(robot);
      if (gap >= input.rules.limits.defence_distance - area_tolerance) continue;
      if (!cooldown_.allows(input, team)) continue;
      events.push_back(input.event(EventType::AttackerTooCloseToDefenseArea, robot, position, gap));
    }
  }

 private:
  Cooldown cooldown_;
};

/// A robot stands too near the opponents' kick-off or free kick.
class DefenderNearKick {
 public:
  void operator()(const RuleInput& input, Events& events) {
    const MatchState& match = input.match;
    if (match.play != Play::Kickoff && match.play != Play::FreeKick) return;

    const Team defenders = opponent_of(match.team);
    const std::optional<BodyId> nearest = input.nearest_robot(defenders, *match.spot);
    if (!nearest) return;
    const double gap = input.gap(*nearest, *match.spot);
    if (gap >= match.limits.ball_distance - kick_point_tolerance) return;
    if (!cooldown_.allows(input, defenders)) return;
    events.push_back(input.event(EventType::DefenderTooCloseToKickPoint, *nearest,
                                 input.position(*nearest), gap));
  }

 private:
  Cooldown cooldown_;
};

/// A robot stays too near the line along which the opponents are placing the ball.
class PlacementInterference {
 public:
  explicit PlacementInterference(const World& world) : in_the_way_(world.bodies.size()) {}

  void operator()(const RuleInput& input, Events& events) {
    const MatchState& match = input.match;
    if (match.play != Play::BallPlacement) return;
    if (std::exchange(placement_, match.play_count) != match.play_count) {
      std::ranges::fill(in_the_way_, ConditionTimer{});
    }

    const RestartPositions positions(input, match.play, match.team, *match.spot);
    for (const BodyId robot : input.players) {
      const double seconds = in_the_way_[robot].update(input, positions.is_wrong(robot));
      if (seconds < input.rules.times.grace - clock_slack) continue;
      if (!cooldown_.allows(input, input.team_of(robot))) continue;

      const Vec2 position = input.position(robot);
      const double gap = match.limits.ball_distance - positions.shortfall(robot, position);
      events.push_back(input.event(EventType::BotInterferedPlacement, robot, position, gap));
    }
  }

 private:
  std::vector<ConditionTimer> in_the_way_;  // by body
  std::uint32_t placement_ = 0;             // its `play_count`
  Cooldown cooldown_;
};

/// The ball rests on its spot with the placers clear of it, or their time is up.
void call_placement(const RuleInput& input, Events& events) {
  const MatchState& match = input.match;
  if (match.play != Play::BallPlacement) return;

  const Vec2 ball = input.ball.position;
  const double error = distance(ball, *match.spot);
  const bool kicks_next = match.next == Play::FreeKick && match.next_team == match.team;
  const double clearance = kicks_next ? taker_distance : match.limits.ball_distance;
  const std::optional<BodyId> nearest = input.nearest_robot(match.team, ball);
  const bool placed = error <= match.limits.placement_tolerance && input.ball_at_rest() &&
                      (!nearest || input.gap(*nearest, ball) >= clearance);

  if (placed && input.play_lasted(shortest_placement)) {
    events.push_back(input.event(EventType::PlacementSucceeded, match.team, ball, error));
  } else if (input.overdue()) {
    events.push_back(input.event(EventType::PlacementFailed, match.team, ball, error));
  }
}

}  // namespace

void add_stoppage_calls(std::vector<Call>& calls, const World& world) {
  calls.emplace_back(SpeedInStop(world));
  calls.emplace_back(AttackerNearArea{});
  calls.emplace_back(DefenderNearKick{});
  calls.emplace_back(PlacementInterference(world));
  calls.emplace_back(call_placement);
}

}  // namespace omnipitch
