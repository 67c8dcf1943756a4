#include "omnipitch/server/referee/rules/rule.h"
#include "omnipitch/server/referee/rules/timers.h"

namespace omnipitch {
namespace {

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

  void persist(Archive& archive) { archive(surplus_); }

 private:
  PerTeam<ConditionTimer> surplus_;
};

}  // namespace

Rule too_many_robots_rule() {
  return {.check = TooManyRobots{},
          .consequences = {{.event = EventType::TooManyRobots, .restart = force_start}}};
}

}  // namespace omnipitch
