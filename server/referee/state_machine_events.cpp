#include "omnipitch/server/referee/ball_placement.h"
#include "omnipitch/server/referee/cards.h"
#include "omnipitch/server/referee/rules/rule_table.h"
#include "omnipitch/server/referee/schedule.h"
#include "omnipitch/server/referee/state_machine.h"

namespace omnipitch {
namespace {

constexpr double placement_extension = 10.0;  // s for each interference
constexpr std::uint32_t most_extensions = 3;
constexpr std::uint32_t near_area_fouls_to_halt = 2;

/// Nothing where play goes on.
std::optional<Restart> restart_after(const Event& event, const RuleInput& input) {
  const auto restart = consequence_of(event.type).restart;
  return restart != nullptr ? std::optional(restart(event, input)) : std::nullopt;
}

}  // namespace

void MatchStateMachine::report(const Event& event, const RuleInput& input) {
  if (rules_.ignores(event.type) || state_.play == Play::Timeout) return;
  events_.push_back(event);
  if (is_foul(event.type)) charge_foul(event, input);

  switch (event.type) {
    case EventType::PlacementSucceeded: end_placement(true, input); break;
    case EventType::PlacementFailed: end_placement(false, input); break;
    case EventType::BotInterferedPlacement: extend_placement(input); break;
    case EventType::AttackerTooCloseToDefenseArea: handle_attacker_near_area(event, input); break;
    case EventType::DefenderTooCloseToKickPoint: state_.deadline = time_ + time_to_kick(); break;
    case EventType::Goal:
    case EventType::PenaltyKickFailed: handle_goal_or_miss(event, input); break;
    default:
      if (state_.play == Play::Penalty) {
        decide_penalty(event, input);
      } else {
        interrupt(event, input);
      }
  }
}

void MatchStateMachine::charge_foul(const Event& event, const RuleInput& input) {
  if (event.type == EventType::BotInterferedPlacement && stoppage_.interferences > 0) return;

  for (const Team team : both_teams) {
    if (event.team != team && event.team != Team::None) continue;
    if (consequence_of(event.type).voids_goal) last_foul_[team] = time_;

    TeamState& side = state_.of(team);
    if (const std::optional<EventType> card = count_foul(side, rules_)) {
      events_.push_back(input.event(*card, team, event.position, side.fouls));
      if (rules_.cards.chooser == CardChooser::Referee) placer_.remove_surplus_robots(input, team);
    }
  }
}

/// Stops play, if the event is one that does.
void MatchStateMachine::interrupt(const Event& event, const RuleInput& input) {
  const std::optional<Restart> restart = restart_after(event, input);
  if (!restart || !is_live(state_.play)) return;

  // A kick that was interrupted through no fault of a team is taken again.
  const bool retaken = !state_.ball_in_play && restart->play == Play::Running;
  award(retaken ? restart_ : *restart);
}

/// In a penalty a defender's foul is a goal. The ball going out or the taker's foul is a miss.
void MatchStateMachine::decide_penalty(const Event& event, const RuleInput& input) {
  if (event.type == EventType::BotCrashDrawn) return;
  const bool scores = is_foul(event.type) && event.team != state_.team;
  Event outcome = input.event(scores ? EventType::Goal : EventType::PenaltyKickFailed, state_.team,
                              input.ball.position);
  if (is_foul(event.type)) outcome.other = event.robot;
  report(outcome, input);
}

/// Acts on a goal or a missed penalty.
void MatchStateMachine::handle_goal_or_miss(const Event& event, const RuleInput& input) {
  const bool scored = event.type == EventType::Goal;
  if (scored) ++state_.of(event.team).goals;

  if (state_.stage == Stage::Shootout) {
    ++state_.of(state_.team).shootout_attempts;
    if (scored) ++state_.of(event.team).shootout_goals;
    take_shootout_turn();
  } else if (has_mercy_lead(state_, rules_)) {
    begin_stage(Stage::Finished);
  } else {
    award(*restart_after(event, input));
  }
}

/// The kick goes to the opponents. A second offence halts play, so that robots can be moved away.
void MatchStateMachine::handle_attacker_near_area(const Event& event, const RuleInput& input) {
  if (restart_.is_prepared()) return;

  announce(*restart_after(event, input));
  stoppage_.awarded_to = restart_.team;
  if (++stoppage_.near_area[event.team] == near_area_fouls_to_halt) {
    begin_play(Play::Halt, Team::None, rules_.times.grace);
  } else if (state_.play == Play::FreeKick) {
    stop();
  }
}

void MatchStateMachine::extend_placement(const RuleInput& input) {
  if (++stoppage_.interferences <= most_extensions) *state_.deadline += placement_extension;
  placer_.arrange(input, RestartPositions(input, Play::BallPlacement, state_.team, restart_.spot));
}

void MatchStateMachine::end_placement(bool succeeded, const RuleInput& input) {
  const Team placing_team = state_.team;
  count_placement(state_.of(placing_team), rules_, succeeded);
  stoppage_.interferences = 0;

  if (succeeded) {
    accept_ball_where_it_is(input);
  } else {
    // The opponents get the kick with their turn to place. If they cannot, the first award stands.
    stoppage_.failed_to_place[placing_team] = true;
    const Team opponents = opponent_of(placing_team);
    if (restart_.play == Play::FreeKick) {
      restart_.team = can_place(opponents, input) ? opponents : stoppage_.awarded_to;
    }
  }

  if (succeeded && all_ready(input)) {
    release(input);
  } else {
    stop();
  }
}

}  // namespace omnipitch
