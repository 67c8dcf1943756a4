#include "omnipitch/server/league/league_frame.h"

#include "omnipitch/core/model/mirror.h"

namespace omnipitch {

BodyState LeagueFrame::convert(const BodyState& state) const {
  return is_flipped ? mirrored(state) : state;
}

Scene LeagueFrame::convert(Scene scene) const {
  for (BodyState& state : scene.bodies) state = convert(state);
  return scene;
}

}  // namespace omnipitch
