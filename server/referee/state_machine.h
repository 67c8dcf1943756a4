#pragma once

#include "omnipitch/core/dynamics/ball.h"
#include "omnipitch/core/math/random.h"
#include "omnipitch/server/referee/model/restart.h"
#include "omnipitch/server/referee/placer.h"
#include "omnipitch/server/referee/rules/rule.h"

namespace omnipitch {

/// The state machine of a match: the only writer of `MatchState`.
/// Every state but `Running` has a deadline, and in `Running` the clock runs, so every match ends.
class MatchStateMachine {
 public:
  /// Keeps the references. Starts by preparing the kick-off of the team that wins the toss.
  MatchStateMachine(const RuleSet& rules, Placer& placer, Events& events, std::uint64_t seed);

  [[nodiscard]] const MatchState& state() const { return state_; }
  [[nodiscard]] const PerTeam<double>& last_foul() const { return last_foul_; }

  // A tick has these three steps.

  /// Runs the match clock and the cards by the time since the tick before.
  void run_clocks(const RuleInput& input);
  /// Records a rule's event and applies its consequence.
  void report(const Event& event, const RuleInput& input);
  /// Makes the changes that come with time, or with everyone being ready.
  void advance(const RuleInput& input);

  /// Why the rules do not allow the request now.
  [[nodiscard]] std::optional<std::string> find_refusal(const RefereeRequest& request,
                                                        const World& world,
                                                        const Scene& scene) const;
  /// Call between two ticks. It moves nothing before the next.
  void grant(const RefereeRequest& request, const World& world);

  void persist(Archive& archive) {
    archive(random_, state_, time_, stopped_for_, restart_, stoppage_, last_foul_, to_substitute_,
            substitution_halt_);
  }

 private:
  /// What has happened since the ball was last in play.
  struct Stoppage {
    Team awarded_to = Team::None;   // before any failed placement passed the kick on
    bool robots_may_place = false;  // otherwise the referee keeps the ball on its spot
    bool ball_delivered = false;    // once, by anybody
    double fetched_at = never;      // s
    double unready_at = never;      // s
    PerTeam<bool> failed_to_place;
    PerTeam<std::uint32_t> near_area;  // fouls for standing near the defence area
    std::uint32_t interferences = 0;   // in the present placement
  };

  // Stages, in state_machine.cpp.
  void begin_stage(Stage stage);
  void begin_play(Play play, Team team, std::optional<double> longest);
  void award(const Restart& restart);
  void announce(const Restart& restart);
  void clear_restart();
  void stop();
  void take_shootout_turn();

  // Consequences of events, in state_machine_events.cpp.
  void charge_foul(const Event& event, const RuleInput& input);
  void interrupt(const Event& event, const RuleInput& input);
  void decide_penalty(const Event& event, const RuleInput& input);
  void handle_goal_or_miss(const Event& event, const RuleInput& input);
  void handle_attacker_near_area(const Event& event, const RuleInput& input);
  void extend_placement(const RuleInput& input);
  void end_placement(bool succeeded, const RuleInput& input);

  // Timeouts and substitutions, in state_machine_requests.cpp.
  void renew_allowances(Stage stage);
  [[nodiscard]] bool begin_requested_break();
  void continue_timeout(const RuleInput& input);
  void continue_substitution(const RuleInput& input);
  [[nodiscard]] bool is_substituting() const;

  // Restarts, in state_machine_restarts.cpp.
  void continue_halt(const RuleInput& input);
  void continue_stop(const RuleInput& input);
  void continue_preparation(const RuleInput& input);
  void continue_kick(const RuleInput& input);
  void request_placement(const RuleInput& input);
  void accept_ball_where_it_is(const RuleInput& input);
  void keep_ball_on_spot(const RuleInput& input);
  void prepare();
  void resume_play();
  void release(const RuleInput& input);
  [[nodiscard]] double time_to_kick() const;
  [[nodiscard]] bool can_place(Team team, const RuleInput& input) const;
  [[nodiscard]] bool ball_is_set(const RuleInput& input) const;
  [[nodiscard]] bool all_ready(const RuleInput& input) const;
  [[nodiscard]] RestartPositions positions(const RuleInput& input) const;

  const RuleSet& rules_;
  Placer& placer_;
  Events& events_;
  Random random_;
  Team toss_winner_;

  MatchState state_;
  double time_ = 0.0;         // s
  double stopped_for_ = 0.0;  // s in this half
  Restart restart_;           // the one that is due; a force start while play runs
  Stoppage stoppage_;
  PerTeam<double> last_foul_{never, never};
  PerTeam<std::optional<BodyId>> to_substitute_;
  std::optional<std::uint32_t> substitution_halt_;  // its `play_count`
};

}  // namespace omnipitch
