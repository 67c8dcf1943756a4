#pragma once

#include "omnipitch/agents/soccer/standard/action_selector.h"
#include "omnipitch/agents/soccer/standard/formation.h"

// The team's decisions, for the viewer. These draw nothing while nobody watches.
namespace omnipitch::soccer {

/// On the layers "roles" and "targets".
void draw_role(const Player& player, std::string_view role, std::optional<Vec2> target = {});

/// On the layers "passes" and "shot window".
void draw_action(const Game& game, Vec2 from, const BallAction& action);

}  // namespace omnipitch::soccer
