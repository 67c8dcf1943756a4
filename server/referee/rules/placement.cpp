#include "omnipitch/server/referee/rules/rule.h"

namespace omnipitch {
namespace {

constexpr double shortest_placement = 2.0;  // s
constexpr double taker_distance = 0.05;     // m from a placed ball, before the placer's own kick

/// The ball rests on its spot with the placers clear of it, or their time is up.
void check_placement(const RuleInput& input, Events& events) {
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

Rule placement_rule() {
  return {.check = check_placement,
          .consequences = {{.event = EventType::PlacementSucceeded},
                           {.event = EventType::PlacementFailed}}};
}

}  // namespace omnipitch
