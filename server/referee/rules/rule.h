#pragma once

#include <functional>
#include <vector>

#include "omnipitch/server/referee/model/rule_input.h"

namespace omnipitch {

using Events = std::vector<Event>;

/// One rule. It looks at every tick and adds what it sees; `MatchStateMachine` decides what
/// follows.
using Call = std::function<void(const RuleInput&, Events&)>;

/// Crashes, and too many robots.
void add_robot_calls(std::vector<Call>& calls);
/// Who touches the ball, where, how hard and for how long.
void add_touch_calls(std::vector<Call>& calls);
/// Goals, and the ball out of the field.
void add_line_calls(std::vector<Call>& calls);
/// A ball that goes nowhere.
void add_stall_calls(std::vector<Call>& calls);
/// Speed and distance while the ball is out of play, and ball placement.
void add_stoppage_calls(std::vector<Call>& calls, const World& world);
/// The ways in which a penalty ends without the ball leaving the field.
void add_penalty_calls(std::vector<Call>& calls);

/// Whether the ball is in play for both teams, or is being run at the keeper in a penalty.
[[nodiscard]] constexpr bool is_open_play(Play play) {
  return play == Play::Running || play == Play::Penalty;
}

/// Lets a lasting offence be called at most every two seconds for each team.
class Cooldown {
 public:
  /// Whether the call may be made now. If so, the wait begins again.
  bool allows(const RuleInput& input, Team team) {
    if (!input.lasted(last_report_[team], repeat_time)) return false;
    last_report_[team] = input.time();
    return true;
  }

 private:
  static constexpr double repeat_time = 2.0;  // s
  PerTeam<double> last_report_{never, never};
};

/// Measures for how long something has been true without a break.
class ConditionTimer {
 public:
  /// Call at every tick. Gives the seconds since the first tick of the spell, or -infinity.
  double update(const RuleInput& input, bool holds) {
    start_ = holds ? std::min(start_, input.time()) : unlimited;
    return input.time() - start_;
  }

  void reset() { start_ = unlimited; }

 private:
  double start_ = unlimited;  // s
};

}  // namespace omnipitch
