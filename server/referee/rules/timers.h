#pragma once

#include <algorithm>

#include "omnipitch/core/state/archive.h"
#include "omnipitch/server/referee/model/rule_input.h"

namespace omnipitch {

/// Lets a lasting offence be reported at most every two seconds for each team.
class Cooldown {
 public:
  /// Whether it may be reported now. If so, the wait begins again.
  bool allows(const RuleInput& input, Team team) {
    if (!input.lasted(last_report_[team], repeat_time)) return false;
    last_report_[team] = input.time();
    return true;
  }

  void persist(Archive& archive) { archive(last_report_); }

 private:
  static constexpr double repeat_time = 2.0;  // s
  PerTeam<double> last_report_{never, never};
};

/// Measures for how long something has been true without a break.
class ConditionTimer {
 public:
  /// Call at every tick. Gives the seconds since it became true, or -infinity.
  double update(const RuleInput& input, bool holds) {
    start_ = holds ? std::min(start_, input.time()) : unlimited;
    return input.time() - start_;
  }

  void reset() { start_ = unlimited; }

  void persist(Archive& archive) { archive(start_); }

 private:
  double start_ = unlimited;  // s
};

}  // namespace omnipitch
