#pragma once

#include "omnipitch/agents/soccer/control/player.h"

// Each skill directs one player for one tick: call it again every tick for as long as it is wanted.
// All obey the referee. A player that may not play the ball yet waits as near to it as is allowed.
namespace omnipitch::soccer {

enum class KickStyle : std::uint8_t {
  Shot,  // flat, and as hard as the rules allow
  Pass,  // flat, to arrive at a speed that a dribbler can catch
  Chip,  // over robots in between, to arrive rolling; a pass where there is no chipper
};

struct Kick {
  Vec2 target;  // m
  KickStyle style = KickStyle::Shot;
  double arrival_speed = 3.2;  // m/s of a flat pass at its target
  /// In rad. An incoming ball is kicked first time, if that takes no wider an angle between its
  /// path and the robot's heading. Otherwise it is caught first.
  double first_time_angle = pi / 3;
};

/// Goes round robots and the ball to `point`, and faces `look_at`: by default, the ball.
void go_to(Player& player, Vec2 point, std::optional<Vec2> look_at = std::nullopt);

/// Meets the ball as early on its path as it can, or takes it off an opponent, and holds it.
void intercept(Player& player);

/// Gets the ball and kicks it: first time if it comes from the right side, else after turning with
/// it. At a set piece, or without a dribbler, it lines up behind the ball. Without a kicker it
/// runs into the ball.
void kick_at(Player& player, const Kick& kick);

/// Waits for a pass at `point`, and catches it once it is on its way.
void receive(Player& player, Vec2 point);

/// Gets the ball and takes it to `point`, letting it run free before each dribbling limit.
void dribble_to(Player& player, Vec2 point);

/// Gets the ball, and keeps its own body between that and the opponents.
void shield_ball(Player& player);

/// Narrows the angle, dives at shots, and stays on its line for a penalty. A ball that stops in
/// its area it kicks away with `clearance`: by default, a chip up the nearer wing.
void keep_goal(Player& player, std::optional<Kick> clearance = std::nullopt);

/// Runs the ball at the goal, and shoots at its open part.
void take_penalty(Player& player);

/// Brings the ball to rest at `spot`, and stands clear of it.
void place_ball(Player& player, Vec2 spot);

}  // namespace omnipitch::soccer
