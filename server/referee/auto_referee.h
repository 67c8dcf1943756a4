#pragma once

#include "omnipitch/server/referee/placer.h"
#include "omnipitch/server/referee/referee.h"
#include "omnipitch/server/referee/rules/rule.h"

namespace omnipitch {

/// Does on the field what a game controller leaves to others. As its automatic referee it reports
/// what our rules see, and as its human helpers it fetches the ball and handles robots.
class AutoReferee {
 public:
  struct Duties {
    bool referees = false;      // otherwise it only handles the built-in teams' robots
    PerTeam<bool> is_built_in;  // such a team has nobody to take its robots off
  };

  /// Keeps the references. The world needs a ball.
  AutoReferee(const World& world, const RuleSet& rules);
  AutoReferee(const AutoReferee&) = delete;
  AutoReferee& operator=(const AutoReferee&) = delete;

  /// Call once after each step, with the controller's state. The events are for the controller.
  const RefereeOutput& judge(const Snapshot& snapshot, const MatchState& match,
                             const Duties& duties);

 private:
  void report(Event event, const RuleInput& input);
  void handle_robots(const RuleInput& input, const Duties& duties);
  void prepare_restart(const RuleInput& input);

  const World& world_;
  const RuleSet& rules_;
  std::vector<BodyId> players_;
  std::vector<RuleCheck> checks_;
  Scene before_;
  Scene now_;
  BallHistory ball_;
  Events found_;
  RefereeOutput output_;
  Placer placer_;

  PerTeam<double> last_foul_{never, never};  // s
  double stopped_at_ = never;  // s of a report that ends play, until the controller acts on it
  Play stopped_play_ = Play::Running;  // the one that it ends
  double fetched_at_ = never;          // s
};

}  // namespace omnipitch
