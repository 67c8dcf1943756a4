#include "omnipitch/server/referee/model/markings.h"
#include "omnipitch/server/referee/rules/rule.h"
#include "omnipitch/server/referee/rules/timers.h"

namespace omnipitch {
namespace {

/// The league's automatic referees allow this for measuring errors.
constexpr double area_tolerance = 0.015;  // m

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

  void persist(Archive& archive) { archive(cooldown_); }

 private:
  Cooldown cooldown_;
};

/// The restart that was due becomes the opponents' free kick.
Restart free_kick_at_spot(const Event& event, const RuleInput& input) {
  return free_kick_against(event.team, input.match.spot.value_or(event.position), input.rules);
}

}  // namespace

Rule attacker_near_area_rule() {
  return {.check = AttackerNearArea{},
          .consequences = {{.event = EventType::AttackerTooCloseToDefenseArea,
                            .restart = free_kick_at_spot,
                            .optional = true}}};
}

}  // namespace omnipitch
