#pragma once

#include <span>

#include "omnipitch/core/math/random.h"
#include "omnipitch/core/model/command.h"
#include "omnipitch/core/model/snapshot.h"
#include "omnipitch/core/state/archive.h"

namespace omnipitch {

/// Whether a ball at `offset` in the robot's frame, `height` metres up, is straight before the
/// kicker.
[[nodiscard]] bool in_line_with_kicker(const Kicker& kicker, const BallSpec& ball, Vec2 offset,
                                       double height);

/// The ball sensor: whether the ball lies where the robot's kicker and dribbler reach it.
[[nodiscard]] bool senses_ball(const World& world, const Scene& scene, BodyId robot);

/// Kickers, dribblers and the ball's own motion.
class BallHandling {
 public:
  BallHandling(const World& world, std::uint64_t seed);

  /// Moves the ball in `after` as if it met nothing, and adds kicks and holds to its contacts.
  /// The other bodies have moved already. Keeps `commands` for the rest of the tick.
  void move_ball(const Scene& before, std::span<const Command> commands, Snapshot& after);

  // What the contact solver must know of that tick.

  /// The ball as it set out, after any kick.
  [[nodiscard]] const Ball& start() const { return start_; }
  /// In m, that many seconds into the tick.
  [[nodiscard]] double height_after(double seconds) const;
  /// In m/s, for a robot with a kicker. A slower ball stops dead on its front.
  [[nodiscard]] double catch_speed(BodyId robot) const;

  /// The ball has been placed, so it has not arrived from anywhere.
  void forget_arrival() { earlier_velocity_.reset(); }

  void persist(Archive& archive) { archive(kickers_, at_ball_, earlier_velocity_, random_); }

 private:
  struct KickerState {
    double charged_at = 0.0;        // s
    double grip = 0.0;              // m/s^2 at full power, for the moment
    double grip_lasts_until = 0.0;  // s
  };

  /// A robot that senses the ball.
  struct Player {
    BodyId id = 0;
    double reached_ball_at = 0.0;  // s
  };

  [[nodiscard]] const Kicker& kicker_of(BodyId robot) const;
  [[nodiscard]] bool is_armed(BodyId robot, double time) const;
  void find_players(const Scene& before);
  bool kick(const Scene& before, Snapshot& after);
  [[nodiscard]] Vec2 kick_direction(const Player& player, double speed, const Scene& before);
  [[nodiscard]] Ball fly_or_roll();
  [[nodiscard]] std::optional<BodyId> find_holder(const Scene& before) const;
  [[nodiscard]] double grip_of(BodyId holder, double time);
  [[nodiscard]] Ball dribble(BodyId holder, double grip, const Scene& before,
                             const Scene& after) const;
  [[nodiscard]] double floor_under_ball(const Scene& before, const Scene& after) const;

  const World& world_;
  BodyId ball_;
  double widest_reach_ = 0.0;             // m from its centre beyond which no robot senses the ball
  std::vector<KickerState> kickers_;      // by body
  std::vector<Player> at_ball_;           // by rising id
  std::optional<Vec2> earlier_velocity_;  // m/s, a tick ago: before any front stopped it
  Random random_;

  // Of the tick under way.
  std::span<const Command> commands_;
  double end_time_ = 0.0;  // s
  Ball start_;
  double floor_ = 0.0;  // m: the carpet, or the top of what is under the ball
};

}  // namespace omnipitch
