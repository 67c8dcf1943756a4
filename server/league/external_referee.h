#pragma once

#include "omnipitch/server/league/controller_operator.h"
#include "omnipitch/server/league/league_access.h"
#include "omnipitch/server/league/league_frame.h"
#include "omnipitch/server/referee/auto_referee.h"
#include "omnipitch/server/session/session.h"

namespace omnipitch {

/// Makes a run follow a game controller, and with `LeagueOptions::autoref` works for it too.
class ExternalReferee {
 public:
  /// Keeps the references, and turns `frame` as the controller changes ends.
  ExternalReferee(Session& session, const LeagueOptions& options, const LeagueAccess& access,
                  LeagueFrame& frame);

  void receive(Bytes bytes, const Address& sender);

  /// Call at tick 0 of each run.
  void begin_run();
  void before_tick();
  void after_tick(const PerTeam<bool>& is_built_in);

 private:
  [[nodiscard]] bool may_obey(const std::string& host);
  void work_for_controller();
  void flip_frame();

  [[nodiscard]] Simulation& simulation() { return session_.live_simulation(); }
  [[nodiscard]] const RuleSet& rules() { return simulation().scenario().match->rules; }
  [[nodiscard]] Scene league_scene() { return frame_.convert(simulation().snapshot().scene); }

  Session& session_;
  const LeagueOptions& options_;
  const LeagueAccess& access_;
  LeagueFrame& frame_;
  ssl::RefereeFollower follower_;
  ssl::AutorefLink autoref_link_;
  ssl::OperatorLink operator_link_;
  std::optional<AutoReferee> auto_referee_;     // one for each run
  std::optional<ControllerOperator> operator_;  // likewise
  std::optional<std::string> host_;             // the one that is obeyed
  bool has_seen_play_ = false;                  // in this run, any stage but the end
  bool has_reported_refusal_ = false;
};

}  // namespace omnipitch
