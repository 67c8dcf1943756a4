#pragma once

#include "omnipitch/core/model/catalog.h"

namespace omnipitch {

/// From "A Pursuit-Rendezvous Approach for Robotic Tracking": reaches a moving target at constant
/// speed, anywhere between chasing it and cutting it off.
[[nodiscard]] AgentType pursuit_planner();

/// Dynamic coverage, from the same chapter: steers alike, but sets its speed to hold a range.
[[nodiscard]] AgentType coverage_planner();

}  // namespace omnipitch
