#include "omnipitch/server/referee/ball_placement.h"
#include "omnipitch/server/referee/cards.h"
#include "omnipitch/server/referee/schedule.h"
#include "omnipitch/server/referee/state_machine.h"

namespace omnipitch {
namespace {

constexpr double placement_extension = 10.0;  // s for each interference
constexpr std::uint32_t most_extensions = 3;
constexpr std::uint32_t crowding_calls_to_halt = 2;

/// The league's non-stopping fouls, which spoil a goal that follows at once.
bool lets_play_go_on(EventType type) {
  return type == EventType::AttackerTouchedBallInDefenseArea ||
         type == EventType::BotKickedBallTooFast || type == EventType::BotCrashUnique ||
         type == EventType::BotCrashDrawn;
}

}  // namespace

void MatchFlow::report(const Event& event, const Moment& moment) {
  if (rules_.ignores(event.type)) return;
  record_.push_back(event);
  if (is_foul(event.type)) charge_foul(event, moment);

  switch (event.type) {
    case EventType::PlacementSucceeded: end_placement(true, moment); break;
    case EventType::PlacementFailed: end_placement(false, moment); break;
    case EventType::BotInterferedPlacement: extend_placement(moment); break;
    case EventType::AttackerTooCloseToDefenseArea: punish_crowding(event, moment); break;
    case EventType::DefenderTooCloseToKickPoint: state_.deadline = time_ + time_to_kick(); break;
    case EventType::Goal:
    case EventType::PenaltyKickFailed: conclude(event, moment); break;
    default:
      if (state_.play == Play::Penalty) {
        settle_penalty(event, moment);
      } else {
        interrupt(event, moment);
      }
  }
}

void MatchFlow::charge_foul(const Event& event, const Moment& moment) {
  if (event.type == EventType::BotInterferedPlacement && stoppage_.interferences > 0) return;

  for (const Team team : both_teams) {
    if (event.team != team && event.team != Team::None) continue;
    if (lets_play_go_on(event.type)) last_foul_[team] = time_;

    TeamState& side = state_.of(team);
    if (const std::optional<EventType> card = count_foul(side, rules_)) {
      record_.push_back(moment.event(*card, team, event.position, side.fouls));
      steward_.take_off_surplus(moment, team);
    }
  }
}

/// Stops play, if the event is one that does.
void MatchFlow::interrupt(const Event& event, const Moment& moment) {
  const std::optional<Restart> restart = restart_after(event, moment);
  if (!restart || !is_live(state_.play)) return;

  // A kick that nobody spoilt is taken again.
  const bool retaken = !state_.ball_in_play && restart->play == Play::Running;
  award(retaken ? restart_ : *restart);
}

/// In a penalty a defender's foul is a goal. The ball going out or the taker's foul is a miss.
void MatchFlow::settle_penalty(const Event& event, const Moment& moment) {
  if (event.type == EventType::BotCrashDrawn) return;
  const bool scores = is_foul(event.type) && event.team != state_.team;
  Event outcome = moment.event(scores ? EventType::Goal : EventType::PenaltyKickFailed, state_.team,
                               moment.ball.position);
  if (is_foul(event.type)) outcome.other = event.robot;
  report(outcome, moment);
}

/// Acts on a goal or a missed penalty.
void MatchFlow::conclude(const Event& event, const Moment& moment) {
  const bool scored = event.type == EventType::Goal;
  if (scored) ++state_.of(event.team).goals;

  if (state_.stage == Stage::Shootout) {
    ++state_.of(state_.team).shootout_attempts;
    if (scored) ++state_.of(event.team).shootout_goals;
    take_shootout_turn();
  } else if (is_rout(state_, rules_)) {
    begin_stage(Stage::Finished);
  } else {
    award(*restart_after(event, moment));
  }
}

/// The kick goes to the opponents. A second offence halts play, so that robots can be moved away.
void MatchFlow::punish_crowding(const Event& event, const Moment& moment) {
  if (restart_.is_prepared()) return;

  announce(*restart_after(event, moment));
  stoppage_.awarded_to = restart_.team;
  if (++stoppage_.near_area[event.team] == crowding_calls_to_halt) {
    begin_play(Play::Halt, Team::None, rules_.times.grace);
  } else if (state_.play == Play::FreeKick) {
    stop();
  }
}

void MatchFlow::extend_placement(const Moment& moment) {
  if (++stoppage_.interferences <= most_extensions) *state_.deadline += placement_extension;
  steward_.arrange(moment, Positions(moment, Play::BallPlacement, state_.team, restart_.spot));
}

void MatchFlow::end_placement(bool succeeded, const Moment& moment) {
  const Team placer = state_.team;
  count_placement(state_.of(placer), rules_, succeeded);
  stoppage_.interferences = 0;

  if (succeeded) {
    accept_ball_where_it_is(moment);
  } else {
    // The opponents get the kick with their turn to place. If they cannot, the first award stands.
    stoppage_.failed_to_place[placer] = true;
    const Team opponents = opponent_of(placer);
    if (restart_.play == Play::FreeKick) {
      restart_.team = can_place(opponents, moment) ? opponents : stoppage_.awarded_to;
    }
  }

  if (succeeded && all_ready(moment)) {
    release(moment);
  } else {
    stop();
  }
}

}  // namespace omnipitch
