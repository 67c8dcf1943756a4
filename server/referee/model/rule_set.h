#pragma once

#include <algorithm>
#include <map>
#include <string>
#include <string_view>
#include <vector>

#include "omnipitch/core/math/range.h"
#include "omnipitch/core/model/match.h"

namespace omnipitch {

inline constexpr std::uint32_t largest_team = 16;  // the league's robot numbers end at 15

/// What follows a match that is level after two halves.
enum class TieBreak : std::uint8_t {
  None,
  Shootout,
  ExtraTime,  // and then a shoot-out, if it is still level
};

/// Who brings the ball to the spot of a free kick or a force start.
enum class BallPlacer : std::uint8_t { Referee, Robots };

/// Who chooses the robot that leaves for a card.
enum class CardChooser : std::uint8_t { Referee, Team };

/// How long each part of a restart may take, in s.
struct RestartTimes {
  double stop = 3.0;          // the shortest stop
  double ready = 10.0;        // the longest wait for robots, before they are moved by hand
  double grace = 2.0;         // to slow down or get clear, before it is a foul
  double kickoff = 10.0;      // until the ball is in play, kicked or not
  double free_kick = 10.0;    // the same
  double penalty = 10.0;      // to score
  double placement = 30.0;    // for a team to place the ball
  double no_progress = 10.0;  // that the ball may stay in one place

  friend bool operator==(const RestartTimes&, const RestartTimes&) = default;
};

/// Where restarts are taken, in m.
struct Spots {
  double from_lines = 0.2;         // the least distance of a free kick from the field's edge
  double from_defence_area = 1.0;  // and from both defence areas
  double goal_kick = 1.0;          // from the goal line
  double penalty_mark = 6.0;       // from the goal that is attacked
  double near_enough = 1.0;        // robots need not place a ball that rests this near its spot

  friend bool operator==(const Spots&, const Spots&) = default;
};

struct CardRules {
  std::uint32_t fouls_per_card = 3;  // 0: no cards
  double yellow_time = 120.0;        // s of play with one robot fewer
  double removal_time = 10.0;        // s of play with too many robots, before play stops for it
  CardChooser chooser = CardChooser::Referee;

  friend bool operator==(const CardRules&, const CardRules&) = default;
};

/// For each team. Extra time brings a new allowance, of half the size.
struct TimeoutRules {
  std::uint32_t count = 0;
  double time = 300.0;  // s, for all of them together

  friend bool operator==(const TimeoutRules&, const TimeoutRules&) = default;
};

struct SubstitutionRules {
  std::uint32_t count = 0;   // for each team in each half
  double time = 20.0;        // s for which each may halt play
  std::uint32_t spares = 2;  // robots of each team that start off the field, if `count` is not 0

  friend bool operator==(const SubstitutionRules&, const SubstitutionRules&) = default;
};

/// A number that one rule adds to the `[limits]` table of a rules file.
struct RuleLimit {
  std::string_view key;
  double fallback = 0.0;  // where the file does not give it
  Range range;
};

/// A rule set: the contents of one file in configs/rules. The defaults are Division B's.
struct RuleSet {
  std::string name = "ssl-b";
  std::uint32_t team_size = 6;
  std::string robot_model = "ssl";  // for a team that the scenario gives no other
  Pitch pitch{
      .goal_width = 1.0, .defence_width = 2.0, .defence_depth = 1.0, .centre_circle_radius = 0.5};

  double half_time = 300.0;        // s of play
  double extra_half_time = 150.0;  // s of play
  double break_time = 2.0;         // s between stages
  TieBreak tie_break = TieBreak::None;
  std::uint32_t shootout_attempts = 5;       // for each team, before sudden death
  std::uint32_t max_shootout_attempts = 20;  // for each team, before the match is left drawn
  std::uint32_t mercy_goals = 10;            // this many and a lead of two end it; 0: never

  BallPlacer placement = BallPlacer::Referee;
  std::uint32_t max_placement_failures = 5;  // then a team places no more in that half

  bool aimless_kick = true;
  bool change_ends = false;        // at half time
  bool change_keeper = false;      // whether a team may
  std::vector<EventType> ignored;  // events that are not reported

  PlayLimits limits;
  RestartTimes times;
  Spots spots;
  CardRules cards;
  TimeoutRules timeouts;
  SubstitutionRules substitutions;
  std::map<std::string, double, std::less<>> changed_limits;  // each `RuleLimit` off its default

  [[nodiscard]] double limit(const RuleLimit& which) const {
    const auto found = changed_limits.find(which.key);
    return found != changed_limits.end() ? found->second : which.fallback;
  }

  void set_limit(const RuleLimit& which, double value) {
    const std::string key(which.key);
    changed_limits.erase(key);
    if (value != which.fallback) changed_limits[key] = value;
  }

  [[nodiscard]] bool ignores(EventType type) const {
    return std::ranges::find(ignored, type) != ignored.end();
  }

  friend bool operator==(const RuleSet&, const RuleSet&) = default;
};

}  // namespace omnipitch
