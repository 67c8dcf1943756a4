#pragma once

#include <array>
#include <cstdint>
#include <optional>
#include <string_view>

#include "omnipitch/core/model/world.h"

namespace omnipitch {

/// +1 for blue, which attacks +x in every stage, and -1 for yellow.
[[nodiscard]] constexpr double attack_sign(Team team) { return team == Team::Yellow ? -1.0 : 1.0; }

enum class Stage : std::uint8_t {
  Practice,  // no referee and no clock
  FirstHalf,
  HalfTime,
  SecondHalf,
  ExtraTimeBreak,
  ExtraFirstHalf,
  ExtraHalfTime,
  ExtraSecondHalf,
  ShootoutBreak,
  Shootout,
  Finished,
};

/// What the robots may do. "The team" is `MatchState::team`, and figures are from `PlayLimits`.
enum class Play : std::uint8_t {
  Running,         // both teams may play the ball; straight after a stop this is a force start
  Halt,            // stand still
  Stop,            // keep below `stop_speed`, clear of the ball and of the opponents' defence area
  Timeout,         // no constraints; the team asked for it
  BallPlacement,   // the team brings the ball to the spot; the opponents keep clear of its way
  PrepareKickoff,  // all in their own half, the opponents clear of the ball; nobody touches it
  Kickoff,         // the team may kick; its taker may not be the next to touch the ball
  FreeKick,        // the same, and all keep clear of their opponents' defence area
  PreparePenalty,  // the keeper on its line, one taker at the ball, the rest behind it
  Penalty,         // the taker may move the ball, forwards only, until the penalty is decided
};

/// The figures that a team needs in order to obey the rules. Distances are from a robot's hull.
struct PlayLimits {
  double stop_speed = 1.5;            // m/s while play is stopped
  double ball_distance = 0.5;         // m in a stop, and at the opponents' kicks and placements
  double defence_distance = 0.2;      // m from the opponents' area in a stop and at a free kick
  double penalty_distance = 1.0;      // m behind the ball, for all but the taker and the keeper
  double in_play_distance = 0.05;     // m that the ball moves from a kick before it is in play
  double placement_tolerance = 0.15;  // m from the spot at which the ball counts as placed
  double ball_speed = 6.5;            // m/s; a faster kick is a foul
  double dribble_distance = 1.0;      // m in unbroken contact with the ball
  double crash_speed = 1.5;           // m/s at which two opponents may meet
  double keeper_time = 10.0;          // s that the ball may stay in a defence area
  bool taker_in_own_half = false;     // until a kick-off is released; a game controller asks for it

  friend bool operator==(const PlayLimits&, const PlayLimits&) = default;
};

/// A further yellow card, shown while this many are active, is a red one.
inline constexpr std::size_t max_active_cards = 2;

struct TeamState {
  std::uint32_t goals = 0;  // those of a shoot-out included, as in the league
  std::uint32_t fouls = 0;
  std::uint32_t yellow_cards = 0;  // all that were shown, expired ones too
  std::uint32_t red_cards = 0;
  std::array<double, max_active_cards> card_times{};  // s of play left on each; 0: not active
  std::uint32_t allowed_robots = 16;                  // on the field, the keeper included
  std::uint32_t keeper = 0;                           // its `Body::number`
  std::uint32_t placement_failures = 0;
  bool can_place_ball = false;
  std::uint32_t shootout_attempts = 0;  // that have been decided
  std::uint32_t shootout_goals = 0;
  std::uint32_t timeouts_left = 0;
  double timeout_time_left = 0.0;        // s, for all of them together
  std::uint32_t substitutions_left = 0;  // in this half
  bool wants_timeout = false;            // at the next stop
  bool wants_substitution = false;       // likewise
  bool is_substituting = false;          // play is halted for it

  friend bool operator==(const TeamState&, const TeamState&) = default;
};

/// What the referee tells everyone. The default is free play with no referee.
struct MatchState {
  Stage stage = Stage::Practice;
  bool stage_started = false;  // its first kick has been released
  double time_left = 0.0;      // s of this stage; in a half it runs only with the ball live

  Play play = Play::Running;
  Team team = Team::None;          // whose kick or placement it is
  bool ball_in_play = true;        // throughout `Running`, and in a penalty once the ball has moved
  std::uint32_t play_count = 0;    // rises with each change of `play`, even to the same one
  double since = 0.0;              // s, the time at which `play` began
  std::optional<double> deadline;  // s, the time at which the referee moves on regardless

  Play next = Play::Running;    // what follows a halt, a stop, a placement or a preparation
  Team next_team = Team::None;  // and for whom
  std::optional<Vec2> spot;     // m, where the ball belongs for that; kept until it is in play

  TeamState blue;
  TeamState yellow;
  PlayLimits limits;

  /// Blue defends the goal at +x in the league's frame, which is then ours turned half a turn.
  bool ends_changed = false;

  [[nodiscard]] const TeamState& of(Team side) const {
    return side == Team::Yellow ? yellow : blue;
  }
  [[nodiscard]] TeamState& of(Team side) { return side == Team::Yellow ? yellow : blue; }

  friend bool operator==(const MatchState&, const MatchState&) = default;
};

/// The league's game events, under its names and numbers. Comments say what `Event::value` holds.
enum class EventType : std::uint8_t {
  NoProgressInGame = 2,    // s
  PlacementFailed = 3,     // m from the ball to the spot
  PlacementSucceeded = 5,  // m from the ball to the spot
  BallLeftFieldTouchLine = 6,
  BallLeftFieldGoalLine = 7,
  Goal = 8,  // m, the ball's greatest height
  AimlessKick = 11,
  KeeperHeldBall = 13,  // s
  AttackerDoubleTouchedBall = 14,
  AttackerTouchedBallInDefenseArea = 15,  // m by which the hull was inside
  BotDribbledBallTooFar = 17,             // m
  BotKickedBallTooFast = 18,              // m/s
  AttackerTooCloseToDefenseArea = 19,     // m from the hull to the area
  BotInterferedPlacement = 20,            // m from the hull to the ball's way
  BotCrashDrawn = 21,                     // m/s
  BotCrashUnique = 22,                    // m/s
  BotTooFastInStop = 28,                  // m/s
  DefenderTooCloseToKickPoint = 29,       // m from the hull to the ball
  DefenderInDefenseArea = 31,             // m by which the centre was inside
  MultipleCards = 32,                     // a red card
  MultipleFouls = 34,                     // a yellow card; the team's fouls so far
  TooManyRobots = 38,                     // robots on the field
  BoundaryCrossing = 41,
  InvalidGoal = 42,  // m, the ball's greatest height
  PenaltyKickFailed = 43,
};

/// Something that the referee saw.
struct Event {
  double time = 0.0;  // s
  EventType type = EventType::Goal;
  Team team = Team::None;       // the offender or last to touch; for a goal, the team credited
  std::optional<BodyId> robot;  // the offender or last to touch; blue's in a drawn crash
  std::optional<BodyId> other;  // the second robot in a crash; the one that decided a penalty
  Vec2 position;                // m, where it happened
  Vec2 origin;                  // m, where the kick or dribble began; otherwise `position`
  double value = 0.0;           // what was measured: see `EventType`

  friend bool operator==(const Event&, const Event&) = default;
};

/// In lower case with underscores: "first_half", "free_kick", "bot_crash_unique".
/// A number that is none of the enum's gives "unknown".
[[nodiscard]] std::string_view name_of(Stage stage);
[[nodiscard]] std::string_view name_of(Play play);
[[nodiscard]] std::string_view name_of(EventType type);

/// Whether the event adds to its team's foul counter. A drawn crash adds to both, and
/// interference only once in each placement.
[[nodiscard]] bool is_foul(EventType type);

}  // namespace omnipitch
