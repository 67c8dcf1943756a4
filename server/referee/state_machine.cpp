#include "omnipitch/server/referee/state_machine.h"

#include "omnipitch/server/referee/cards.h"
#include "omnipitch/server/referee/schedule.h"

namespace omnipitch {

MatchStateMachine::MatchStateMachine(const RuleSet& rules, Placer& placer, Events& events,
                                     std::uint64_t seed)
    : rules_(rules),
      placer_(placer),
      events_(events),
      random_(derive_seed(seed, "referee")),
      toss_winner_(random_.chance(0.5) ? Team::Blue : Team::Yellow) {
  state_.limits = rules.limits;
  for (const Team team : both_teams) state_.of(team).allowed_robots = rules.team_size;
  begin_stage(Stage::FirstHalf);
  prepare();  // the teams are lined up already, so there is nothing to stop for
}

void MatchStateMachine::run_clocks(const RuleInput& input) {
  time_ = input.time();
  const double seconds = time_ - input.before.time;
  if (is_live(state_.play)) {
    for (const Team team : both_teams) run_card_timers(state_.of(team), rules_, seconds);
  } else if (state_.play == Play::Timeout) {
    double& left = state_.of(state_.team).timeout_time_left;
    left = left - seconds > clock_slack ? left - seconds : 0.0;
  } else if (!is_substituting()) {
    stopped_for_ += seconds;
  }

  const bool clock_runs = is_live(state_.play) || is_break(state_.stage) ||
                          stopped_for_ > stoppage_allowance(state_.stage, rules_);
  if (!clock_runs) return;
  state_.time_left = state_.time_left - seconds > clock_slack ? state_.time_left - seconds : 0.0;
}

void MatchStateMachine::advance(const RuleInput& input) {
  if (state_.stage == Stage::Finished) return;

  // A penalty is completed past the end of a half, and a shoot-out is nothing but penalties.
  const bool penalty_due = restart_.play == Play::PreparePenalty;
  if (state_.time_left == 0.0 && !penalty_due) {
    begin_stage(next_stage(state_, rules_));
    return;
  }
  if (state_.play != Play::Penalty) placer_.return_robots(input);
  if (rules_.cards.chooser == CardChooser::Team) {
    for (const Team team : both_teams) placer_.remove_offered_robots(input, team);
  }

  switch (state_.play) {
    case Play::Halt: continue_halt(input); break;
    case Play::Stop: continue_stop(input); break;
    case Play::Timeout: continue_timeout(input); break;
    case Play::PrepareKickoff:
    case Play::PreparePenalty: continue_preparation(input); break;
    case Play::Kickoff:
    case Play::FreeKick:
    case Play::Penalty: continue_kick(input); break;
    default: break;  // only an event ends these
  }
}

void MatchStateMachine::begin_stage(Stage stage) {
  state_.stage = stage;
  state_.stage_started = false;
  state_.time_left = duration_of(stage, rules_);
  stopped_for_ = 0.0;
  stoppage_ = {};
  renew_allowances(stage);
  if (rules_.change_ends && (stage == Stage::HalfTime || stage == Stage::ExtraHalfTime)) {
    state_.ends_changed = !state_.ends_changed;
  }

  if (stage == Stage::Shootout) {
    take_shootout_turn();
  } else if (is_half(stage)) {
    for (const Team team : both_teams) {
      state_.of(team).placement_failures = 0;
      state_.of(team).can_place_ball = rules_.placement == BallPlacer::Robots;
    }
    const bool opens = stage == Stage::FirstHalf || stage == Stage::ExtraFirstHalf;
    award(kickoff_for(opens ? toss_winner_ : opponent_of(toss_winner_)));
  } else {
    clear_restart();
    begin_play(Play::Halt, Team::None, std::nullopt);
  }
}

void MatchStateMachine::take_shootout_turn() {
  if (is_shootout_over(state_, rules_)) {
    begin_stage(Stage::Finished);
    return;
  }
  const bool new_round = state_.blue.shootout_attempts == state_.yellow.shootout_attempts;
  award(penalty_for(new_round ? toss_winner_ : opponent_of(toss_winner_), rules_));
}

void MatchStateMachine::begin_play(Play play, Team team, std::optional<double> longest) {
  state_.play = play;
  state_.team = team;
  state_.ball_in_play = play == Play::Running;
  state_.since = time_;
  state_.deadline = longest ? std::optional(time_ + *longest) : std::nullopt;
  ++state_.play_count;
}

void MatchStateMachine::award(const Restart& restart) {
  stoppage_ = {.awarded_to = restart.team,
               .robots_may_place = rules_.placement == BallPlacer::Robots && !restart.is_prepared(),
               .near_area = stoppage_.near_area};
  announce(restart);
  stop();
}

void MatchStateMachine::announce(const Restart& restart) {
  restart_ = restart;
  state_.next = restart.play;
  state_.next_team = restart.team;
  state_.spot = restart.spot;
}

void MatchStateMachine::clear_restart() {
  announce({});
  state_.spot.reset();
  stoppage_ = {};
}

void MatchStateMachine::stop() {
  announce(restart_);
  const double wait = restart_.is_prepared() ? 0.0 : rules_.times.ready;
  begin_play(Play::Stop, Team::None, rules_.times.stop + wait);
}

}  // namespace omnipitch
