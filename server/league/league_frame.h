#pragma once

#include "omnipitch/core/model/match.h"
#include "omnipitch/core/model/snapshot.h"

namespace omnipitch {

/// The league's coordinate frame is ours, or ours turned half a turn while blue defends the goal at
/// +x.
class LeagueFrame {
 public:
  /// Each is its own inverse.
  [[nodiscard]] Vec2 convert(Vec2 vector) const { return is_flipped ? -vector : vector; }
  [[nodiscard]] BodyState convert(const BodyState& state) const;
  [[nodiscard]] Scene convert(Scene scene) const;
  [[nodiscard]] Event convert(Event event) const;

  bool is_flipped = false;
};

}  // namespace omnipitch
