#pragma once

#include "omnipitch/agents/navigation/navigator.h"
#include "omnipitch/agents/soccer/control/rule_constraints.h"

namespace omnipitch::soccer {

/// One robot of the team. Give it one skill a tick (skills.h), or it stops.
///
/// The controls below are for writing new skills. Whatever they are asked, they keep to the
/// referee's distances, to the speed limits for robots and ball, and to the limit on dribbling.
/// With the ball on a running dribbler, they also keep within its grip.
class Player {
 public:
  Player(const Briefing& briefing, const Game& game, const Estimator& estimator, std::size_t seat);

  [[nodiscard]] const Game& game() const { return game_; }
  [[nodiscard]] const Robot& robot() const { return robot_; }
  [[nodiscard]] BodyId id() const { return robot_.id; }
  [[nodiscard]] Vec2 position() const { return robot_.position; }
  /// A model without a kicker has one that can neither kick, chip nor dribble.
  [[nodiscard]] const Kicker& kicker() const { return kicker_; }

  /// Whether its ball sensor is on.
  [[nodiscard]] bool has_ball() const { return game_.now().own[seat_].onboard.ball_sensor; }
  /// Whether the referee lets it touch the ball now.
  [[nodiscard]] bool may_play_ball() const { return constraints_.may_play_ball; }
  /// How far it has taken the ball in unbroken contact, in m.
  [[nodiscard]] double carried() const;
  /// The highest speed from which it can stop within `range` metres and keep the ball, in m/s.
  [[nodiscard]] double carrying_speed(double range) const;
  /// Whether it could drive straight to `point`.
  [[nodiscard]] bool has_clear_way(Vec2 point) const;

  /// Goes round whatever is in the way. The request's keep-out zones are replaced by the referee's.
  void navigate(MoveRequest request);
  /// Goes at `velocity`, held back only for walls, zones and crashes. For close work.
  void drive(Vec2 velocity);
  /// Call after `navigate` or `drive`. A differential drive turns only while it stands.
  void face(double heading);
  /// Fires when the ball is at the front. `angle` is in rad above the floor.
  void arm_kicker(double speed, double angle = 0.0);
  void run_dribbler() { command_.dribbler = 1.0; }
  /// Switches the dribbler off and backs away, until there is a gap between robot and ball.
  void let_go() { letting_go_ = dribble_start_.has_value(); }

  // The team calls these before and after the coach.
  void begin_tick();
  [[nodiscard]] Command end_tick();

  void persist(Archive& archive) {
    archive(navigator_, cached_plan_, dribble_start_, letting_go_, groping_since_);
  }

 private:
  /// The navigator's latest output, which is reused for a few ticks.
  struct CachedPlan {
    Vec2 destination;
    Vec2 velocity;
    std::uint64_t tick = 0;  // the last in which it was followed
  };

  [[nodiscard]] Vec2 out_of_zones(Vec2 point) const;
  [[nodiscard]] Vec2 limit_closing_speed(Vec2 velocity) const;
  [[nodiscard]] Vec2 limit_to_legal_area(Vec2 velocity) const;
  [[nodiscard]] bool is_under_ball() const;
  [[nodiscard]] bool is_skidding_into_area() const;
  [[nodiscard]] bool is_clear_of_ball(Vec2 point) const;
  void drive_off_ball(double speed);
  void back_off_if_groping();
  void keep_within_grip();
  void follow_navigator(const MoveRequest& request);

  const Game& game_;
  const Estimator& estimator_;
  std::size_t seat_;  // in `Observation::own`
  const Robot& robot_;
  Kicker kicker_;
  Navigator navigator_;
  RuleConstraints constraints_;
  Command command_;
  std::optional<CachedPlan> cached_plan_;
  std::optional<Vec2> dribble_start_;    // m, where the ball was as this contact began
  std::optional<double> groping_since_;  // s; the ball seems to be at it, but is not sensed
  bool letting_go_ = false;
};

}  // namespace omnipitch::soccer
