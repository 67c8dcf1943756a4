#include "omnipitch/core/model/match.h"

#include <type_traits>

namespace omnipitch {

static_assert(std::is_trivially_copyable_v<MatchState> && std::is_trivially_copyable_v<Event>);

std::string_view name_of(Stage stage) {
  using enum Stage;
  switch (stage) {
    case Practice: return "practice";
    case FirstHalf: return "first_half";
    case HalfTime: return "half_time";
    case SecondHalf: return "second_half";
    case ExtraTimeBreak: return "extra_time_break";
    case ExtraFirstHalf: return "extra_first_half";
    case ExtraHalfTime: return "extra_half_time";
    case ExtraSecondHalf: return "extra_second_half";
    case ShootoutBreak: return "shootout_break";
    case Shootout: return "shootout";
    case Finished: return "finished";
  }
  return "unknown";
}

std::string_view name_of(Play play) {
  using enum Play;
  switch (play) {
    case Running: return "running";
    case Halt: return "halt";
    case Stop: return "stop";
    case Timeout: return "timeout";
    case BallPlacement: return "ball_placement";
    case PrepareKickoff: return "prepare_kickoff";
    case Kickoff: return "kickoff";
    case FreeKick: return "free_kick";
    case PreparePenalty: return "prepare_penalty";
    case Penalty: return "penalty";
  }
  return "unknown";
}

std::string_view name_of(EventType type) {
  using enum EventType;
  switch (type) {
    case NoProgressInGame: return "no_progress_in_game";
    case PlacementFailed: return "placement_failed";
    case PlacementSucceeded: return "placement_succeeded";
    case BallLeftFieldTouchLine: return "ball_left_field_touch_line";
    case BallLeftFieldGoalLine: return "ball_left_field_goal_line";
    case Goal: return "goal";
    case AimlessKick: return "aimless_kick";
    case KeeperHeldBall: return "keeper_held_ball";
    case AttackerDoubleTouchedBall: return "attacker_double_touched_ball";
    case AttackerTouchedBallInDefenseArea: return "attacker_touched_ball_in_defense_area";
    case BotDribbledBallTooFar: return "bot_dribbled_ball_too_far";
    case BotKickedBallTooFast: return "bot_kicked_ball_too_fast";
    case AttackerTooCloseToDefenseArea: return "attacker_too_close_to_defense_area";
    case BotInterferedPlacement: return "bot_interfered_placement";
    case BotCrashDrawn: return "bot_crash_drawn";
    case BotCrashUnique: return "bot_crash_unique";
    case BotTooFastInStop: return "bot_too_fast_in_stop";
    case DefenderTooCloseToKickPoint: return "defender_too_close_to_kick_point";
    case DefenderInDefenseArea: return "defender_in_defense_area";
    case MultipleCards: return "multiple_cards";
    case MultipleFouls: return "multiple_fouls";
    case TooManyRobots: return "too_many_robots";
    case BoundaryCrossing: return "boundary_crossing";
    case InvalidGoal: return "invalid_goal";
    case PenaltyKickFailed: return "penalty_kick_failed";
  }
  return "unknown";
}

bool is_foul(EventType type) {
  using enum EventType;
  switch (type) {
    case KeeperHeldBall:
    case BotDribbledBallTooFar:
    case BoundaryCrossing:
    case AttackerTooCloseToDefenseArea:
    case AttackerTouchedBallInDefenseArea:
    case BotKickedBallTooFast:
    case BotCrashUnique:
    case BotCrashDrawn:
    case DefenderTooCloseToKickPoint:
    case BotTooFastInStop:
    case BotInterferedPlacement: return true;
    default: return false;
  }
}

}  // namespace omnipitch
