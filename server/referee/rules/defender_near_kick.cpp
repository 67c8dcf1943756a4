#include "omnipitch/server/referee/rules/rule.h"
#include "omnipitch/server/referee/rules/timers.h"

namespace omnipitch {
namespace {

/// The league's automatic referees allow this for measuring errors.
constexpr double kick_point_tolerance = 0.02;  // m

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

  void persist(Archive& archive) { archive(cooldown_); }

 private:
  Cooldown cooldown_;
};

}  // namespace

Rule defender_near_kick_rule() {
  return {.check = DefenderNearKick{},
          .consequences = {{.event = EventType::DefenderTooCloseToKickPoint, .optional = true}}};
}

}  // namespace omnipitch
