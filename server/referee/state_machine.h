#pragma once

#include "omnipitch/core/dynamics/ball.h"
#include "omnipitch/core/math/random.h"
#include "omnipitch/server/referee/model/restart.h"
#include "omnipitch/server/referee/placer.h"
#include "omnipitch/server/referee/rules/rule.h"

namespace omnipitch {

/// The state machine of a match: the only writer of `MatchState`.
/// Every state but `Running` has a deadline, and in `Running` the clock runs, so every match ends.
class MatchFlow {
 public:
  /// Keeps the references. Starts by preparing the kick-off of the team that wins the toss.
  MatchFlow(const Rules& rules, Steward& steward, Events& record, std::uint64_t seed);

  [[nodiscard]] const MatchState& state() const { return state_; }
  [[nodiscard]] const PerTeam<double>& last_foul() const { return last_foul_; }

  // A tick has these three steps.

  /// Books the time since the tick before.
  void run_clocks(const Moment& moment);
  /// Records a call and acts on it.
  void report(const Event& event, const Moment& moment);
  /// Makes the changes that come with time, or with everyone being ready.
  void advance(const Moment& moment);

 private:
  /// What has happened since the ball was last in play.
  struct Stoppage {
    Team awarded_to = Team::None;   // before any failed placement passed the kick on
    bool robots_may_place = false;  // otherwise the referee keeps the ball on its spot
    bool ball_delivered = false;    // once, by anybody
    double fetched_at = never;      // s
    double unready_at = never;      // s
    PerTeam<bool> failed_to_place;
    PerTeam<std::uint32_t> near_area;  // calls for standing near the defence area
    std::uint32_t interferences = 0;   // in the present placement
  };

  // Stages, in match_flow.cpp.
  void begin_stage(Stage stage);
  void begin_play(Play play, Team team, std::optional<double> longest);
  void award(const Restart& restart);
  void announce(const Restart& restart);
  void clear_restart();
  void stop();
  void take_shootout_turn();

  // Consequences of calls, in match_flow_events.cpp.
  void charge_foul(const Event& event, const Moment& moment);
  void interrupt(const Event& event, const Moment& moment);
  void settle_penalty(const Event& event, const Moment& moment);
  void conclude(const Event& event, const Moment& moment);
  void punish_crowding(const Event& event, const Moment& moment);
  void extend_placement(const Moment& moment);
  void end_placement(bool succeeded, const Moment& moment);

  // The way back into play, in match_flow_restarts.cpp.
  void continue_halt(const Moment& moment);
  void continue_stop(const Moment& moment);
  void continue_preparation(const Moment& moment);
  void continue_kick(const Moment& moment);
  void call_for_placement(const Moment& moment);
  void accept_ball_where_it_is(const Moment& moment);
  void keep_ball_on_spot(const Moment& moment);
  void prepare();
  void release(const Moment& moment);
  [[nodiscard]] double time_to_kick() const;
  [[nodiscard]] bool can_place(Team team, const Moment& moment) const;
  [[nodiscard]] bool ball_is_set(const Moment& moment) const;
  [[nodiscard]] bool all_ready(const Moment& moment) const;
  [[nodiscard]] Positions positions(const Moment& moment) const;

  const Rules& rules_;
  Steward& steward_;
  Events& record_;
  Random random_;
  Team toss_winner_;

  MatchState state_;
  double time_ = 0.0;         // s
  double stopped_for_ = 0.0;  // s in this half
  Restart restart_;           // the one that is due; a force start while play runs
  Stoppage stoppage_;
  PerTeam<double> last_foul_{never, never};
};

}  // namespace omnipitch
