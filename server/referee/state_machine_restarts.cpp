#include "omnipitch/server/referee/ball_placement.h"
#include "omnipitch/server/referee/state_machine.h"

namespace omnipitch {
namespace {

/// How long the ball is left to roll after play stops, to lie after it is fetched, and how long
/// everyone must stand correctly before a kick-off or a penalty.
constexpr double settling_time = 1.0;  // s

Play kick_that_follows(Play restart) {
  if (restart == Play::PrepareKickoff) return Play::Kickoff;
  return restart == Play::PreparePenalty ? Play::Penalty : restart;
}

}  // namespace

void MatchStateMachine::continue_halt(const RuleInput& input) {
  if (state_.play_count == substitution_halt_) return continue_substitution(input);
  if (!input.overdue()) return;  // a break has no deadline: the clock ends it
  placer_.arrange(input, positions(input));
  stop();
}

void MatchStateMachine::continue_stop(const RuleInput& input) {
  if (begin_requested_break()) return;

  const bool settled = input.play_lasted(std::min(settling_time, rules_.times.stop));
  if (settled && !stoppage_.robots_may_place) keep_ball_on_spot(input);
  if (!input.play_lasted(rules_.times.stop)) return;

  if (restart_.is_prepared()) {
    prepare();
  } else if (stoppage_.robots_may_place) {
    request_placement(input);
  } else if (input.overdue() ||
             (input.lasted(stoppage_.fetched_at, settling_time) && all_ready(input))) {
    release(input);
  }
}

void MatchStateMachine::prepare() {
  begin_play(restart_.play, restart_.team, rules_.times.ready);
  state_.next = kick_that_follows(restart_.play);
  stoppage_.unready_at = time_;
}

void MatchStateMachine::continue_preparation(const RuleInput& input) {
  keep_ball_on_spot(input);
  if (!all_ready(input)) stoppage_.unready_at = time_;
  if (input.overdue() || input.lasted(stoppage_.unready_at, settling_time)) release(input);
}

void MatchStateMachine::continue_kick(const RuleInput& input) {
  const bool moved = distance(input.ball.position, *state_.spot) >= rules_.limits.in_play_distance;
  const std::optional<LastTouch>& last = input.ball.last_touch;
  if (state_.play == Play::Penalty) {
    state_.ball_in_play = state_.ball_in_play || moved;
  } else if (moved && last && last->team != state_.team) {
    award(restart_);  // a defender cannot put the ball in play
  } else if (moved || input.overdue()) {
    resume_play();
  }
}

void MatchStateMachine::resume_play() {
  begin_play(Play::Running, Team::None, std::nullopt);
  clear_restart();
}

/// Hands the ball to a team to place, or else leaves it to the referee.
void MatchStateMachine::request_placement(const RuleInput& input) {
  if (needs_no_placing(input, restart_.spot)) {
    accept_ball_where_it_is(input);
    return;
  }
  Team placing_team = restart_.team;
  if (placing_team == Team::None) placing_team = random_.chance(0.5) ? Team::Blue : Team::Yellow;
  if (!can_place(placing_team, input)) placing_team = opponent_of(placing_team);
  if (!can_place(placing_team, input) || !robots_can_reach_ball(input)) {
    stoppage_.robots_may_place = false;
    return;
  }

  // A team that has lost the right to place also loses its kicks after the ball went out.
  const bool forfeited = restart_.after_ball_out && restart_.play == Play::FreeKick &&
                         !state_.of(restart_.team).can_place_ball;
  if (forfeited) restart_.team = placing_team;
  announce(restart_);
  begin_play(Play::BallPlacement, placing_team, rules_.times.placement);
}

void MatchStateMachine::accept_ball_where_it_is(const RuleInput& input) {
  restart_.spot = input.ball.position;
  state_.spot = restart_.spot;
  stoppage_.robots_may_place = false;
  stoppage_.ball_delivered = true;
}

void MatchStateMachine::keep_ball_on_spot(const RuleInput& input) {
  if (stoppage_.ball_delivered && ball_is_set(input)) return;
  if (!input.lasted(stoppage_.fetched_at, settling_time)) return;
  placer_.put_ball(input, restart_.spot, positions(input));
  stoppage_.ball_delivered = true;
  stoppage_.fetched_at = time_;
}

/// Lets the kick be taken, after placing whatever is still out of position.
void MatchStateMachine::release(const RuleInput& input) {
  for (const Team team : both_teams) placer_.remove_surplus_robots(input, team);
  if (!ball_is_set(input)) placer_.put_ball(input, restart_.spot, positions(input));
  placer_.arrange(input, positions(input));
  state_.stage_started = true;

  if (restart_.play == Play::Running) {
    resume_play();
    return;
  }
  // The ball may lie a little off its spot, and it is in play once it leaves the place where it is.
  state_.spot = input.ball_state().position;
  begin_play(kick_that_follows(restart_.play), restart_.team, time_to_kick());
  state_.next = Play::Running;
  state_.next_team = Team::None;
}

double MatchStateMachine::time_to_kick() const {
  if (restart_.play == Play::PreparePenalty) return rules_.times.penalty;
  return restart_.play == Play::PrepareKickoff ? rules_.times.kickoff : rules_.times.free_kick;
}

bool MatchStateMachine::can_place(Team team, const RuleInput& input) const {
  return state_.of(team).can_place_ball && !stoppage_.failed_to_place[team] &&
         input.robots_on_field(team) > 0;
}

bool MatchStateMachine::ball_is_set(const RuleInput& input) const {
  return input.ball_at_rest() &&
         distance(input.ball_state().position, restart_.spot) <= rules_.limits.placement_tolerance;
}

bool MatchStateMachine::all_ready(const RuleInput& input) const {
  const bool awaits_choice = rules_.cards.chooser == CardChooser::Team &&
                             (input.has_surplus(Team::Blue) || input.has_surplus(Team::Yellow));
  return !awaits_choice && ball_is_set(input) && positions(input).all_correct();
}

/// Distances count from the ball once it lies at its spot, which is where the kick is judged from.
RestartPositions MatchStateMachine::positions(const RuleInput& input) const {
  const Vec2 ball = ball_is_set(input) ? input.ball_state().position : restart_.spot;
  return {input, restart_.play, restart_.team, ball};
}

}  // namespace omnipitch
