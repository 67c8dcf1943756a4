#pragma once

#include "omnipitch/agents/soccer/skills/skills.h"

// The ways of getting to the ball that the skills share.
namespace omnipitch::soccer {

/// Whether the ball is running towards the robot's side of it, too fast to be picked up in passing.
[[nodiscard]] bool is_incoming(const Player& player);

/// Puts the front, turned along the unit vector `facing`, in the way of an incoming ball.
void meet_ball(Player& player, Vec2 facing);

/// Puts the front on a ball that is slow, running away or held by an opponent.
void pursue_ball(Player& player);

/// Gets behind the ball, and drives through it along the unit vector `aim` at `speed`.
void run_at_ball(Player& player, Vec2 aim, double speed);

/// Stands ready for the restart: behind the ball for our own, and else between it and our goal.
void wait_for_ball(Player& player, Vec2 target);

/// Steps into the ball's path at `point`. If time is short, it goes too fast to stop there.
void step_into_ball_path(Player& player, Vec2 point);

}  // namespace omnipitch::soccer
