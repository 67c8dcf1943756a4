#pragma once

#include "omnipitch/net/ssl/controller_links.h"
#include "omnipitch/net/ssl/referee.h"
#include "omnipitch/server/referee/model/per_team.h"
#include "omnipitch/server/referee/model/rule_input.h"

namespace omnipitch {

/// Presses the buttons for which a game controller waits on a person: it starts the match, resumes
/// after a halt, and moves on to the next stage as our rules would.
class ControllerOperator {
 public:
  /// Keeps the references.
  ControllerOperator(const RuleSet& rules, ssl::OperatorLink& link) : rules_(rules), link_(link) {}

  /// Call after each of the controller's packets. `time` is the run's, in s.
  void update(const ssl::RefereeFollower& controller, double time);

 private:
  void count_shootout_attempts(MatchState& match);
  [[nodiscard]] std::optional<Stage> due_stage(const MatchState& match, double lasted) const;
  [[nodiscard]] std::optional<ssl::OperatorLink::Button> due_button(
      const ssl::RefereeFollower& controller, double lasted) const;

  const RuleSet& rules_;
  ssl::OperatorLink& link_;
  double acted_at_ = never;   // s
  Team taking_ = Team::None;  // a penalty of the shoot-out
  PerTeam<std::uint32_t> attempts_;
};

}  // namespace omnipitch
