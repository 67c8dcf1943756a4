#pragma once

#include <vector>

#include "omnipitch/core/model/world.h"

namespace omnipitch {

/// Bodies that might touch each other or a wall during a tick, and nothing else that can give way.
/// Its order follows from the bodies' ids alone.
struct Island {
  /// A place in `bodies`.
  using Member = std::uint32_t;

  struct Pair {
    Member first = 0;
    Member second = 0;
  };

  struct WallPair {
    Member member = 0;
    std::uint32_t wall = 0;  // index in `World::walls`
  };

  std::vector<BodyId> bodies;  // an obstacle gives way to nothing, so it can be in several islands
  std::vector<Pair> pairs;
  std::vector<WallPair> walls;
};

}  // namespace omnipitch
