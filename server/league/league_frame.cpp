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

Event LeagueFrame::convert(Event event) const {
  event.position = convert(event.position);
  event.origin = convert(event.origin);
  return event;
}

}  // namespace omnipitch
