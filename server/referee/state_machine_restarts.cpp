#include "omnipitch/server/referee/ball_placement.h"
#include "omnipitch/server/referee/state_machine.h"

namespace omnipitch {
namespace {

/// How long the ball is left to roll after the whistle, to lie after it is fetched, and how long
/// everyone must stand correctly before a kick-off or a penalty.
constexpr double settling_time = 1.0;  // s

Play kick_that_follows(Play restart) {
  if (restart == Play::PrepareKickoff) return Play::Kickoff;
  return restart == Play::PreparePenalty ? Play::Penalty : restart;
}

}  // namespace

void MatchFlow::continue_halt(const Moment& moment) {
  if (!moment.overdue()) return;  // a break has no deadline: the clock ends it
  steward_.arrange(moment, positions(moment));
  stop();
}

void MatchFlow::continue_stop(const Moment& moment) {
  const bool settled = moment.play_lasted(std::min(settling_time, rules_.times.stop));
  if (settled && !stoppage_.robots_may_place) keep_ball_on_spot(moment);
  if (!moment.play_lasted(rules_.times.stop)) return;

  if (restart_.is_prepared()) {
    prepare();
  } else if (stoppage_.robots_may_place) {
    call_for_placement(moment);
  } else if (moment.overdue() ||
             (moment.lasted(stoppage_.fetched_at, settling_time) && all_ready(moment))) {
    release(moment);
  }
}

void MatchFlow::prepare() {
  begin_play(restart_.play, restart_.team, rules_.times.ready);
  state_.next = kick_that_follows(restart_.play);
  stoppage_.unready_at = time_;
}

void MatchFlow::continue_preparation(const Moment& moment) {
  keep_ball_on_spot(moment);
  if (!all_ready(moment)) stoppage_.unready_at = time_;
  if (moment.overdue() || moment.lasted(stoppage_.unready_at, settling_time)) release(moment);
}

void MatchFlow::continue_kick(const Moment& moment) {
  const bool moved = distance(moment.ball.position, *state_.spot) >= rules_.limits.in_play_distance;
  const std::optional<LastTouch>& last = moment.ball.last_touch;
  if (state_.play == Play::Penalty) {
    state_.ball_in_play = state_.ball_in_play || moved;
  } else if (moved && last && last->team != state_.team) {
    award(restart_);  // a defender cannot put the ball in play
  } else if (moved || moment.overdue()) {
    begin_play(Play::Running, Team::None, std::nullopt);
    clear_restart();
  }
}

/// Hands the ball to a team to place, or else leaves it to the referee.
void MatchFlow::call_for_placement(const Moment& moment) {
  if (needs_no_placing(moment, restart_.spot)) {
    accept_ball_where_it_is(moment);
    return;
  }
  Team placer = restart_.team;
  if (placer == Team::None) placer = random_.chance(0.5) ? Team::Blue : Team::Yellow;
  if (!can_place(placer, moment)) placer = opponent_of(placer);
  if (!can_place(placer, moment) || !robots_can_reach_ball(moment)) {
    stoppage_.robots_may_place = false;
    return;
  }

  // A team that has lost the right to place also loses its kicks after the ball went out.
  const bool forfeited = restart_.after_ball_out && restart_.play == Play::FreeKick &&
                         !state_.of(restart_.team).can_place_ball;
  if (forfeited) restart_.team = placer;
  announce(restart_);
  begin_play(Play::BallPlacement, placer, rules_.times.placement);
}

void MatchFlow::accept_ball_where_it_is(const Moment& moment) {
  restart_.spot = moment.ball.position;
  state_.spot = restart_.spot;
  stoppage_.robots_may_place = false;
  stoppage_.ball_delivered = true;
}

void MatchFlow::keep_ball_on_spot(const Moment& moment) {
  if (stoppage_.ball_delivered && ball_is_set(moment)) return;
  if (!moment.lasted(stoppage_.fetched_at, settling_time)) return;
  steward_.put_ball(moment, restart_.spot, positions(moment));
  stoppage_.ball_delivered = true;
  stoppage_.fetched_at = time_;
}

/// Lets the kick be taken, after putting right by hand whatever is not ready.
void MatchFlow::release(const Moment& moment) {
  for (const Team team : both_teams) steward_.take_off_surplus(moment, team);
  if (!ball_is_set(moment)) steward_.put_ball(moment, restart_.spot, positions(moment));
  steward_.arrange(moment, positions(moment));
  state_.stage_started = true;

  if (restart_.play == Play::Running) {
    begin_play(Play::Running, Team::None, std::nullopt);
    clear_restart();
    return;
  }
  // The ball may lie a little off its spot, and it is in play once it leaves the place where it is.
  state_.spot = moment.ball_state().position;
  begin_play(kick_that_follows(restart_.play), restart_.team, time_to_kick());
  state_.next = Play::Running;
  state_.next_team = Team::None;
}

double MatchFlow::time_to_kick() const {
  if (restart_.play == Play::PreparePenalty) return rules_.times.penalty;
  return restart_.play == Play::PrepareKickoff ? rules_.times.kickoff : rules_.times.free_kick;
}

bool MatchFlow::can_place(Team team, const Moment& moment) const {
  return state_.of(team).can_place_ball && !stoppage_.failed_to_place[team] &&
         moment.robots_on_field(team) > 0;
}

bool MatchFlow::ball_is_set(const Moment& moment) const {
  return moment.ball_at_rest() &&
         distance(moment.ball_state().position, restart_.spot) <= rules_.limits.placement_tolerance;
}

bool MatchFlow::all_ready(const Moment& moment) const {
  return ball_is_set(moment) && positions(moment).all_correct();
}

/// Distances count from the ball once it lies at its spot, which is where the kick is judged from.
Positions MatchFlow::positions(const Moment& moment) const {
  const Vec2 ball = ball_is_set(moment) ? moment.ball_state().position : restart_.spot;
  return {moment, restart_.play, restart_.team, ball};
}

}  // namespace omnipitch
