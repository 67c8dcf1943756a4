#pragma once

#include <span>

#include "omnipitch/core/math/random.h"
#include "omnipitch/core/model/command.h"
#include "omnipitch/core/model/snapshot.h"
#include "omnipitch/core/state/archive.h"

namespace omnipitch {

/// What the contact solver must know of the ball's tick.
struct BallPassage {
  Ball start;                        // after any kick
  double floor = 0.0;                // m: the carpet, or the top of what is under the ball
  std::vector<double> catch_speeds;  // by body, m/s: a slower ball stops dead on its front
};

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
  /// The other bodies have moved already.
  const BallPassage& move_ball(const Scene& before, std::span<const Command> commands,
                               Snapshot& after);

  /// The ball has been placed, so it has not arrived from anywhere.
  void forget_arrival() { earlier_velocity_.reset(); }

  void persist(Archive& archive) {
    archive(earlier_velocity_, random_);
    for (Player& player : players_) {
      archive(player.charged_at, player.reached_ball_at, player.grip, player.grip_lasts_until);
    }
  }

 private:
  struct Player {
    BodyId id;
    Kicker kicker;
    double charged_at = 0.0;                // s
    std::optional<double> reached_ball_at;  // s; set while it senses the ball
    double grip = 0.0;                      // m/s^2 at full power, for the moment
    double grip_lasts_until = 0.0;          // s
  };

  [[nodiscard]] static bool is_armed(const Player& player, const Command& command, double time);
  bool kick(const Scene& before, std::span<const Command> commands, Snapshot& after);
  [[nodiscard]] Vec2 kick_direction(const Player& player, double speed, const Scene& before);
  [[nodiscard]] Ball fly_or_roll();
  [[nodiscard]] Player* find_holder(const Scene& before, std::span<const Command> commands);
  void vary_grip(Player& holder, double time);
  [[nodiscard]] Ball dribble(const Player& holder, double power, const Scene& before,
                             const Scene& after) const;
  [[nodiscard]] double floor_under_ball(const Scene& before, const Scene& after) const;

  const World& world_;
  BodyId ball_;
  std::vector<Player> players_;  // the robots that have a kicker
  BallPassage passage_;
  std::optional<Vec2> earlier_velocity_;  // m/s, a tick ago: before any front stopped it
  Random random_;
};

}  // namespace omnipitch
