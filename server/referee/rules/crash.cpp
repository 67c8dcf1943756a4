#include "omnipitch/server/referee/rules/rule.h"

namespace omnipitch {
namespace {

constexpr double drawn_crash_margin = 0.3;  // m/s between the two robots' speeds

/// Opponents meet too fast, in any state of play. The faster one is to blame.
void call_crashes(const RuleInput& input, Events& events) {
  for (const Contact& contact : input.contacts) {
    if (contact.kind != ContactKind::Bodies) continue;
    if (contact.closing_speed <= input.rules.limits.crash_speed) continue;
    const Team team = input.team_of(contact.body);
    if (team == Team::None || input.team_of(contact.other) != opponent_of(team)) continue;

    const BodyId blue = team == Team::Blue ? contact.body : contact.other;
    const BodyId yellow = team == Team::Blue ? contact.other : contact.body;
    const double blue_faster_by =
        length(input.before.bodies[blue].velocity) - length(input.before.bodies[yellow].velocity);
    const bool drawn = std::abs(blue_faster_by) < drawn_crash_margin;
    const bool blue_first = drawn || blue_faster_by > 0.0;

    const Vec2 between = (input.position(blue) + input.position(yellow)) / 2;
    Event crash = input.event(drawn ? EventType::BotCrashDrawn : EventType::BotCrashUnique,
                              blue_first ? blue : yellow, between, contact.closing_speed);
    crash.other = blue_first ? yellow : blue;
    if (drawn) crash.team = Team::None;
    events.push_back(crash);
  }
}

/// A team plays on with more robots than it is allowed.
class TooManyRobots {
 public:
  void operator()(const RuleInput& input, Events& events) {
    const bool counts = is_live(input.match.play) && input.match.play != Play::Penalty;
    for (const Team team : both_teams) {
      const double seconds = surplus_[team].update(input, counts && input.has_surplus(team));
      if (seconds < input.rules.cards.removal_time - clock_slack) continue;
      events.push_back(input.event(EventType::TooManyRobots, team, input.ball.position,
                                   input.robots_on_field(team)));
    }
  }

 private:
  PerTeam<ConditionTimer> surplus_;
};

}  // namespace

void add_robot_calls(std::vector<Call>& calls) {
  calls.emplace_back(call_crashes);
  calls.emplace_back(TooManyRobots{});
}

}  // namespace omnipitch
