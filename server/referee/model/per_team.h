#pragma once

#include <array>

#include "omnipitch/core/model/world.h"

namespace omnipitch {

inline constexpr std::array both_teams{Team::Blue, Team::Yellow};

/// One value for each of the two teams.
template <class Value>
struct PerTeam {
  Value blue{};
  Value yellow{};

  Value& operator[](Team team) { return team == Team::Yellow ? yellow : blue; }
  const Value& operator[](Team team) const { return team == Team::Yellow ? yellow : blue; }
};

}  // namespace omnipitch
