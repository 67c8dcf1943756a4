#include "omnipitch/server/referee/auto_referee.h"

#include "omnipitch/server/referee/ball_placement.h"
#include "omnipitch/server/referee/model/markings.h"
#include "omnipitch/server/referee/rules/rule_table.h"

namespace omnipitch {
namespace {

/// The controller waits 1 s for other automatic referees to agree, and play goes on meanwhile.
constexpr double controller_patience = 3.0;  // s
constexpr double rolling_time = 1.0;         // s for which the ball is left alone

/// The controller keeps these clocks and counts itself.
bool is_controllers_call(const Event& event, const RuleInput& input) {
  switch (event.type) {
    case EventType::NoProgressInGame:
    case EventType::KeeperHeldBall:
    case EventType::TooManyRobots:
    case EventType::PlacementFailed: return true;
    case EventType::PenaltyKickFailed: return input.overdue();
    default: return false;
  }
}

bool is_ball_out(EventType type) {
  return type == EventType::BallLeftFieldTouchLine || type == EventType::BallLeftFieldGoalLine ||
         type == EventType::AimlessKick;
}

/// The event from which the controller derives the restart that our referee would give.
Event in_controllers_terms(Event event, const RuleInput& input) {
  if (event.type == EventType::InvalidGoal) {
    event.type = EventType::BallLeftFieldGoalLine;
    event.team = event.robot ? input.team_of(*event.robot) : Team::None;
  }
  if (event.type == EventType::AttackerDoubleTouchedBall) event.position = event.origin;
  if (!is_ball_out(event.type)) return event;

  if (input.match.play == Play::Penalty) {
    return input.event(EventType::PenaltyKickFailed, input.match.team, event.position);
  }
  // It has no restart for a ball that nobody put out, and this one gets a force start.
  if (event.team == Team::None) event.type = EventType::NoProgressInGame;
  return event;
}

bool ends_play(EventType type, Play play) {
  if (type == EventType::AttackerTooCloseToDefenseArea) return play != Play::Stop;
  return type == EventType::PlacementSucceeded || type == EventType::BoundaryCrossing ||
         type == EventType::NoProgressInGame || consequence_of(type).restart != nullptr;
}

/// Where the controller wants robots before it goes on. In a stop, all but a free kick's takers
/// keep away from the ball, whatever comes next.
RestartPositions awaited_positions(const RuleInput& input, Vec2 ball) {
  const MatchState& match = input.match;
  if (match.play != Play::Stop) return {input, match.play, match.team, ball};
  return {input, Play::FreeKick, match.next == Play::FreeKick ? match.next_team : Team::None, ball};
}

}  // namespace

AutoReferee::AutoReferee(const World& world, const RuleSet& rules)
    : world_(world), rules_(rules), players_(players_of(world)), placer_(now_, output_.placements) {
  for (const Rule& rule : all_rules()) checks_.push_back(rule.check);
}

const RefereeOutput& AutoReferee::judge(const Snapshot& snapshot, const MatchState& match,
                                        const Duties& duties) {
  output_.events.clear();
  output_.placements.clear();
  std::swap(before_, now_);
  now_ = snapshot.scene;
  if (before_.bodies.empty()) before_ = now_;
  ball_.update(world_, match.play, before_, snapshot);

  const RuleInput input{.world = world_,
                        .rules = rules_,
                        .players = players_,
                        .match = match,
                        .before = before_,
                        .now = now_,
                        .contacts = snapshot.contacts,
                        .ball = ball_,
                        .last_foul = last_foul_};
  handle_robots(input, duties);
  if (!duties.referees || !input.ball_state().present) return output_;

  // A kick turns into open play by itself, so that is no answer from the controller.
  const bool has_answered =
      is_live(stopped_play_) ? !is_live(match.play) : match.play != stopped_play_;
  if (has_answered) stopped_at_ = never;
  for (const RuleCheck& check : checks_) {
    found_.clear();
    check(input, found_);
    for (const Event& event : found_) report(event, input);
  }
  prepare_restart(input);
  return output_;
}

void AutoReferee::report(Event event, const RuleInput& input) {
  const MatchState& match = input.match;
  if (!match.stage_started || match.play == Play::Timeout) return;
  if (rules_.ignores(event.type) || is_controllers_call(event, input)) return;
  if (!input.lasted(stopped_at_, controller_patience)) return;

  if (consequence_of(event.type).voids_goal) {
    for (const Team team : both_teams) {
      if (event.team == team || event.team == Team::None) last_foul_[team] = input.time();
    }
  }
  event = in_controllers_terms(event, input);
  if (ends_play(event.type, match.play)) {
    stopped_at_ = input.time();
    stopped_play_ = match.play;
  }
  output_.events.push_back(event);

  // Each repeat of these would prolong the stoppage, so a robot that stays put is moved.
  if (event.type == EventType::BotInterferedPlacement ||
      event.type == EventType::AttackerTooCloseToDefenseArea) {
    placer_.arrange(input, awaited_positions(input, match.spot.value_or(ball_.position)));
  }
}

void AutoReferee::handle_robots(const RuleInput& input, const Duties& duties) {
  const bool is_overdue = !is_live(input.match.play) && input.match.play != Play::Halt &&
                          input.match.play != Play::Timeout &&
                          input.play_lasted(rules_.times.ready);
  for (const Team team : both_teams) {
    if (duties.referees) placer_.remove_offered_robots(input, team);
    if (duties.is_built_in[team] || (duties.referees && is_overdue)) {
      placer_.remove_surplus_robots(input, team);
    }
  }
  if (input.match.play != Play::Penalty) placer_.return_robots(input);
}

/// Brings the ball where no team does, and moves robots that keep the controller waiting.
void AutoReferee::prepare_restart(const RuleInput& input) {
  const MatchState& match = input.match;
  const bool is_preparing =
      match.play == Play::PrepareKickoff || match.play == Play::PreparePenalty;
  const bool is_placing = match.play == Play::BallPlacement;
  if (match.play != Play::Stop && !is_preparing && !is_placing) return;
  if (!input.play_lasted(rolling_time) || !input.lasted(fetched_at_, rolling_time)) return;

  const bool has_mark =
      is_preparing || match.next == Play::PrepareKickoff || match.next == Play::PreparePenalty;
  const Vec2 given = match.spot.value_or(ball_.position);
  const Vec2 spot = has_mark || is_placing ? given : legal_spot(rules_, given);
  const bool is_set =
      input.ball_at_rest() && distance(ball_.position, spot) <= rules_.limits.placement_tolerance;
  const bool is_wanted = is_placing ? input.ball_at_rest() && !robots_can_reach_ball(input)
                                    : has_mark || input.play_lasted(rules_.times.stop);
  if (!is_set && is_wanted) {
    placer_.put_ball(input, spot, awaited_positions(input, spot));
    fetched_at_ = input.time();
  } else if (!is_placing && input.play_lasted(rules_.times.ready)) {
    placer_.arrange(input, awaited_positions(input, ball_.position));
  }
}

}  // namespace omnipitch
