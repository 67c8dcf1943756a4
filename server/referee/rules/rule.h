#pragma once

#include <vector>

#include "omnipitch/core/state/persistent_function.h"
#include "omnipitch/server/referee/model/restart.h"
#include "omnipitch/server/referee/model/rule_input.h"

namespace omnipitch {

using Events = std::vector<Event>;

/// Looks at one tick and adds the events that it finds. It may be an object with state: each match
/// gets a copy of its own, and that needs a `persist(Archive&)`.
using RuleCheck = PersistentFunction<void(const RuleInput&, Events&)>;

/// What follows one type of event. Whether it counts towards cards is up to `is_foul`.
struct Consequence {
  EventType event = EventType::Goal;
  /// How play restarts, such as `free_kick_at_origin`. Null where play goes on.
  Restart (*restart)(const Event&, const RuleInput&) = nullptr;
  bool voids_goal = false;  // the offenders cannot score for the next two seconds
  bool optional = false;    // a rules file may list it under `ignore`
};

/// One rule of the game. It only reports events; `MatchStateMachine` applies their consequences.
struct Rule {
  RuleCheck check;
  /// For the types of event that this rule introduces. It may also report those of other rules.
  std::vector<Consequence> consequences;
  /// Its own keys in the `[limits]` table of a rules file.
  std::vector<RuleLimit> limits;
};

}  // namespace omnipitch
